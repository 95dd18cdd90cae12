namespace NeuroML.Signal;

/// <summary>
/// A signal with its Hilbert transform, as SciPy's <c>hilbert</c> gives them. The first and the last few cycles are distorted.
/// </summary>
/// <param name="Real">The signal.</param>
/// <param name="Imaginary">Its Hilbert transform.</param>
public sealed record AnalyticSignal(float[] Real, float[] Imaginary)
{
    /// <summary>Transforms several signals of one length at once.</summary>
    public static AnalyticSignal[] Of(IReadOnlyList<float[]> signals)
    {
        if (signals is [] or [[], ..])
        {
            return [.. signals.Select(signal => new AnalyticSignal(signal, signal))];
        }

        int n = signals[0].Length;
        float[][] real = [.. signals.Select(signal => signal.ToArray())];
        float[][] imaginary = [.. signals.Select(_ => new float[n])];
        float[] weights = [.. Enumerable.Range(0, n).Select(bin => WeightOf(bin) / n)];
        Transforms.Forward(real, imaginary);
        Array.ForEach([.. real, .. imaginary], part => TensorPrimitives.Multiply(part, weights, part));
        Transforms.Forward(imaginary, real);
        return [.. signals.Zip(imaginary, (signal, transform) => new AnalyticSignal(signal, transform))];

        // Positive frequencies are doubled and negative ones dropped. The offset and the Nyquist frequency stay.
        float WeightOf(int bin)
        {
            if (bin == 0 || 2 * bin == n)
            {
                return 1;
            }

            return 2 * bin < n ? 2 : 0;
        }
    }

    /// <summary>The envelope.</summary>
    public float[] Amplitude()
    {
        float[] amplitude = new float[Real.Length];
        TensorPrimitives.Hypot<float>(Real, Imaginary, amplitude);
        return amplitude;
    }

    /// <summary>The frequency in Hz between each sample and the next, from the turn of the phase.</summary>
    public float[] Frequency(double sampleRate)
    {
        float[] hz = new float[Math.Max(0, Real.Length - 1)];
        for (int i = 0; i < hz.Length; i++)
        {
            double a = Real[i + 1];
            double b = Imaginary[i + 1];
            double c = Real[i];
            double d = Imaginary[i];
            hz[i] = (float)(Math.Atan2((b * c) - (a * d), (a * c) + (b * d)) * sampleRate / Math.Tau);
        }

        return hz;
    }
}
