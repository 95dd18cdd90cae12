using System.Numerics;

namespace NeuroML.Signal;

/// <summary>Designs recursive filters as second-order sections.</summary>
public static class IirDesign
{
    /// <summary>A Butterworth band-pass; with one edge null, a low-pass or high-pass. One pass is 3 dB down at each edge.</summary>
    /// <remarks>The filter of SciPy's <c>butter</c>: a band-pass has twice <paramref name="order"/> poles.</remarks>
    public static IirFilter Butterworth(int order, double? lowHz, double? highHz, double sampleRate)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(order, 1);
        PassBand.Check(lowHz, highHz, sampleRate);
        double low = Math.Tan(Math.PI * (lowHz ?? 0) / sampleRate);
        double high = Math.Tan(Math.PI * (highHz ?? 0) / sampleRate);
        List<Biquad> sections = [];
        for (int k = 0; k < (order + 1) / 2; k++)
        {
            bool real = (2 * k) + 1 == order;
            Complex pole = real ? -1 : Complex.FromPolarCoordinates(1, Math.PI * ((2 * k) + order + 1) / (2 * order));
            if (lowHz is null)
            {
                sections.Add(real ? FirstOrder(high, zero: -1) : Bilinear(0, 0, high * high, high * pole, high * Complex.Conjugate(pole)));
            }
            else if (highHz is null)
            {
                sections.Add(real ? FirstOrder(low, zero: 1) : Bilinear(1, 0, 0, low * pole, low * Complex.Conjugate(pole)));
            }
            else
            {
                sections.AddRange(BandSections(pole, real, low, high));
            }
        }

        return new IirFilter(sections);
    }

    /// <summary>A notch whose 3 dB width is <paramref name="hz"/> / <paramref name="quality"/>, as SciPy's <c>iirnotch</c>.</summary>
    public static IirFilter Notch(double hz, double quality, double sampleRate)
    {
        PassBand.Check(hz, null, sampleRate);
        ArgumentOutOfRangeException.ThrowIfLessThan(quality, 1);
        double angle = 2 * Math.PI * hz / sampleRate;
        double gain = 1 / (1 + Math.Tan(angle / quality / 2));
        double middle = -2 * gain * Math.Cos(angle);
        return new IirFilter([new Biquad(gain, middle, gain, middle, (2 * gain) - 1)]);
    }

    // The band-pass transform splits each prototype pole in two.
    private static Biquad[] BandSections(Complex pole, bool real, double low, double high)
    {
        double width = high - low;
        Complex centre = pole * width / 2;
        Complex offset = Complex.Sqrt((centre * centre) - (low * high));
        Complex first = centre + offset;
        Complex second = centre - offset;
        return real
            ? [Bilinear(0, width, 0, first, second)]
            : [Bilinear(0, width, 0, first, Complex.Conjugate(first)), Bilinear(0, width, 0, second, Complex.Conjugate(second))];
    }

    // (n2·s² + n1·s + n0) / ((s − p)(s − q)), with s = (1 − z⁻¹) / (1 + z⁻¹).
    private static Biquad Bilinear(double n2, double n1, double n0, Complex p, Complex q)
    {
        double d1 = -(p + q).Real;
        double d0 = (p * q).Real;
        double scale = 1 / (1 + d1 + d0);
        return new Biquad(
            (n2 + n1 + n0) * scale,
            2 * (n0 - n2) * scale,
            (n2 - n1 + n0) * scale,
            2 * (d0 - 1) * scale,
            (1 - d1 + d0) * scale
        );
    }

    private static Biquad FirstOrder(double edge, int zero)
    {
        double gain = (zero < 0 ? edge : 1) / (1 + edge);
        return new Biquad(gain, -zero * gain, 0, (edge - 1) / (edge + 1), 0);
    }
}
