namespace NeuroML;

/// <summary>The F1 score, by which validation rows judge a model.</summary>
internal static class F1
{
    /// <summary>NaN for a class that is neither present nor answered.</summary>
    public static double[] ByClass(IReadOnlyList<int> labels, IReadOnlyList<int> answers, int classes) =>
        [
            .. Enumerable
                .Range(0, classes)
                .Select(k =>
                    2.0
                    * labels.Where((label, i) => label == k && answers[i] == k).Count()
                    / (labels.Count(label => label == k) + answers.Count(answer => answer == k))
                ),
        ];

    public static double Macro(IReadOnlyList<int> labels, IReadOnlyList<int> answers, int classes) =>
        ByClass(labels, answers, classes).Where(double.IsFinite).DefaultIfEmpty().Average();

    public static int[] MostProbable(IEnumerable<float[]> scores) =>
        [.. scores.Select(row => System.Numerics.Tensors.TensorPrimitives.IndexOfMax(row))];
}
