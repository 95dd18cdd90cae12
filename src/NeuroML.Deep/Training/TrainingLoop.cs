namespace NeuroML.Deep;

/// <summary>The one loop that trains every network.</summary>
internal sealed class TrainingLoop(NetworkOptions options, Layer module, Device device, int classes)
{
    private readonly Parameter[] _weights = [.. module.parameters().Where(weight => weight.requires_grad)];

    /// <summary>Leaves the module with the weights of its best epoch.</summary>
    public LearningCurve Run(Examples training, Examples? validation, int seed)
    {
        using DisposeScope scope = NewDisposeScope();
        using Descent descent = new(
            _weights is []
                ? throw new InvalidInputException($"`{options.Id}`: its module has no weights to train. Register its parts.")
                : _weights,
            options
        );
        Tensor[] state = [.. module.state_dict().Values];
        Tensor[] kept = Array.ConvertAll(state, own => own.detach().clone());
        List<LearningEpoch> epochs = [];
        LearningEpoch? best = null;
        SplitMix random = new(seed);
        for (int number = 1; number <= options.Epochs && number - (best?.Number ?? 0) <= options.Patience; number++)
        {
            int[] order = [.. Enumerable.Range(0, training.Count).OrderBy(_ => random.NextDouble())];
            double loss = Finite(Pass(training, order, descent), number);
            (double held, double f1) = validation is null ? (double.NaN, double.NaN) : Judge(validation);
            LearningEpoch epoch = new(number, loss, validation is null ? held : Finite(held, number), f1, descent.Rate);
            if (
                best is null
                || validation is null
                || (options.StopBy == StoppingScore.F1 && f1 != best.ValidationF1 ? f1 > best.ValidationF1 : held < best.ValidationLoss)
            )
            {
                best = epoch;
                Copy(state, kept);
            }

            epochs.Add(epoch);
            descent.EndEpoch(validation is null ? loss : held);
            options.Progress?.Report(epoch);
            Compute.Current.Advance?.Invoke(1.0 / options.Epochs);
        }

        Copy(kept, state);
        module.eval();
        Compute.Current.Advance?.Invoke(1 - ((double)epochs.Count / options.Epochs));
        return new LearningCurve(options.Title, epochs, best!.Number);
    }

    private static void Copy(Tensor[] from, Tensor[] to)
    {
        using IDisposable quiet = no_grad();
        for (int i = 0; i < from.Length; i++)
        {
            to[i].copy_(from[i]);
        }
    }

    private double Pass(Examples training, int[] order, Descent descent)
    {
        module.train();
        double sum = 0;
        foreach (int[] batch in Examples.Batches(order, options.BatchSize).TakeWhile(_ => double.IsFinite(sum)))
        {
            using DisposeScope scope = NewDisposeScope();
            (Tensor inputs, Tensor labels, Tensor weights) = training.Take(batch, device);
            Tensor loss = Loss(Logits(inputs), labels, weights, options.LabelSmoothing);
            descent.Step(loss);
            (module as Network)?.Constrain();
            sum += loss.item<float>() * (double)batch.Length;
        }

        return sum / training.Count;
    }

    private (double Loss, double F1) Judge(Examples validation)
    {
        using IDisposable quiet = no_grad();
        module.eval();
        double sum = 0;
        List<int> answers = [];
        foreach (int[] batch in Examples.Batches([.. Enumerable.Range(0, validation.Count)], options.BatchSize))
        {
            using DisposeScope scope = NewDisposeScope();
            (Tensor inputs, Tensor labels, Tensor weights) = validation.Take(batch, device);
            Tensor logits = Logits(inputs);
            sum += Loss(logits, labels, weights, 0).item<float>() * (double)batch.Length;
            answers.AddRange(F1.MostProbable(logits.Rows()));
        }

        return (sum / validation.Count, F1.Macro(validation.Labels, answers, classes));
    }

    private static Tensor Loss(Tensor logits, Tensor labels, Tensor weights, double smoothing) =>
        (nn.functional.cross_entropy(logits, labels, reduction: nn.Reduction.None, label_smoothing: smoothing) * weights).mean();

    private Tensor Logits(Tensor inputs)
    {
        options.Cancellation.ThrowIfCancellationRequested();
        Compute.Current.Cancellation.ThrowIfCancellationRequested();
        Tensor logits = module.call(inputs);
        return logits.shape.SequenceEqual([inputs.shape[0], classes])
            ? logits
            : throw new InvalidInputException(
                Say(
                    $"`{options.Id}`: its module gave {string.Join(" × ", logits.shape)} values for {inputs.shape[0]} rows. "
                        + $"It must give one logit for each row and each of the {classes} classes."
                )
            );
    }

    private double Finite(double loss, int epoch) =>
        double.IsFinite(loss)
            ? loss
            : throw new InvalidInputException(
                Say(
                    $"`{options.Id}`: its loss became {(double.IsNaN(loss) ? "NaN" : "infinite")} in epoch {epoch}. "
                        + $"Lower `rate`, which is {options.LearningRate}, or set `clip`."
                )
            );
}
