using MathNet.Numerics.LinearAlgebra;

namespace NeuroML.Benchmarks;

/// <summary>Extended Infomax on 19 channels × 180 s against MNE's: on known sources, and on a real recording.</summary>
internal static class Unmixing
{
    public static IEnumerable<Comparison> Infomax()
    {
        foreach (int rate in (int[])[95, 250])
        {
            KnownSources known = new(19, 180 * rate, seed: rate);
            yield return Compare(
                $"known sources at {rate} Hz",
                new Recording(known.Mixed, rate, [.. Enumerable.Range(0, 19).Select(c => $"E{c}")]),
                (ours, theirs) =>
                    (
                        known.Amari(ours) <= 1.05 * known.Amari(theirs),
                        $"Amari index {known.Amari(ours):0.0000} against {known.Amari(theirs):0.0000}"
                    )
            );
        }

        Recording real = RecordingFile
            .Open(Kernels.Recordings[0].Path)
            .Read()
            .Change(samples => IirDesign.Butterworth(4, 1, null, 95).ApplyZeroPhase(samples, 19));
        yield return Compare("a real recording at 95 Hz", real, (ours, theirs) =>
            (Loss(ours, real) <= Loss(theirs, real) + 0.01, $"summed entropy {Loss(ours, real):0.000} against {Loss(theirs, real):0.000}")
        );
    }

    private static Comparison Compare(string name, Recording recording, Func<Matrix<double>, Matrix<double>, (bool, string)> judge) =>
        Bench.InScratch(folder =>
        {
            string path = Path.Combine(folder, "mixed.edf");
            EdfWriter.Write(path, recording);
            Recording stored = RecordingFile.Open(path).Read();
            (double own, IndependentComponents ica) = Bench.Time(() => IndependentComponents.Fit(stored.Samples.Span, 19, new Random(0))!);
            (double peer, float[] theirs) = Bench.Peer("infomax", path, $"{ica.Count}");
            (bool agrees, string agreement) = judge(
                KnownSources.Unmixing(ica),
                Matrix<double>.Build.Dense(ica.Count, 19, (k, c) => theirs[(19 * k) + c])
            );
            return new Comparison($"Extended Infomax, {name}", "MNE", peer, own, agrees, agreement);
        });

    // The sources' mutual information, but for a constant: Vasicek's estimates of their entropies, less half the log determinant of their
    // covariance. Lower is better.
    private static double Loss(Matrix<double> unmixing, Recording recording)
    {
        const int Spacing = 100;
        Matrix<double> sources = unmixing * Matrix<double>.Build.Dense(19, recording.Length, (c, i) => recording.Channel(c)[i]);
        return sources
                .EnumerateRows()
                .Select(source => source.Order().ToArray())
                .Sum(sorted => sorted.Skip(Spacing).Zip(sorted, (high, low) => Math.Log((high - low) * sorted.Length / Spacing)).Average())
            - (Math.Log(sources.TransposeAndMultiply(sources).Divide(recording.Length).Determinant()) / 2);
    }
}
