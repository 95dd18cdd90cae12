using NeuroML.Signal;

namespace NeuroML;

/// <summary>Chawla et al. 2002. Only the trainer that it wraps is saved.</summary>
[Stage(
    "smote",
    "Evens out the classes for the trainer that follows, with rows drawn between each row of a smaller class and its nearest neighbours."
)]
internal sealed record SmoteStage : WrapperStage
{
    [Option(
        "neighbours",
        "How many of a row's nearest, by standardised features, it may be paired with.",
        Min = 1,
        Max = 100,
        IsMain = true
    )]
    public int Neighbours { get; init; } = 3;

    internal override SchemaShape Predict(SchemaShape input)
    {
        new ExtraTreesOptions().RequireFeatures(input, this);
        return Inner.Predict(input);
    }

    internal override ITransformer Fit(IDataView data, Workspace workspace)
    {
        (TrainingSet real, ClassLabels classes, _) = TrainingTable.Read(data, this);
        Scaler scaler = Scaler.Fit(real.Rows);
        float[][] scaled = Array.ConvertAll(real.Rows, row => scaler.Apply(row));
        int[][] members = [.. Enumerable.Range(0, real.Count).GroupBy(row => real.Labels[row]).Select(rows => rows.ToArray())];
        SplitMix random = new(workspace.SeedFor(this));
        List<(float[] Features, int Row, string? Partner)> rows =
        [
            .. real.Rows.Select((features, row) => (features, row, real.Partners?[row])),
        ];
        foreach (int[] own in members)
        {
            int wanted = members.Max(other => other.Length) - own.Length;
            int[] seeds = [.. own.OrderBy(_ => random.NextDouble()).Take(wanted)];
            int[][] nearest = Compute.Current.Map(seeds.Length, k =>
                own.Where(other => other != seeds[k])
                    .OrderBy(other => Sums.Distance(scaled[seeds[k]], scaled[other]))
                    .Take(Neighbours)
                    .DefaultIfEmpty(seeds[k])
                    .ToArray()
            );
            for (int k = 0; k < wanted; k++)
            {
                int row = seeds[k % seeds.Length];
                int[] near = nearest[k % seeds.Length];
                float share = (float)random.NextDouble();
                int partner = near[random.Next(near.Length)];
                rows.Add(
                    ([.. real.Rows[row].Zip(real.Rows[partner], (from, to) => float.Lerp(from, to, share))], row, real.Subjects[partner])
                );
            }
        }

        TrainingSet evened = real with
        {
            Rows = [.. rows.Select(row => row.Features)],
            Labels = [.. rows.Select(row => real.Labels[row.Row])],
            Weights = [.. rows.Select(_ => 1f)],
            Subjects = [.. rows.Select(row => real.Subjects[row.Row])],
            Partners = [.. rows.Select(row => row.Partner)],
        };
        return Inner.Fit(new TrainingView(evened, classes), workspace);
    }
}
