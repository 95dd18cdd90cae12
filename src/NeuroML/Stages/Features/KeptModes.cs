using NeuroML.Signal;

namespace NeuroML;

/// <summary>An epoch's empirical modes, of which weak, narrow ones are dropped.</summary>
internal static class KeptModes
{
    private const double LeastEntropy = 0.75;
    private const double LeastShare = 0.05;

    /// <summary>
    /// Always <paramref name="count"/> of them, so that the features keep their places. A dropped or absent one is all zeros.
    /// </summary>
    public static float[][] Of(StageRow row, int epoch, int channel, int count, bool drop, Welch welch) =>
        row.Shared((nameof(KeptModes), row.Epochs[epoch], channel, count, drop), () => Of(row.Samples(epoch, channel), count, drop, welch));

    private static float[][] Of(ReadOnlySpan<float> signal, int count, bool drop, Welch welch)
    {
        float[][] modes = [.. EmpiricalModes.Of(signal, count).Modes];
        double[] energies = Array.ConvertAll(modes, mode => Moments.Of(mode).Variance);
        float[] zeros = new float[signal.Length];
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(k =>
                    k >= modes.Length
                    || (
                        drop
                        && energies[k] < LeastShare * energies.Sum()
                        && new Spectrum(welch.Estimate(modes[k], 1), welch.BinHz).Entropy() < LeastEntropy
                    )
                        ? zeros
                        : modes[k]
                ),
        ];
    }
}
