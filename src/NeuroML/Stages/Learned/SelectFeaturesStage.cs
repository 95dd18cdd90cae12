namespace NeuroML;

/// <summary>It scores recordings' means and not epochs, which would favour whatever tells one person from another.</summary>
[Stage(
    "select-features",
    "Keeps the features whose recording means differ most between the classes of the training fold, by the F statistic."
)]
internal sealed record SelectFeaturesStage : LearnedStage
{
    [Option("count", "How many to keep.", Min = 1, IsMain = true)]
    public int Count { get; init; } = 50;

    protected override void Learn(Example[] examples, string[] slots, BinaryWriter state)
    {
        Example[] labelled = [.. examples.Where(example => example.Label.Length > 0)];
        TrainingTable.RequireTwoClasses(this, labelled.Select(example => example.Label));
        float[][] means = [.. labelled.Select(example => example.Means())];
        Scaler scaler = Scaler.Fit(means);
        float[][][] classes =
        [
            .. means.Zip(labelled).GroupBy(row => row.Second.Label, row => scaler.Apply(row.First)).Select(rows => rows.ToArray()),
        ];

        // Of a standardised feature, the variance between the classes ranks as F does.
        state.WriteArray<int>([
            .. Enumerable
                .Range(0, slots.Length)
                .OrderByDescending(f => classes.Sum(rows => rows.Length * Math.Pow(rows.Average(row => row[f]), 2)))
                .Take(Count)
                .Order(),
        ]);
    }

    protected override (IReadOnlyList<string>, Change) Read(BinaryReader state, string[] slots) => Keeping(state.ReadArray<int>(), slots);
}
