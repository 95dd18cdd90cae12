namespace NeuroML;

internal static class Floors
{
    /// <summary>Stands in for a power of zero under a logarithm or in a ratio. It lies below any real signal, even one in volts.</summary>
    public const double Power = 1e-18;

    public static float Log(double power) => (float)Math.Log10(Math.Max(power, Power));
}
