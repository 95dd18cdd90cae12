namespace NeuroML.Evaluation;

/// <summary>A score with its 95% interval. All three are NaN if the data lacks a class that the score needs.</summary>
/// <param name="Value">On the subjects as they are.</param>
/// <param name="Low">The interval's lower end.</param>
/// <param name="High">The interval's upper end.</param>
public sealed record Estimate(double Value, double Low, double High)
{
    /// <summary>As <c>0.812 (0.740 to 0.879)</c>.</summary>
    public override string ToString() => double.IsNaN(Value) ? "not defined" : Say($"{Value:0.000} ({Low:0.000} to {High:0.000})");

    /// <summary>For a share. If all subjects are right, or all wrong, every resample is too, and the exact binomial limit takes the place of theirs.</summary>
    internal Estimate AsShareOf(int subjects) => Math.Pow(0.025, 1.0 / Math.Max(1, subjects)) is var limit && Value > 1 - 1e-9
        ? new(1, Math.Min(Low, limit), 1)
        : this with { High = Math.Min(1, Value < 1e-9 ? Math.Max(High, 1 - limit) : High) };
}
