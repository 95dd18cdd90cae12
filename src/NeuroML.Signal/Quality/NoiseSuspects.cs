namespace NeuroML.Signal;

/// <summary>
/// Stretches that each look like noise. Two seconds of one channel can look so by chance, so their mean spectrum has the last word.
/// </summary>
internal sealed class NoiseSuspects(EegBands bands, int bins, int channels)
{
    private readonly float[] _sum = new float[bins];

    public int Count { get; private set; }

    public bool HasNoRhythm => Count > 0 && !bands.HasPeak(_sum, Independent);

    public bool IsWhiteNoise => HasNoRhythm && bands.IsWhite(_sum, Independent);

    // Channels share a reference, and so some of their noise.
    private double Independent => channels == 1 ? Count : Math.Max(1, Count / 2.0);

    public void Add(ReadOnlySpan<float> spectrum)
    {
        TensorPrimitives.MultiplyAdd(spectrum, (float)(1 / bands.Power(spectrum)), _sum, _sum);
        Count++;
    }
}
