using System.Numerics.Tensors;

namespace NeuroML;

/// <summary>A model's final answer for one recording.</summary>
/// <param name="Scores">The probability of each class, or a regression's one value.</param>
/// <param name="Answer">The index of the score that is the answer, or <see cref="NoAnswer"/>.</param>
/// <param name="Doubt">Why the confidence is low, or null.</param>
internal sealed record Verdict(float[] Scores, int Answer, string? Doubt = null)
{
    public const int NoAnswer = -1;

    /// <summary>The warning about a doubt begins with these words.</summary>
    public const string LowConfidence = "model: low confidence";

    public static Verdict MostProbable(float[] scores) =>
        new(scores, float.IsNaN(scores[0]) ? NoAnswer : TensorPrimitives.IndexOfMax(scores));

    public static Verdict None(Target target) => new(target.NoScores, NoAnswer);
}
