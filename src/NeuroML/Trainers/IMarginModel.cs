namespace NeuroML;

/// <summary>A scorer that sums a margin for each class, and then turns the margins into probabilities.</summary>
internal interface IMarginModel : IScorer
{
    double[] Margins(ReadOnlySpan<float> features);

    float[] Link(double[] margins);

    float[] IScorer.Scores(ReadOnlySpan<float> features) => Link(Margins(features));
}
