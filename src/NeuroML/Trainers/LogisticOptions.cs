using Microsoft.ML.Trainers;

namespace NeuroML;

/// <summary>
/// Multinomial logistic regression on standardised features, with an L2 penalty that inner subject-wise folds choose by log-loss.
/// </summary>
[Stage("logistic", "Logistic regression on standardised features, with its penalty chosen by inner subject-wise folds.")]
public sealed record LogisticOptions : TrainerOptions
{
    /// <summary>The penalties to choose from, each the inverse of scikit-learn's C. With one, there are no inner folds.</summary>
    [Option("penalties", "The L2 penalties to choose from, each the inverse of scikit-learn's C.", Min = 1e-6, Max = 1e9, IsMain = true)]
    public IReadOnlyList<double> Penalties { get; init; } = [1, 3, 10, 30, 100, 300, 1000];

    /// <summary>From 2 to 20. The default is 4.</summary>
    [Option("folds", "The number of inner folds.", Min = 2, Max = 20)]
    public int Folds { get; init; } = 4;

    /// <summary>Whether every class weighs the same, however many rows it has. The default is true.</summary>
    [Option("balanced", "Whether every class weighs the same, however many rows it has.")]
    public bool Balanced { get; init; } = true;

    /// <inheritdoc/>
    protected internal override string? FindFault() => Penalties.Count == 0 ? "`penalties` is empty." : null;

    internal override IScorer Train(TrainingSet data, int seed)
    {
        int folds = Math.Min(Folds, data.Subjects.Distinct().Count());
        if (Penalties.Count == 1 || folds < 2)
        {
            return Solve(data, [Penalties.Order().ElementAt(Penalties.Count / 2)])[0];
        }

        (TrainingSet Train, TrainingSet Test)[] splits = data.Split(folds, seed);

        // The weights that balance the real rows of all the folds together.
        int[] labels = [.. splits.SelectMany(split => split.Test.Labels)];
        ILookup<int, float> weights = labels
            .Zip(splits.SelectMany(split => split.Test.Weights))
            .ToLookup(row => row.First, row => row.Second);
        double[] shares = [.. Enumerable.Range(0, data.ClassCount).Select(k => Balanced ? 1 / weights[k].Sum() : 1.0)];
        double[][] losses = Compute.Current.Map(folds, held =>
        {
            TrainingSet test = splits[held].Test;
            return Array.ConvertAll(Solve(splits[held].Train, Penalties), model =>
                Enumerable
                    .Range(0, test.Count)
                    .Sum(row =>
                        -test.Weights[row]
                        * shares[test.Labels[row]]
                        * Math.Log(Math.Max(model.Link(model.Margins(test.Rows[row]))[test.Labels[row]], 1e-7))
                    )
            );
        });
        return Solve(data, [Penalties.Index().MinBy(penalty => losses.Sum(loss => loss[penalty.Index])).Item])[0];
    }

    internal override IScorer ReadScorer(BinaryReader reader) => LinearModel.Read(reader);

    private LinearModel[] Solve(TrainingSet data, IReadOnlyList<double> penalties)
    {
        Scaler scaler = Scaler.Fit(data.Rows);
        IDataView view = (
            (Balanced ? data.Balanced() : data) with
            {
                Rows = Array.ConvertAll(data.Rows, row => scaler.Apply(row)),
            }
        ).ToView();
        MLContext ml = new(seed: 0);
        return
        [
            .. penalties.Select(penalty =>
            {
                Compute.Current.Cancellation.ThrowIfCancellationRequested();

                // With two classes the softmax splits one weight vector in two, which would halve its penalty.
                MaximumEntropyModelParameters model = ml
                    .MulticlassClassification.Trainers.LbfgsMaximumEntropy(
                        new LbfgsMaximumEntropyMulticlassTrainer.Options
                        {
                            ExampleWeightColumnName = ColumnNames.Weight,
                            L1Regularization = 0,
                            L2Regularization = (float)penalty * (data.ClassCount == 2 ? 2 : 1),
                            MaximumNumberOfIterations = 500,
                            NumberOfThreads = 1,
                            DenseOptimizer = true,
                        }
                    )
                    .Fit(view)
                    .Model;
                VBuffer<float>[] weights = [];
                model.GetWeights(ref weights, out int classes);
                return new LinearModel(scaler, [.. weights.Take(classes).SelectMany(row => row.DenseValues())], [.. model.GetBiases()]);
            }),
        ];
    }
}
