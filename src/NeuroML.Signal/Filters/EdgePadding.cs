namespace NeuroML.Signal;

/// <summary>Continues a signal beyond its ends by point reflection, which keeps both its level and its slope.</summary>
internal static class EdgePadding
{
    /// <summary>The sample at any index, however far outside the signal.</summary>
    public static double At(ReadOnlySpan<float> signal, int index)
    {
        int last = signal.Length - 1;
        if (last == 0)
        {
            return signal[0];
        }

        // Reflected again and again, the signal repeats every 2·last samples, shifted by twice its rise.
        int turns = (int)Math.Floor(index / (2.0 * last));
        int inside = index - (turns * 2 * last);
        double value = inside <= last ? signal[inside] : (2.0 * signal[last]) - signal[(2 * last) - inside];
        return value + (2.0 * turns * ((double)signal[last] - signal[0]));
    }

    /// <summary>
    /// Fills <paramref name="padded"/> with the signal from index −<paramref name="before"/> on, less its mean, and returns the mean.
    /// Amplifier offsets dwarf the EEG, and would use up the precision of single-precision sums.
    /// </summary>
    public static float Centred(ReadOnlySpan<float> signal, int before, Span<float> padded)
    {
        float mean = (float)Moments.MeanOf(signal);
        int inside = Math.Clamp(padded.Length - before, 0, signal.Length);
        TensorPrimitives.Subtract(signal[..inside], mean, padded[Math.Min(before, padded.Length)..]);
        for (int i = before == 0 ? inside : 0; i < padded.Length; i += i == before - 1 ? inside + 1 : 1)
        {
            padded[i] = (float)(At(signal, i - before) - mean);
        }

        return mean;
    }
}
