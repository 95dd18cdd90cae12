using System.Globalization;
using System.Runtime.InteropServices;

namespace NeuroML.Benchmarks;

/// <summary>300 trees on the <c>voting</c> features of the dementia cohort's epochs, with every third subject held out.</summary>
internal static class Forests
{
    private static readonly ForestOptions[] Kinds = [new ExtraTreesOptions(), new RandomForestOptions()];

    private static readonly Lazy<TrainingSet.Fold> Data = new(() =>
    {
        FeatureTable table = FeatureTable.Compute(
            new MLContext(),
            Cohort.Load(Bench.Data("cohorts/dementia"), new() { LabelColumn = "Group" }),
            Pipeline.Load("voting")
        );
        (float[] Row, CohortEntry Entry)[] rows =
        [
            .. table.Recordings.SelectMany(own => own.Values.ToArray().Chunk(table.Names.Count).Select(row => (row, own.Entry))),
        ];
        return new TrainingSet(
            [.. rows.Select(own => own.Row)],
            [.. rows.Select(own => "ACF".IndexOf(own.Entry.Label![0]))],
            [.. rows.Select(_ => 1f)],
            [.. rows.Select(own => own.Entry.Subject)],
            3
        ).Split(3, 1)[0];
    });

    public static IEnumerable<Comparison> Compare() =>
        Kinds.Select(kind =>
            Bench.InScratch(folder =>
            {
                ((TrainingSet train, TrainingSet test), string path) = (Data.Value, Path.Combine(folder, "table"));
                float[] table =
                [
                    .. new[] { train, test }.SelectMany(
                        (part, tested) => part.Rows.SelectMany((row, i) => (float[])[tested, part.Labels[i], .. row])
                    ),
                ];
                File.WriteAllBytes(path, MemoryMarshal.AsBytes(table.AsSpan()));
                double[] peer = Array.ConvertAll(
                    Bench
                        .Run(Bench.Python, Path.Combine(AppContext.BaseDirectory, "forests.py"), kind.Id, path, $"{train.Width}")
                        .Output.Split(' '),
                    text => double.Parse(text, CultureInfo.InvariantCulture)
                );
                (double seconds, float[][] scores) = Fit(kind, 1);
                double loss = scores.Zip(test.Labels).Average(row => -Math.Log(Math.Max(1e-3, row.First[row.Second])));
                double accuracy = F1.MostProbable(scores).Zip(test.Labels).Average(row => row.First == row.Second ? 1 : 0);
                return new Comparison(
                    $"Fit `{kind.Id}`",
                    "scikit-learn",
                    peer[0],
                    seconds,
                    loss <= 1.02 * peer[1] && accuracy >= peer[2] - 0.02,
                    $"log-loss {loss:0.000} against {peer[1]:0.000}, accuracy {accuracy:0.000} against {peer[2]:0.000}"
                );
            })
        );

    public static IEnumerable<Comparison> Threads() =>
        Kinds.Select(kind =>
            Comparison.Of($"Fit `{kind.Id}` on two threads", "one thread", First(Fit(kind, 1)), First(Fit(kind, 2)), tolerance: 0)
        );

    private static (double, float[]) First((double Seconds, float[][] Scores) fit) => (fit.Seconds, [.. fit.Scores.Select(row => row[0])]);

    private static (double Seconds, float[][] Scores) Fit(ForestOptions kind, int threads)
    {
        (TrainingSet train, TrainingSet test) = Data.Value;
        (double seconds, IScorer forest) = Bench.Time(() => new Compute(threads, 0, default).Run(() => kind.Train(train, 1)));
        return (seconds, forest.Scores(test.Rows));
    }
}
