using System.Diagnostics;
using NeuroML.Deep;

namespace NeuroML.Benchmarks;

/// <summary>How fast the networks score and train, on one thread, and whether their memory grows.</summary>
internal static class Networks
{
    /// <summary>Against the papers' own figures. The time does not depend on the weights, so each model has had one epoch.</summary>
    public static IEnumerable<Measurement> Latency()
    {
        IScorer chtabnet = Train(new ChTabNetOptions { Epochs = 1 }, 16, 19, 8, 1);
        float[] row = new float[19 * 8];
        yield return Within("ChTabNet scores a sample's features", 0.0026, () => chtabnet.Scores(row));

        EegInput[] simulated =
        [
            .. Enumerable.Range(0, 4).Select(i => EegInput.From(StrokeSimulator.Simulate(i).Recording.Resample(500), $"{i}", $"{i % 2}")),
        ];
        yield return Whole("`gru-tcn-dqn` answers a raw 60 s segment at 500 Hz, simulated", 0.05, "gru-tcn-dqn", simulated);
        EegInput[] real =
        [
            .. Enumerable
                .Range(0, 4)
                .Select(i =>
                    EegInput.From(RecordingFile.Open(Bench.Data($"cohorts/stress/Subject0{i}_1.edf")).Read(0, 30), $"{i}", $"{i % 2}")
                ),
        ];
        yield return Whole("`ms-crnn` answers a raw 30 s segment at 500 Hz", 0.5, "ms-crnn", real);
    }

    public static IEnumerable<Measurement> Epoch() =>
        new (NetworkOptions Options, int Rows, int Channels, int Features, int Steps)[]
        {
            (new DnnOptions(), 2048, 1, 600, 1),
            (new ChTabNetOptions(), 256, 19, 8, 1),
            (new GruTcnOptions(), 256, 19, 10, 1),
            (new TmnOptions(), 16, 19, 7, 1),
            (new MsCrnnOptions(), 128, 19, 24, 30),
            (new EegNetOptions(), 128, 19, 1, 400),
            (new ShallowConvNetOptions(), 128, 19, 1, 400),
        }.Select(work =>
        {
            NetworkOptions options = work.Options;
            double peer = double.Parse(
                Bench
                    .Run(
                        Bench.Python,
                        Path.Combine(AppContext.BaseDirectory, "epoch.py"),
                        options.Id,
                        $"{work.Rows}",
                        $"{options.BatchSize}",
                        $"{options.Clip ?? 0}",
                        $"{options.WeightDecay}"
                    )
                    .Output,
                System.Globalization.CultureInfo.InvariantCulture
            );
            Watch ends = new(() => Stopwatch.GetElapsedTime(0).TotalSeconds);
            Train(
                options with
                {
                    Epochs = (int)Math.Clamp(2 / peer, 4, 30),
                    Progress = ends,
                },
                work.Rows,
                work.Channels,
                work.Features,
                work.Steps
            );
            double[] times = [.. ends.Zip(ends.Skip(1), (from, to) => to - from).Order()];
            return new Comparison(
                $"An epoch of `{options.Id}`, {work.Rows} rows",
                "PyTorch",
                peer,
                times[times.Length / 2],
                times[times.Length / 2] <= peer,
                "the same network and batches"
            );
        });

    public static IEnumerable<Measurement> Memory()
    {
        Watch resident = new(() => Environment.WorkingSet / 1e6);
        long start = Stopwatch.GetTimestamp();
        Train(new ChTabNetOptions { Epochs = 100, Progress = resident }, 128, 19, 8, 1);
        yield return new Measurement(
            "100 epochs of `chtabnet`",
            Stopwatch.GetElapsedTime(start).TotalSeconds,
            resident[99] < 1.05 * resident[49],
            $"{resident[9]:0}, {resident[49]:0} and {resident[99]:0} MB after 10, 50 and 100"
        );
    }

    private static Measurement Within<T>(string work, double limit, Func<T> answer)
    {
        double seconds = Bench.Time(answer).Seconds;
        return new Measurement(work, seconds, seconds < limit, $"the limit is {1000 * limit} ms");
    }

    private static Measurement Whole(string work, double limit, string preset, EegInput[] people) =>
        new Compute(1, 0, default).Run(() =>
        {
            MLContext ml = new(1);
            Pipeline pipeline = Pipeline.Load(preset);
            pipeline = pipeline.With(
                model:
                [
                    .. pipeline.Model.Select(stage =>
                        stage switch
                        {
                            NetworkOptions own => own with { Epochs = 1 },
                            DqnOptions own => own with { Steps = 100 },
                            _ => stage,
                        }
                    ),
                ]
            );
            using var engine = ml.Model.CreatePredictionEngine<EegInput, EegPrediction>(
                pipeline.CreateEstimator(ml).Fit(ml.Data.LoadFromEnumerable(people))
            );
            return Within(work, limit, () =>
                engine.Predict(people[0]).Label ?? throw new InvalidOperationException("There was no answer.")
            );
        });

    private static IScorer Train(NetworkOptions options, int rows, int channels, int features, int steps)
    {
        Random random = new(1);
        string[] slots = TimeSteps.Spread(Enumerable.Range(0, channels * features).Select(i => $"E{i / features}.f{i % features}"), steps);
        int[] all = [.. Enumerable.Range(0, rows)];
        TrainingSet data = new(
            [.. all.Select(_ => Array.ConvertAll(slots, _ => random.NextSingle()))],
            [.. all.Select(row => row % 3)],
            [.. all.Select(_ => 1f)],
            [.. all.Select(row => $"{row}")],
            3
        );
        return new Compute(1, 0, default).Run(() => (options with { Validation = 0 }).Train(data with { Slots = slots }, 1));
    }

    private sealed class Watch(Func<double> read) : List<double>, IProgress<LearningEpoch>
    {
        public void Report(LearningEpoch value) => Add(read());
    }
}
