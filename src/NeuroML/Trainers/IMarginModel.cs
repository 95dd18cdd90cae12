namespace NeuroML;

/// <summary>A scorer that sums up one margin for each score, and then applies a link function.</summary>
/// <remarks>The link of every regression is the identity, so its margin is the predicted value.</remarks>
internal interface IMarginModel : IScorer
{
    double[] Margins(ReadOnlySpan<float> features);

    float[] Link(double[] margins);

    float[] IScorer.Scores(ReadOnlySpan<float> features) => Link(Margins(features));

    /// <summary>Applies the link of a linear model: a softmax for classes, and the identity for a regression.</summary>
    static float[] LinearLink(PredictionTask task, double[] margins) =>
        task == PredictionTask.Regression ? [(float)Math.Clamp(margins[0], float.MinValue, float.MaxValue)] : ScoreColumns.Softmax(margins);
}
