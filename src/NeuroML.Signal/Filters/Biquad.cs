namespace NeuroML.Signal;

/// <summary>One second-order section, (B0 + B1·z⁻¹ + B2·z⁻²) / (1 + A1·z⁻¹ + A2·z⁻²).</summary>
internal readonly record struct Biquad(double B0, double B1, double B2, double A1, double A2)
{
    public static Biquad Identity => new(1, 0, 0, 0, 0);

    public double GainAtZeroHz => (B0 + B1 + B2) / (1 + A1 + A2);
}
