namespace NeuroML.Evaluation;

/// <summary>One row's highest probability, and whether that class is the true one.</summary>
internal readonly record struct Confidence(double Probability, bool IsRight)
{
    public int Bin { get; } = Math.Clamp((int)Math.Ceiling(Probability * ScoredRows.Bins) - 1, 0, ScoredRows.Bins - 1);

    public double Gap { get; } = Probability - (IsRight ? 1 : 0);
}
