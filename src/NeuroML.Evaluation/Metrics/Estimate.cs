namespace NeuroML.Evaluation;

/// <summary>A score with its 95% interval. All three are NaN if the data lacks a class that the score needs.</summary>
/// <param name="Value">On the subjects as they are.</param>
/// <param name="Low">The interval's lower end.</param>
/// <param name="High">The interval's upper end.</param>
public sealed record Estimate(double Value, double Low, double High)
{
    /// <summary>As <c>0.812 (0.740 to 0.879)</c>.</summary>
    public override string ToString() => double.IsNaN(Value) ? "not defined" : Say($"{Value:0.000} ({Low:0.000} to {High:0.000})");

    /// <summary>
    /// For a share. If each class is all right or all wrong, every resample is the same, and the exact binomial limits take the place of
    /// theirs.
    /// </summary>
    internal Estimate AsShareOf(int subjects)
    {
        double value = Value > 1 - 1e-9 ? 1 : Value;
        int count = Math.Max(1, subjects);
        double right = value * count;
        return !(High - Low < 1e-9)
            ? this with
            {
                High = Math.Min(1, High),
            }
            : new(
                value,
                value < 1e-9 ? 0 : MathNet.Numerics.Distributions.Beta.InvCDF(right, count - right + 1, 0.025),
                value == 1 ? 1 : MathNet.Numerics.Distributions.Beta.InvCDF(right + 1, count - right, 0.975)
            );
    }
}
