namespace NeuroML.Signal;

/// <summary>Measures of one power spectral density whose bin k lies at k × <paramref name="binHz"/>.</summary>
/// <param name="density">The power density in µV²/Hz.</param>
/// <param name="binHz">The distance between bins.</param>
public readonly ref struct Spectrum(ReadOnlySpan<float> density, double binHz)
{
    /// <summary>The density at each bin, in µV²/Hz.</summary>
    public ReadOnlySpan<float> Density { get; } = density;

    /// <summary>The first bin, and the number of bins, from one edge to the other with both included.</summary>
    public static (int First, int Count) BinsOf(double lowHz, double highHz, double binHz, int bins)
    {
        // A bin that lies on an edge must not fall out of the band through rounding.
        const double Slack = 1e-9;
        int first = (int)Math.Clamp(Math.Ceiling((lowHz / binHz) - Slack), 0, bins);
        int end = (int)Math.Clamp(Math.Floor((highHz / binHz) + Slack) + 1, first, bins);
        return (first, end - first);
    }

    /// <summary>Power in µV², by the trapezoid rule over the bins of a band. A band with under two bins gives 0.</summary>
    public double Power(double lowHz, double highHz)
    {
        (int first, int count) = BinsOf(lowHz, highHz, binHz, Density.Length);
        ReadOnlySpan<float> band = Density.Slice(first, count);
        return count < 2 ? 0 : (Sums.Of(band) - (((double)band[0] + band[^1]) / 2)) * binHz;
    }

    /// <summary>The power of the whole spectrum, in µV².</summary>
    public double TotalPower() => Power(0, double.PositiveInfinity);

    /// <summary>The frequency of a band's highest bin; the lowest such on a tie, as for a flat signal.</summary>
    public double PeakHz(double lowHz, double highHz)
    {
        (int first, int count) = BinsOf(lowHz, highHz, binHz, Density.Length);
        int peak = first;
        for (int k = first + 1; k < first + count; k++)
        {
            peak = Density[k] > Density[peak] ? k : peak;
        }

        return peak * binHz;
    }

    /// <summary>Shannon entropy of the spectrum, scaled so that white noise gives 1. A flat signal gives 0.</summary>
    public double Entropy()
    {
        double total = Sums.Of(Density);
        double entropy = 0;
        if (total == 0)
        {
            return 0;
        }

        Span<float> shares = stackalloc float[256];
        Span<float> logs = stackalloc float[256];
        for (int first = 0; first < Density.Length; first += shares.Length)
        {
            // The floor keeps the logarithm of an empty bin finite, and adds nothing that a float could hold.
            Span<float> part = shares[..Math.Min(shares.Length, Density.Length - first)];
            TensorPrimitives.Divide(Density.Slice(first, part.Length), (float)total, part);
            TensorPrimitives.Max(part, 1e-30f, part);
            TensorPrimitives.Log(part, logs);
            entropy -= TensorPrimitives.Dot(part, logs[..part.Length]);
        }

        return entropy / Math.Log(Density.Length);
    }
}
