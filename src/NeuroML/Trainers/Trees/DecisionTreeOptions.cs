namespace NeuroML;

/// <summary>
/// One tree on all the rows, with the best split among all the features at each node. It is a baseline, and seldom a good model.
/// </summary>
[Stage("decision-tree", "A single decision tree, as a baseline.")]
public sealed record DecisionTreeOptions : TrainerOptions
{
    /// <summary>The greatest depth, from 1. The default is 4.</summary>
    [Option("max-depth", "The greatest depth.", Min = 1, IsMain = true)]
    public int MaxDepth { get; init; } = 4;

    /// <summary>The fewest rows in a leaf, from 1. The default is 3.</summary>
    [Option("min-leaf", "The fewest rows in a leaf.", Min = 1)]
    public int MinLeaf { get; init; } = 3;

    internal override IScorer Train(TrainingSet data, int seed) =>
        new RandomForestOptions
        {
            Trees = 1,
            FeatureShare = 1,
            MaxDepth = MaxDepth,
            MinLeaf = MinLeaf,
            Bootstrap = false,
            Balanced = data.Task == PredictionTask.Classification,
        }.Train(data, seed);

    internal override IScorer ReadScorer(BinaryReader reader) => TreeEnsemble.Read(reader);
}
