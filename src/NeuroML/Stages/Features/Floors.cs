namespace NeuroML;

/// <summary>Keeps the features of a flat signal finite.</summary>
internal static class Floors
{
    /// <summary>The power that replaces zero under a logarithm or in a ratio. It lies below any real signal, even one in volts.</summary>
    public const double Power = 1e-18;

    public static float Log(double power) => (float)Math.Log10(Math.Max(power, Power));
}
