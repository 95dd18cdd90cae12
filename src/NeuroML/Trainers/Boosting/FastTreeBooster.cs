using Microsoft.ML.Trainers.FastTree;

namespace NeuroML;

/// <summary>
/// Fits boosted trees with ML.NET's FastTree, one class against the rest, and takes them over as a <see cref="TreeEnsemble"/>.
/// </summary>
internal static class FastTreeBooster
{
    // FastTree keeps its thread pool in static fields.
    private static readonly Lock OneAtATime = new();

    public static TreeEnsemble Train(TrainingSet data, BoostedTreesOptions options, int seed)
    {
        bool binary = data.ClassCount == 2;
        Tree[] trees =
        [
            .. Enumerable
                .Range(0, data.ClassCount)
                .Skip(binary ? 1 : 0)
                .SelectMany(label => Boost(data, label, options, SplitMix.Derive(seed, label))),
        ];
        return new TreeEnsemble(
            trees,
            data.ClassCount,
            binary ? TreeEnsemble.Combination.Softmax : TreeEnsemble.Combination.OneAgainstRest
        );
    }

    private static IEnumerable<Tree> Boost(TrainingSet data, int label, BoostedTreesOptions options, int seed)
    {
        const float NeverSeen = -30;
        if (!data.Labels.Contains(label))
        {
            return [Tree.OfBooster([], [], [], [], [NeverSeen], label)];
        }

        lock (OneAtATime)
        {
            Compute.Current.Cancellation.ThrowIfCancellationRequested();
            var model = new MLContext(seed)
                .BinaryClassification.Trainers.FastTree(
                    new FastTreeBinaryTrainer.Options
                    {
                        ExampleWeightColumnName = ColumnNames.Weight,
                        NumberOfTrees = options.Rounds,
                        NumberOfLeaves = 1 << options.MaxDepth,
                        LearningRate = options.LearningRate,
                        FeatureFraction = options.FeatureShare,
                        MaximumBinCountPerFeature = options.Bins,
                        MinimumExampleCountPerLeaf = Math.Clamp(data.Count / 50, 1, 10),
                        NumberOfThreads = Compute.Current.ThreadCount,
                        Seed = seed,
                        FeatureSelectionSeed = seed,
                    }
                )
                .Fit(data.ToView(label))
                .Model;

            // FastTree's probability is a sigmoid of the summed leaves times a slope, which goes into the leaves here.
            RegressionTreeEnsemble ensemble = model.SubModel.TrainedTreeEnsemble;
            return
            [
                .. ensemble.Trees.Select(
                    (tree, t) =>
                        Tree.OfBooster(
                            tree.NumericalSplitFeatureIndexes,
                            [.. tree.NumericalSplitThresholds.Select(threshold => (double)threshold)],
                            tree.LeftChild,
                            tree.RightChild,
                            [.. tree.LeafValues.Select(value => (float)(-model.Calibrator.Slope * ensemble.TreeWeights[t] * value))],
                            label
                        )
                ),
            ];
        }
    }
}
