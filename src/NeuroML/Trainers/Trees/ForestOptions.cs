namespace NeuroML;

/// <summary>What ExtraTrees and the random forest have in common.</summary>
/// <remarks>Splits minimise Gini impurity and leaves hold class shares. In a regression they are the squared error and the mean.</remarks>
public abstract record ForestOptions : TrainerOptions
{
    private protected ForestOptions() { }

    /// <summary>The number of trees, from 1 to 100,000. The default is 300.</summary>
    [Option("trees", "The number of trees.", Min = 1, Max = 100_000, IsMain = true)]
    public int Trees { get; init; } = 300;

    /// <summary>The share of the features tried at each split, up to 1. Null, the default, tries the square root of their number.</summary>
    [Option(
        "feature-share",
        "The share of the features tried at each split. By default, the square root of their number.",
        Min = 0.0001,
        Max = 1
    )]
    public double? FeatureShare { get; init; }

    /// <summary>The greatest depth, from 1. Null, the default, grows each tree until its leaves are pure.</summary>
    [Option("max-depth", "The greatest depth. By default there is none.", Min = 1)]
    public int? MaxDepth { get; init; }

    /// <summary>The fewest rows in a leaf, from 1, the default.</summary>
    [Option("min-leaf", "The fewest rows in a leaf.", Min = 1)]
    public int MinLeaf { get; init; } = 1;

    /// <summary>Whether every class weighs the same, however many rows it has. The default is true.</summary>
    [Option("balanced", "Whether every class weighs the same, however many rows it has.")]
    public bool Balanced { get; init; } = true;

    /// <summary>Whether each tree grows on a bootstrap sample of the rows.</summary>
    internal bool Bootstrap { get; init; }

    /// <summary>Prepares what all trees share, and returns a maker of growers, one for each thread.</summary>
    internal abstract Func<TreeGrower> Prepare(ForestData data);

    internal sealed override IScorer Train(TrainingSet data, int seed)
    {
        using ThreadLocal<TreeGrower> growers = new(Prepare(new ForestData(Balanced ? data.Balanced() : data)));
        Tree[] trees = Compute.Current.Map(Trees, index => growers.Value!.Grow(new SplitMix(SplitMix.Derive(seed, index))));
        bool isRegression = data.Task == PredictionTask.Regression;
        return new TreeEnsemble(trees, data.ScoreCount, isRegression ? TreeEnsemble.Combination.Sum : TreeEnsemble.Combination.Average);
    }

    internal sealed override TrainerOptions ConvertTo(PredictionTask task) =>
        this with
        {
            Task = task,
            Balanced = task == PredictionTask.Classification,
        };

    internal sealed override IScorer ReadScorer(BinaryReader reader) => TreeEnsemble.Read(reader);
}
