using System.Numerics;

namespace NeuroML.Benchmarks;

/// <summary>What the <c>fusion</c> preset costs with very many subjects, and with very many channels. All are simulated.</summary>
internal static class FusionScale
{
    private const int ManySubjects = 20_000;
    private const int DenseChannels = 256;

    /// <summary>The recordings last 10 s, which changes nothing but the time: every one has the same number of features.</summary>
    public static IEnumerable<Measurement> Subjects() =>
        [
            Bench.InScratch(folder =>
            {
                string cohort = Bench.Kept($"simulated-{ManySubjects}-short");
                if (!File.Exists(Path.Combine(cohort, "cohort.csv")))
                {
                    StrokeSimulator.WriteCohort(cohort, new() { Subjects = ManySubjects, Seconds = 10 });
                }

                Bench.Ran run = Training.Run("train", cohort, "--pipeline", "fusion", "--repeats", "1", "--no-explain", "--out", folder);
                return new Measurement(
                    $"`train --pipeline fusion --repeats 1 --no-explain` on {ManySubjects:N0} subjects",
                    run.Seconds,
                    run.PeakMb < 4000,
                    $"{run.PeakMb:0} MB, balanced accuracy {CohortScore.OfFolder(folder, run.Seconds).BalancedAccuracy():0.000}"
                );
            }),
        ];

    /// <summary>The same 60 people of 60 s, with the simulator's 19 channels and interpolated to a dense cap.</summary>
    public static IEnumerable<Comparison> Channels() =>
        [
            Bench.InScratch(folder =>
            {
                string dense = WriteDenseCohort(Path.Combine(folder, "cohort"));
                Bench.Ran few = Training.Run("train", Scale.Cohort(60), "--pipeline", "fusion", "--out", Path.Combine(folder, "few"));
                Bench.Ran many = Training.Run("train", dense, "--pipeline", "fusion", "--out", Path.Combine(folder, "many"));
                return new Comparison(
                    $"`train --pipeline fusion` on {DenseChannels} channels",
                    "19 channels",
                    few.Seconds,
                    many.Seconds,
                    many.Seconds < 10 * few.Seconds && many.PeakMb < 10 * few.PeakMb,
                    $"{many.Seconds / few.Seconds:0.0} times the time, {many.PeakMb:0} MB against {few.PeakMb:0}; balanced accuracy "
                        + $"{CohortScore.OfFolder(Path.Combine(folder, "many"), 0).BalancedAccuracy():0.000} against "
                        + $"{CohortScore.OfFolder(Path.Combine(folder, "few"), 0).BalancedAccuracy():0.000}"
                );
            }),
        ];

    private static string WriteDenseCohort(string folder)
    {
        // The electrodes lie on a golden spiral over the upper half of the head. They have no standard names, so no positions are known.
        Vector3[] cap = [.. Enumerable.Range(0, DenseChannels).Select(OnSpiral)];
        string[] names = [.. cap.Select((_, index) => $"EEG {index + 1:000}")];
        Random random = new(1);
        for (int person = 1; person <= 60; person++)
        {
            SimulatedSubject subject = StrokeSimulator.Simulate(person, new());
            Recording sparse = subject.Recording;
            float[] samples = [.. Enumerable.Range(0, DenseChannels * sparse.Length).Select(_ => 4 * (random.NextSingle() - 0.5f))];
            foreach (
                (int source, Vector3? position) in Electrodes
                    .Locate(Electrodes.Name(sparse.Channels))
                    .Index()
                    .Where(channel => channel.Item is not null)
            )
            {
                foreach ((int channel, Vector3 electrode) in cap.Index())
                {
                    Span<float> mixed = samples.AsSpan(channel * sparse.Length, sparse.Length);
                    float weight = MathF.Exp(-6 * Vector3.DistanceSquared(electrode, position!.Value));
                    System.Numerics.Tensors.TensorPrimitives.MultiplyAdd(sparse.Channel(source), weight, mixed, mixed);
                }
            }

            string classFolder = Directory.CreateDirectory(Path.Combine(folder, subject.Label)).FullName;
            EdfWriter.Write(Path.Combine(classFolder, $"{subject.Subject}.edf"), new Recording(samples, sparse.SampleRate, names));
        }

        return folder;
    }

    private static Vector3 OnSpiral(int index)
    {
        const float GoldenAngle = 2.39996f;
        float height = (index + 0.5f) / DenseChannels;
        float radius = MathF.Sqrt(1 - (height * height));
        return new Vector3(radius * MathF.Cos(GoldenAngle * index), radius * MathF.Sin(GoldenAngle * index), height);
    }
}
