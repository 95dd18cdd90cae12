namespace NeuroML;

/// <summary>A model's last word on one recording.</summary>
/// <param name="Scores">Each class's probability.</param>
/// <param name="Answer">The class, or −1 for none.</param>
/// <param name="Doubt">Why its confidence is low, or null.</param>
internal sealed record Verdict(float[] Scores, int Answer, string? Doubt = null)
{
    /// <summary>How the warning of a doubt begins.</summary>
    public const string LowConfidence = "model: low confidence";

    public static Verdict MostProbable(float[] scores) =>
        new(scores, float.IsNaN(scores[0]) ? -1 : System.Numerics.Tensors.TensorPrimitives.IndexOfMax(scores));

    public static Verdict None(ClassLabels classes) => new([.. classes.Names.Select(_ => float.NaN)], -1);
}
