namespace NeuroML;

/// <summary>Gradient-boosted trees. Whichever library fits them, the model is scored by managed code on any platform.</summary>
[Stage("boosted-trees", "Gradient-boosted trees.")]
public sealed record BoostedTreesOptions : TrainerOptions
{
    /// <summary>The number of boosting rounds, from 1 to 100,000. The default is 200.</summary>
    [Option("rounds", "The number of boosting rounds.", Min = 1, Max = 100_000, IsMain = true)]
    public int Rounds { get; init; } = 200;

    /// <summary>The greatest depth, from 1 to 12. The default is 6. FastTree limits the leaves to 2^depth instead.</summary>
    [Option("max-depth", "The greatest depth. FastTree limits the leaves to 2^depth instead.", Min = 1, Max = 12)]
    public int MaxDepth { get; init; } = 6;

    /// <summary>The learning rate, from 0.0001 to 1. The default is 0.1.</summary>
    [Option("rate", "The learning rate.", Min = 0.0001, Max = 1)]
    public double LearningRate { get; init; } = 0.1;

    /// <summary>The share of the rows that LightGBM takes in each round, from 0.1 to 1. Null, the default, is 0.8.</summary>
    [Option("row-share", "The share of the rows that LightGBM takes in each round. By default 0.8.", Min = 0.1, Max = 1)]
    public double? RowShare { get; init; }

    /// <summary>The share of the features in each tree, from 0.01 to 1. The default is 0.8.</summary>
    [Option("feature-share", "The share of the features in each tree.", Min = 0.01, Max = 1)]
    public double FeatureShare { get; init; } = 0.8;

    /// <summary>LightGBM's L1 penalty on leaves. Null, the default, is 0.01.</summary>
    [Option("l1", "LightGBM's L1 penalty on leaves. By default 0.01.", Min = 0)]
    public double? L1 { get; init; }

    /// <summary>LightGBM's L2 penalty on leaves. Null, the default, is 1.</summary>
    [Option("l2", "LightGBM's L2 penalty on leaves. By default 1.", Min = 0)]
    public double? L2 { get; init; }

    /// <summary>The most thresholds considered for a feature, from 3 to 255. The default is 63.</summary>
    [Option("bins", "The most thresholds considered for a feature.", Min = 3, Max = 255)]
    public int Bins { get; init; } = 63;

    /// <summary>Whether every class weighs the same, however many rows it has. The default is false.</summary>
    [Option("balanced", "Whether every class weighs the same, however many rows it has.")]
    public bool Balanced { get; init; }

    /// <summary>The library that fits the trees. The default is <see cref="BoostingEngine.Auto"/>.</summary>
    [Option("engine", "The library that fits them. `auto` is LightGBM where it can load, else FastTree with a warning.")]
    public BoostingEngine Engine { get; init; }

    /// <inheritdoc/>
    protected internal override string? FindFault() =>
        Engine == BoostingEngine.FastTree && (L1 ?? L2 ?? RowShare) is not null
            ? "FastTree has no `l1`, `l2` or `row-share`. Leave them out, or use LightGBM."
            : null;

    internal override IScorer Train(TrainingSet data, int seed) =>
        Train(data, seed, Engine == BoostingEngine.FastTree || LightGbmApi.IsAvailable);

    internal TreeEnsemble Train(TrainingSet data, int seed, bool engineLoads)
    {
        if (data.Task == PredictionTask.Classification)
        {
            return Boost(Balanced ? data.Balanced() : data, seed, engineLoads);
        }

        TargetScale scale = TargetScale.Of(data);
        return Boost(scale.Standardise(data), seed, engineLoads).Restored(scale);
    }

    internal override TrainerOptions ConvertTo(PredictionTask task) => this with { Task = task, Balanced = false };

    internal override IScorer ReadScorer(BinaryReader reader) => TreeEnsemble.Read(reader);

    private TreeEnsemble Boost(TrainingSet data, int seed, bool engineLoads)
    {
        const string Cause = "LightGBM cannot load here (it needs an x64 processor, and libgomp1 on Linux or libomp on macOS)";
        if (Engine == BoostingEngine.FastTree)
        {
            return FastTreeBooster.Train(data, this, seed);
        }

        if (engineLoads)
        {
            return LightGbmBooster.Train(data, this, seed);
        }

        if (Engine == BoostingEngine.LightGbm)
        {
            throw new InvalidInputException($"{Cause}. Install that, or set `engine` to fast-tree.");
        }

        return FastTreeBooster.Train(data, this, seed) with
        {
            Remark = $"{Cause}, so the boosted trees were fitted by FastTree, without penalties or row sampling.",
        };
    }
}
