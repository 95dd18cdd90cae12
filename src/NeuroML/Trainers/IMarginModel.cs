namespace NeuroML;

/// <summary>A classifier that sums a margin for each class, and then turns the margins into probabilities.</summary>
internal interface IMarginModel : IClassifier
{
    double[] Margins(ReadOnlySpan<float> features);

    float[] Link(double[] margins);

    float[] IClassifier.Probabilities(ReadOnlySpan<float> features) => Link(Margins(features));
}
