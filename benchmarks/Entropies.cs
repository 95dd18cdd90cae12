namespace NeuroML.Benchmarks;

/// <summary>The pairwise entropies of the first 5 s of each channel, on one thread.</summary>
internal static class Entropies
{
    public static IEnumerable<Comparison> Pairwise() =>
        Of(EntropyMeasure.Sample, "a Numba loop")
            .Concat(Of(EntropyMeasure.Fuzzy, "NumPy"))
            .Concat(Of(EntropyMeasure.Distribution, "NumPy"));

    private static IEnumerable<Comparison> Of(EntropyMeasure measure, string peer) =>
        Kernels.OnEach(
            $"{measure} entropy of 5 s",
            peer,
            $"{measure}_entropy".ToLowerInvariant(),
            eeg =>
                [
                    .. Enumerable
                        .Range(0, eeg.Channels.Count)
                        .Select(c => (float)new Entropy().Of(measure, eeg.Channel(c)[..(int)(5 * eeg.SampleRate)])),
                ],
            tolerance: 1e-3
        );
}
