using Trainers = Microsoft.ML.MulticlassClassificationCatalog.MulticlassClassificationTrainers;

namespace NeuroML;

/// <summary>Adds NeuroML's stages, loaders and trainers to the catalogs of an <see cref="MLContext"/>.</summary>
public static class MLContextExtensions
{
    /// <summary>Returns the catalog of EEG stages.</summary>
    public static EegCatalog Eeg(this TransformsCatalog catalog) => new(Workspace.Of(catalog));

    /// <summary>Sets how this context uses threads, memory and disk, and empties its cache in memory.</summary>
    public static void ConfigureEeg(this MLContext ml, EegSettings settings) => Workspace.Of(ml).Configure(settings);

    /// <summary>Returns how many threads NeuroML uses in this context, within its settings and any <see cref="WorkLimits"/>.</summary>
    public static int EegThreadCount(this MLContext ml) => Workspace.Of(ml).Compute.ThreadCount;

    /// <summary>Returns how many results this context has found in its cache on disk, and how many it has had to compute.</summary>
    public static (int Found, int Computed) EegCacheUse(this MLContext ml) =>
        (Workspace.Of(ml).Cache.Found, Workspace.Of(ml).Cache.Computed);

    /// <summary>
    /// Loads a cohort as one row for each recording, with the columns of <see cref="EegInput"/>, <c>File</c>, and the metadata as text.
    /// The cohort's warnings go to <see cref="MLContext.Log"/>.
    /// </summary>
    /// <param name="catalog">The catalog <c>ml.Data</c>.</param>
    /// <param name="path">A table, a BIDS folder, or a folder with one sub-folder for each class.</param>
    /// <param name="labelColumn">The column that holds the classes. The default is <c>label</c>.</param>
    public static IDataView LoadEegCohort(this DataOperationsCatalog catalog, string path, string? labelColumn = null) =>
        catalog.LoadEegCohort(Workspace.Of(catalog).Compute.Run(() => Cohort.Load(path, new CohortOptions { LabelColumn = labelColumn })));

    /// <summary>Presents a cohort that is already loaded as one row for each recording.</summary>
    public static IDataView LoadEegCohort(this DataOperationsCatalog catalog, Cohort cohort)
    {
        foreach (string warning in cohort.Warnings.Concat(cohort.SkippedNotes))
        {
            Workspace.Of(catalog).Warn(warning);
        }

        return CohortView.Of(cohort);
    }

    /// <summary>Creates a trainer of extremely randomised trees, for any table.</summary>
    public static IEstimator<ITransformer> ExtraTrees(this Trainers catalog, ExtraTreesOptions? options = null) =>
        Estimator(catalog, options ?? new());

    /// <summary>Creates a trainer of a random forest with real class probabilities, for any table.</summary>
    public static IEstimator<ITransformer> RandomForest(this Trainers catalog, RandomForestOptions? options = null) =>
        Estimator(catalog, options ?? new());

    /// <summary>Creates a trainer of a single decision tree, as a baseline for any table.</summary>
    public static IEstimator<ITransformer> DecisionTree(this Trainers catalog, DecisionTreeOptions? options = null) =>
        Estimator(catalog, options ?? new());

    /// <summary>Creates a trainer of gradient-boosted trees by LightGBM or FastTree, for any table.</summary>
    public static IEstimator<ITransformer> BoostedTrees(this Trainers catalog, BoostedTreesOptions? options = null) =>
        Estimator(catalog, options ?? new());

    /// <summary>Creates a trainer of logistic regression, whose penalty is chosen by inner subject-wise folds, for any table.</summary>
    public static IEstimator<ITransformer> Logistic(this Trainers catalog, LogisticOptions? options = null) =>
        Estimator(catalog, options ?? new());

    /// <summary>Creates a trainer of one ridge fit on several views of the features, for any table. It has nothing to tune.</summary>
    public static IEstimator<ITransformer> Fusion(this Trainers catalog, FusionOptions? options = null) =>
        Estimator(catalog, options ?? new());

    /// <summary>
    /// Averages several classifiers' probabilities. Scores that are not probabilities go through a softmax first.
    /// </summary>
    public static IEstimator<ITransformer> Voting(this Trainers catalog, params IReadOnlyList<IEstimator<ITransformer>> members) =>
        catalog.Voting([.. members.Select(member => (member, 1.0))]);

    /// <summary>Averages several multiclass trainers' probabilities, with a weight of at least 0 for each.</summary>
    public static IEstimator<ITransformer> Voting(
        this Trainers catalog,
        params IReadOnlyList<(IEstimator<ITransformer> Trainer, double Weight)> members
    ) => Estimator(catalog, VotingStage.Of(members));

    /// <summary>Combines trainers of <c>Features</c> and <c>Label</c> by weights that it learns on validation subjects.</summary>
    public static IEstimator<ITransformer> Consensus(
        this Trainers catalog,
        IReadOnlyList<IEstimator<ITransformer>> members,
        ConsensusOptions? options = null
    ) => Estimator(catalog, (options ?? new()) with { Members = [.. members.Select(member => new ForeignStage(member))] });

    /// <summary>
    /// Evens out the classes of <c>Label</c> with rows drawn between neighbours in <c>Features</c>, and then fits the trainer, which alone
    /// is saved.
    /// </summary>
    public static IEstimator<ITransformer> Smote(this Trainers catalog, IEstimator<ITransformer> trainer, int neighbours = 3) =>
        Estimator(catalog, new SmoteStage { Inner = new ForeignStage(trainer), Neighbours = neighbours });

    private static StageEstimator Estimator(Trainers catalog, Stage stage) => new(stage, Workspace.Of(catalog));
}
