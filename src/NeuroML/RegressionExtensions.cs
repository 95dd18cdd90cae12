using Trainers = Microsoft.ML.RegressionCatalog.RegressionTrainers;

namespace NeuroML;

/// <summary>NeuroML's trainers that predict a number, under <c>ml.Regression.Trainers</c>.</summary>
/// <remarks>
/// They take any table with a feature vector, and a label that is a number or text that holds one. They add <c>Score</c>, the predicted
/// value. They share their options with the classifiers, and have no classes for <c>Balanced</c> to act on.
/// </remarks>
public static class RegressionExtensions
{
    /// <summary>Creates a ridge regression whose penalty is chosen by inner subject-wise folds.</summary>
    public static IEstimator<ITransformer> Ridge(this Trainers catalog, RidgeOptions? options = null) => Create(catalog, options ?? new());

    /// <summary>Creates one ridge fit on several views of the features. It has nothing to tune.</summary>
    public static IEstimator<ITransformer> Fusion(this Trainers catalog, FusionOptions? options = null) =>
        Create(catalog, options ?? new());

    /// <summary>Creates extremely randomised regression trees.</summary>
    public static IEstimator<ITransformer> ExtraTrees(this Trainers catalog, ExtraTreesOptions? options = null) =>
        Create(catalog, options ?? new());

    /// <summary>Creates a random forest of regression trees.</summary>
    public static IEstimator<ITransformer> RandomForest(this Trainers catalog, RandomForestOptions? options = null) =>
        Create(catalog, options ?? new());

    /// <summary>Creates a single regression tree, as a baseline.</summary>
    public static IEstimator<ITransformer> DecisionTree(this Trainers catalog, DecisionTreeOptions? options = null) =>
        Create(catalog, options ?? new());

    /// <summary>Creates gradient-boosted trees that minimise the squared error, by LightGBM or FastTree.</summary>
    public static IEstimator<ITransformer> BoostedTrees(this Trainers catalog, BoostedTreesOptions? options = null) =>
        Create(catalog, options ?? new());

    /// <summary>Creates the mean of several regression trainers' predictions. They may be NeuroML's or stock ones.</summary>
    public static IEstimator<ITransformer> Voting(this Trainers catalog, params IReadOnlyList<IEstimator<ITransformer>> members) =>
        catalog.Voting([.. members.Select(member => (member, 1.0))]);

    /// <summary>Creates a weighted mean of several regression trainers' predictions. Each weight is at least 0.</summary>
    public static IEstimator<ITransformer> Voting(
        this Trainers catalog,
        params IReadOnlyList<(IEstimator<ITransformer> Trainer, double Weight)> members
    ) => new StageEstimator(VotingStage.Of(members), Workspace.Of(catalog));

    internal static StageEstimator Create(Trainers catalog, TrainerOptions options) =>
        new(TaskConversion.Require(options, PredictionTask.Regression), Workspace.Of(catalog));
}
