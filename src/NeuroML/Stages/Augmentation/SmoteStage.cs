using NeuroML.Signal;

namespace NeuroML;

/// <summary>The synthetic minority oversampling of Chawla et al. (2002). Only the trainer that it wraps is saved.</summary>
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

    internal override SchemaShape OutputShape(SchemaShape input)
    {
        TrainingTable.RequireFeatures(input, this);
        SchemaShape output = BinaryStage.Adapt(Inner, input).OutputShape(input);
        if (output.Find(ColumnNames.Score) is not null)
        {
            ScoreColumns.RequireClasses(output, this);
        }

        return output;
    }

    internal override ITransformer Fit(IDataView data, Workspace workspace)
    {
        TrainingTable table = TrainingTable.ReadFor(data, this);
        TrainingSet real = table.Rows;
        List<DrawnRow> rows = [.. real.Rows.Select((features, row) => new DrawnRow(features, row, real.Partners?[row]))];
        rows.AddRange(Synthesise(real, new SplitMix(workspace.SeedFor(this))));
        TrainingView evened = table.ViewOf(
            real with
            {
                Rows = [.. rows.Select(row => row.Features)],
                Labels = [.. rows.Select(row => real.Labels[row.Source])],
                Weights = [.. rows.Select(row => real.Weights[row.Source])],
                Subjects = [.. rows.Select(row => real.Subjects[row.Source])],
                Partners = [.. rows.Select(row => row.Partner)],
            }
        );
        return BinaryStage.Adapt(Inner, evened).Fit(evened, workspace);
    }

    private IEnumerable<DrawnRow> Synthesise(TrainingSet real, SplitMix random)
    {
        Scaler scaler = Scaler.Fit(real.Rows);
        float[][] scaled = Array.ConvertAll(real.Rows, row => scaler.Apply(row));
        int[][] classes = [.. Enumerable.Range(0, real.Count).GroupBy(row => real.Labels[row]).Select(rows => rows.ToArray())];
        foreach (int[] members in classes)
        {
            int wanted = classes.Max(other => other.Length) - members.Length;
            int[] sources = [.. members.OrderBy(_ => random.NextDouble()).Take(wanted)];
            int[][] nearest = Compute.Current.Map(sources.Length, k => Nearest(sources[k], members, scaled));
            for (int k = 0; k < wanted; k++)
            {
                int source = sources[k % sources.Length];
                int[] neighbours = nearest[k % sources.Length];
                float share = (float)random.NextDouble();
                int partner = neighbours[random.Next(neighbours.Length)];
                float[] between = [.. real.Rows[source].Zip(real.Rows[partner], (from, to) => float.Lerp(from, to, share))];
                yield return new DrawnRow(between, source, real.Subjects[partner]);
            }
        }
    }

    private int[] Nearest(int row, int[] members, float[][] scaled) =>
        [
            .. members
                .Where(other => other != row)
                .OrderBy(other => Sums.Distance(scaled[row], scaled[other]))
                .Take(Neighbours)
                .DefaultIfEmpty(row),
        ];

    /// <summary>A row for the trainer, with the real row that gives it its class, weight and subject.</summary>
    private sealed record DrawnRow(float[] Features, int Source, string? Partner);
}
