namespace NeuroML;

/// <summary>
/// Ridge regression on standardised features, with an L2 penalty that inner subject-wise folds choose by the squared error.
/// </summary>
/// <remarks>It equals scikit-learn's <c>Ridge</c> after a <c>StandardScaler</c>. The intercept is not penalised.</remarks>
[Stage("ridge", "Ridge regression on standardised features, with its penalty chosen by inner subject-wise folds. It predicts a number.")]
public sealed record RidgeOptions : TrainerOptions
{
    /// <summary>Creates the default options.</summary>
    public RidgeOptions() => Task = PredictionTask.Regression;

    /// <summary>The penalties to choose from, each as scikit-learn's alpha. With one, there are no inner folds.</summary>
    [Option("penalties", "The L2 penalties to choose from, each as scikit-learn's alpha.", Min = 1e-6, Max = 1e9, IsMain = true)]
    public IReadOnlyList<double> Penalties { get; init; } = [1, 3, 10, 30, 100, 300, 1000, 3000, 10_000, 30_000, 100_000, 1_000_000];

    /// <summary>The number of inner folds, from 2 to 20. The default is 4.</summary>
    [Option("folds", "The number of inner folds.", Min = 2, Max = 20)]
    public int Folds { get; init; } = 4;

    /// <inheritdoc/>
    protected internal override string? FindFault() => Penalties.Count == 0 ? "`penalties` is empty." : null;

    internal override TrainerOptions ConvertTo(PredictionTask task) =>
        new LogisticOptions
        {
            Folds = Folds,
            LabelColumnName = LabelColumnName,
            FeatureColumnName = FeatureColumnName,
            ExampleWeightColumnName = ExampleWeightColumnName,
        };

    internal override IScorer Train(TrainingSet data, int seed) => new RidgeSolver(data).Solve(ChoosePenalty(data, seed));

    internal override IScorer ReadScorer(BinaryReader reader) => LinearModel.Read(reader) with { Task = Task };

    private static double SquaredError(LinearModel model, TrainingSet test) =>
        Enumerable
            .Range(0, test.Count)
            .Sum(row => test.Weights[row] * Math.Pow(model.Margins(test.Rows[row])[0] - test.TargetOf(row, 0), 2));

    private double ChoosePenalty(TrainingSet data, int seed)
    {
        // The strongest penalty is the quickest to solve, and each solution starts the next.
        double[] penalties = [.. Penalties.OrderDescending()];
        int folds = Math.Min(Folds, data.Subjects.Distinct().Count());
        if (penalties.Length == 1 || folds < 2)
        {
            return penalties[penalties.Length / 2];
        }

        TrainingSet.Fold[] splits = Array.FindAll(data.Split(folds, seed), fold => fold.Train.Count > 0);
        double[][] errors = Compute.Current.Map(
            splits.Length,
            fold =>
            {
                RidgeSolver solver = new(splits[fold].Train);
                return Array.ConvertAll(penalties, penalty => SquaredError(solver.Solve(penalty), splits[fold].Test));
            }
        );
        return penalties.Index().MinBy(penalty => errors.Sum(fold => fold[penalty.Index])).Item;
    }
}
