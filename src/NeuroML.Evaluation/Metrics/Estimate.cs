namespace NeuroML.Evaluation;

/// <summary>A score with its 95% interval.</summary>
/// <param name="Value">On the subjects as they are.</param>
/// <param name="Low">The interval's lower end.</param>
/// <param name="High">The interval's upper end.</param>
public sealed record Estimate(double Value, double Low, double High)
{
    /// <summary>As <c>0.812 (0.740 to 0.879)</c>.</summary>
    public override string ToString() => Say($"{Value:0.000} ({Low:0.000} to {High:0.000})");
}
