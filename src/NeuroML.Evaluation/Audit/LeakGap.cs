namespace NeuroML.Evaluation;

/// <summary>
/// What a split by epoch would have claimed. It is the one split in which subjects stand on both sides, and nothing but its finding depends
/// on it.
/// </summary>
internal static class LeakGap
{
    private const int MostEpochs = 4000;
    private const int Trees = 60;
    private const int TestOneIn = 5;

    /// <summary>
    /// The balanced accuracy of a quick forest on a random fifth of the epochs; null if subjects hardly have more than one.
    /// </summary>
    public static double? Claim(FeatureTable features, IReadOnlyList<string> classes, int seed)
    {
        SplitMix random = new(seed);
        (RecordingFeatures Row, int Index)[] epochs =
        [
            .. features.Epochs().Where(epoch => epoch.Row.Entry.Label is not null).OrderBy(_ => random.NextDouble()).Take(MostEpochs),
        ];
        if (epochs.Length < 2 * epochs.DistinctBy(epoch => (epoch.Row.Entry.Subject, epoch.Row.Entry.Label)).Count())
        {
            return null;
        }

        int width = features.Names.Count;
        List<string> names = [.. classes];
        float[][] rows = [.. epochs.Select(epoch => epoch.Row.Values.Slice(epoch.Index * width, width).ToArray())];
        float[] centres = rows.Any(row => row.Any(float.IsNaN)) ? Scaler.Fit(rows).Centres : new float[width];
        TrainingSet all = new(
            Array.ConvertAll(rows, row => TrainingTable.Filled(row, centres)),
            [.. epochs.Select(epoch => names.IndexOf(epoch.Row.Entry.Label!))],
            [.. epochs.Select(_ => 1f)],
            [.. epochs.Select(epoch => epoch.Row.Entry.Subject)],
            classes.Count
        );
        IScorer forest = new ExtraTreesOptions { Trees = Trees }.Train(all.Where(row => row % TestOneIn > 0), seed);
        TrainingSet test = all.Where(row => row % TestOneIn == 0);
        return test
            .Rows.Zip(test.Labels)
            .GroupBy(row => row.Second)
            .Average(own =>
                own.Average(row => System.Numerics.Tensors.TensorPrimitives.IndexOfMax(forest.Scores(row.First)) == own.Key ? 1 : 0)
            );
    }

    public static Finding Describe(double claim, HeldOutScores honest) =>
        new(
            "leak-gap",
            Say(
                $"Splitting by epoch, as many papers do, a quick forest on these features would have claimed a balanced accuracy "
                    + $"of {claim:0.00}. "
                    + $"The true figure for this model, on new people, is {honest.BalancedAccuracy.Value:0.00}."
            )
        );
}
