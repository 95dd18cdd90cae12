namespace NeuroML.Deep;

/// <summary>The one loop that trains every network.</summary>
/// <param name="options">How to train.</param>
/// <param name="module">The network.</param>
/// <param name="device">Where the network is.</param>
/// <param name="outputs">The number of classes, or 1 for a regression.</param>
internal sealed class TrainingLoop(NetworkOptions options, Layer module, Device device, int outputs)
{
    private readonly Parameter[] _weights = [.. module.parameters().Where(weight => weight.requires_grad)];

    private bool IsRegression => options.Task == PredictionTask.Regression;

    /// <summary>Trains the module, and leaves it with the weights of its best epoch.</summary>
    public LearningCurve Run(Examples training, Examples? validation, int seed)
    {
        if (_weights.Length == 0)
        {
            throw new InvalidInputException($"`{options.Id}`: its module has no weights to train. Register its parts.");
        }

        using DisposeScope scope = NewDisposeScope();
        using Adam optimizer = new(_weights, options);
        Tensor[] state = [.. module.state_dict().Values];
        Tensor[] bestState = Array.ConvertAll(state, values => values.detach().clone());
        List<LearningEpoch> epochs = [];
        LearningEpoch? best = null;
        SplitMix random = new(seed);
        for (int number = 1; number <= options.Epochs && number - (best?.Number ?? 0) <= options.Patience; number++)
        {
            int[] order = [.. Enumerable.Range(0, training.Count).OrderBy(_ => random.NextDouble())];
            LearningEpoch epoch = new(number, TrainOneEpoch(training, order, optimizer), double.NaN, double.NaN, optimizer.Rate);
            RequireFinite(epoch.TrainingLoss, number);
            if (validation is not null)
            {
                epoch = Validate(epoch, validation);
                RequireFinite(epoch.ValidationLoss, number);
            }

            if (best is null || validation is null || IsBetter(epoch, best))
            {
                best = epoch;
                Copy(state, bestState);
            }

            epochs.Add(epoch);
            optimizer.EndEpoch(validation is null ? epoch.TrainingLoss : epoch.ValidationLoss);
            options.Progress?.Report(epoch);
            Compute.Current.Advance?.Invoke(1.0 / options.Epochs);
        }

        Copy(bestState, state);
        module.eval();
        Compute.Current.Advance?.Invoke(1 - ((double)epochs.Count / options.Epochs));
        return new LearningCurve(options.Title, epochs, best!.Number);
    }

    private static void Copy(Tensor[] from, Tensor[] to)
    {
        using IDisposable withoutGradients = no_grad();
        for (int i = 0; i < from.Length; i++)
        {
            to[i].copy_(from[i]);
        }
    }

    private bool IsBetter(LearningEpoch epoch, LearningEpoch best)
    {
        if (options.StopBy == StoppingScore.F1 && epoch.ValidationF1 != best.ValidationF1)
        {
            return epoch.ValidationF1 > best.ValidationF1;
        }

        return epoch.ValidationLoss < best.ValidationLoss;
    }

    // This returns the mean loss. It ends early once that is no longer finite.
    private double TrainOneEpoch(Examples training, int[] order, Adam optimizer)
    {
        module.train();
        double sum = 0;
        foreach (int[] rows in Examples.Batches(order, options.BatchSize))
        {
            using DisposeScope scope = NewDisposeScope();
            Examples.Batch batch = training.Take(rows, device);
            Tensor loss = Loss(Forward(batch.Inputs), batch, options.LabelSmoothing);
            optimizer.Step(loss);
            (module as Network)?.Constrain();
            sum += loss.item<float>() * (double)rows.Length;
            if (!double.IsFinite(sum))
            {
                break;
            }
        }

        return sum / training.Count;
    }

    private LearningEpoch Validate(LearningEpoch epoch, Examples validation)
    {
        using IDisposable withoutGradients = no_grad();
        module.eval();
        double sum = 0;
        List<int> answers = [];
        foreach (int[] rows in Examples.Batches([.. Enumerable.Range(0, validation.Count)], options.BatchSize))
        {
            using DisposeScope scope = NewDisposeScope();
            Examples.Batch batch = validation.Take(rows, device);
            Tensor output = Forward(batch.Inputs);
            sum += Loss(output, batch, smoothing: 0).item<float>() * (double)rows.Length;
            answers.AddRange(F1.MostProbable(output.Rows()));
        }

        double f1 = IsRegression ? double.NaN : F1.Macro(validation.Labels, answers, outputs);
        return epoch with { ValidationLoss = sum / validation.Count, ValidationF1 = f1 };
    }

    private Tensor Loss(Tensor output, Examples.Batch batch, double smoothing)
    {
        Tensor losses = IsRegression
            ? nn.functional.mse_loss(output.squeeze(1), batch.Targets, nn.Reduction.None)
            : nn.functional.cross_entropy(output, batch.Targets, reduction: nn.Reduction.None, label_smoothing: smoothing);
        return (losses * batch.Weights).mean();
    }

    private Tensor Forward(Tensor inputs)
    {
        options.Cancellation.ThrowIfCancellationRequested();
        Compute.Current.Cancellation.ThrowIfCancellationRequested();
        Tensor output = module.call(inputs);
        if (!output.shape.SequenceEqual([inputs.shape[0], outputs]))
        {
            string needed = IsRegression
                ? "rows × 1 values for a regression"
                : Say($"one logit for each row and each of the {outputs} classes");
            throw new InvalidInputException(
                Say($"`{options.Id}`: its module gave {string.Join(" × ", output.shape)} values for {inputs.shape[0]} rows. ")
                    + $"It must give {needed}."
            );
        }

        return output;
    }

    private void RequireFinite(double loss, int epoch)
    {
        if (!double.IsFinite(loss))
        {
            throw new InvalidInputException(
                Say(
                    $"`{options.Id}`: its loss became {(double.IsNaN(loss) ? "NaN" : "infinite")} in epoch {epoch}. "
                        + $"Lower `rate`, which is {options.LearningRate}, or set `clip`."
                )
            );
        }
    }
}
