using Microsoft.ML.Trainers.FastTree;

namespace NeuroML;

/// <summary>
/// Fits boosted trees with ML.NET's FastTree, and takes them over as a <see cref="TreeEnsemble"/>. Classes are fitted one against the rest.
/// </summary>
internal static class FastTreeBooster
{
    // These log-odds rule out a class that had no training row.
    private const float UnseenClassMargin = -30;

    // A leaf holds about this share of the rows at least, so that a small table can still be split. The most is FastTree's default.
    private const int RowsForEachLeafRow = 50;
    private const int MostMinLeaf = 10;

    // FastTree keeps its thread pool in static fields.
    private static readonly Lock OneAtATime = new();

    public static TreeEnsemble Train(TrainingSet data, BoostedTreesOptions options, int seed)
    {
        if (data.Task == PredictionTask.Regression)
        {
            return new TreeEnsemble(Regress(data, options, seed), 1, TreeEnsemble.Combination.Sum);
        }

        if (data.ClassCount == 2)
        {
            return new TreeEnsemble(Classify(data, 1, options, SplitMix.Derive(seed, 1)), 2, TreeEnsemble.Combination.Softmax);
        }

        Tree[] trees =
        [
            .. Enumerable.Range(0, data.ClassCount).SelectMany(label => Classify(data, label, options, SplitMix.Derive(seed, label))),
        ];
        return new TreeEnsemble(trees, data.ClassCount, TreeEnsemble.Combination.OneAgainstRest);
    }

    private static Tree[] Classify(TrainingSet data, int label, BoostedTreesOptions options, int seed)
    {
        if (!data.Labels.Contains(label))
        {
            return [Tree.Constant(UnseenClassMargin, label)];
        }

        lock (OneAtATime)
        {
            Compute.Current.Cancellation.ThrowIfCancellationRequested();
            FastTreeBinaryTrainer.Options settings = Configure(new FastTreeBinaryTrainer.Options(), data, options, seed);
            var model = new MLContext(seed).BinaryClassification.Trainers.FastTree(settings).Fit(data.ToView(label)).Model;

            // FastTree's probability is a sigmoid of the summed leaves times a slope, which goes into the leaves here.
            return Convert(model.SubModel.TrainedTreeEnsemble, -model.Calibrator.Slope, label);
        }
    }

    private static Tree[] Regress(TrainingSet data, BoostedTreesOptions options, int seed)
    {
        lock (OneAtATime)
        {
            Compute.Current.Cancellation.ThrowIfCancellationRequested();
            FastTreeRegressionTrainer.Options settings = Configure(new FastTreeRegressionTrainer.Options(), data, options, seed);
            return Convert(new MLContext(seed).Regression.Trainers.FastTree(settings).Fit(data.ToView()).Model.TrainedTreeEnsemble, 1, 0);
        }
    }

    private static T Configure<T>(T settings, TrainingSet data, BoostedTreesOptions options, int seed)
        where T : BoostedTreeOptions
    {
        settings.ExampleWeightColumnName = ColumnNames.Weight;
        settings.NumberOfTrees = options.Rounds;
        settings.NumberOfLeaves = 1 << options.MaxDepth;
        settings.LearningRate = options.LearningRate;
        settings.FeatureFraction = options.FeatureShare;
        settings.MaximumBinCountPerFeature = options.Bins;
        settings.MinimumExampleCountPerLeaf = Math.Clamp(data.Count / RowsForEachLeafRow, 1, MostMinLeaf);
        settings.NumberOfThreads = Compute.Current.ThreadCount;
        settings.Seed = seed;
        settings.FeatureSelectionSeed = seed;
        return settings;
    }

    private static Tree[] Convert(RegressionTreeEnsemble ensemble, double factor, int output) =>
        [
            .. ensemble.Trees.Select(
                (tree, index) =>
                    Tree.OfBooster(
                        tree.NumericalSplitFeatureIndexes,
                        [.. tree.NumericalSplitThresholds.Select(threshold => (double)threshold)],
                        tree.LeftChild,
                        tree.RightChild,
                        [.. tree.LeafValues.Select(value => (float)(factor * ensemble.TreeWeights[index] * value))],
                        output
                    )
            ),
        ];
}
