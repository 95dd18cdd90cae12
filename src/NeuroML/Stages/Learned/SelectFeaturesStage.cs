namespace NeuroML;

/// <summary>
/// Univariate selection, as by scikit-learn's <c>f_classif</c> and <c>f_regression</c>. It scores recordings' means and not epochs, which
/// would favour whatever tells one person from another.
/// </summary>
[Stage(
    "select-features",
    "Keeps the features whose recording means differ most between the classes of the training fold, or correlate most with a "
        + "regression's target, by the F statistic."
)]
internal sealed record SelectFeaturesStage : LearnedStage
{
    [Option("count", "How many to keep.", Min = 1, IsMain = true)]
    public int Count { get; init; } = 50;

    protected override bool IsSupervised => true;

    protected override void Learn(Example[] examples, string[] slots, BinaryWriter state)
    {
        Example[] labelled = [.. examples.Where(example => example.Label.Length > 0)];
        string[] labels = Array.ConvertAll(labelled, example => example.Label);
        Target target = Target.Learn(this, Task!.Value, LabelColumn!, labels);
        float[][] means = [.. labelled.Select(example => example.Means())];
        Scaler scaler = Scaler.Fit(means);
        float[][] standard = Array.ConvertAll(means, row => scaler.Apply(row));
        Func<int, double> merit =
            target is NumericTarget ? Covariance(standard, [.. labels.Select(target.CreateEncoder())]) : BetweenClasses(standard, labels);
        state.WriteArray<int>([.. Enumerable.Range(0, slots.Length).OrderByDescending(merit).Take(Count).Order()]);
    }

    protected override FeatureChange Read(BinaryReader state, string[] slots) => Keeping(state.ReadArray<int>(), slots);

    // For a standardised feature, the variance between the classes ranks as F does.
    private static Func<int, double> BetweenClasses(float[][] standard, string[] labels)
    {
        float[][][] classes = [.. standard.Zip(labels).GroupBy(row => row.Second, row => row.First).Select(rows => rows.ToArray())];
        return feature => classes.Sum(rows => rows.Length * Math.Pow(rows.Average(row => row[feature]), 2));
    }

    // For a standardised feature, the size of the covariance with the target ranks as F does.
    private static Func<int, double> Covariance(float[][] standard, float[] targets)
    {
        double mean = targets.Average(target => (double)target);
        return feature => Math.Abs(standard.Select((row, i) => row[feature] * (targets[i] - mean)).Sum());
    }
}
