namespace NeuroML.AutoML;

/// <summary>
/// Estimates what a pipeline costs on one cohort. A search steers by this and never by the clock, so that a seed repeats it.
/// </summary>
/// <remarks>The results are rough seconds of one core, and the constants come from timing each stage. Only their ratios matter.</remarks>
internal sealed class CostModel(Cohort cohort)
{
    private const double SecondsOfAnyFit = 0.03;

    private readonly double _recordedSeconds = cohort.Entries.Sum(entry => entry.Seconds ?? 0);

    private double Samples => _recordedSeconds * cohort.SampleRate * cohort.Channels.Count;

    /// <summary>Returns the first feature stages, as far as they learn nothing. They run once for all fits.</summary>
    public static Stage[] StatelessFeatures(Pipeline pipeline) => [.. pipeline.Features.TakeWhile(stage => stage is StatelessStage)];

    /// <summary>Returns the cost of the stages that run once.</summary>
    public double OfFeatures(Pipeline pipeline) =>
        1e-9 * Samples * pipeline.Signal.Concat(StatelessFeatures(pipeline)).Sum(NanosecondsEachSample);

    /// <summary>Returns the cost of one fit.</summary>
    public double OfFit(Pipeline pipeline)
    {
        Stage[] stateless = StatelessFeatures(pipeline);
        double epochs = CountEpochs(pipeline);
        double width = Math.Max(cohort.FeatureNames.Count, cohort.Channels.Count * stateless.Sum(FeaturesOfChannel));
        double learnedFeatures = pipeline.Features.Skip(stateless.Length).Sum(stage => OfLearnedFeatures(stage, epochs, width));
        double rows = pipeline.Model.Any(stage => stage is PoolStage) ? cohort.Entries.Count : epochs;
        return SecondsOfAnyFit + learnedFeatures + pipeline.Model.Sum(stage => OfTrainer(stage, rows, width));
    }

    private static double FeaturesOfChannel(Stage stage) => stage is FourierViewStage ? 50 : 10;

    private static double NanosecondsEachSample(Stage stage) =>
        stage switch
        {
            IcaStage => 1500,
            ViewStage view => view.Features.Sum(NanosecondsEachSample),
            HilbertHuangStage => 700,
            EntropyStage entropy => 40.0 * entropy.Measures.Count * Math.Sqrt(entropy.Scales.Count),
            ComplexityStage or CovarianceStage or WaveletBaseStage or ConnectivityStage => 60,
            _ => 10,
        };

    private static double OfTrainer(Stage trainer, double rows, double width) =>
        trainer switch
        {
            ForestOptions forest => OfForest(forest, rows, width),
            BoostedTreesOptions boosted => 5e-9 * boosted.Rounds * boosted.MaxDepth * boosted.FeatureShare * rows * width,
            LogisticOptions { Penalties.Count: 1 } => 3e-7 * rows * width,
            LogisticOptions logistic => 3e-7 * rows * width * (logistic.Penalties.Count * logistic.Folds),
            VotingStage voting => voting.Members.Sum(member => OfTrainer(member, rows, width)),
            ConsensusOptions consensus => consensus.Members.Sum(member => OfTrainer(member, rows, width)),
            TrainerOptions other => other.Cost(rows, width),
            _ => 0,
        };

    private static double OfForest(ForestOptions forest, double rows, double width)
    {
        double depth = Math.Log2(2 + (rows / forest.MinLeaf));
        double featuresEachSplit = forest.FeatureShare * width ?? Math.Sqrt(width);
        return 1e-8 * forest.Trees * rows * depth * featuresEachSplit;
    }

    private double OfLearnedFeatures(Stage stage, double epochs, double width) =>
        stage switch
        {
            MiniRocketStage rocket => 5e-11 * Samples * rocket.Features,
            TangentSpaceStage => 3e-7 * epochs * Math.Pow(cohort.Channels.Count, 3),
            _ => 5e-8 * epochs * width,
        };

    private double CountEpochs(Pipeline pipeline)
    {
        if (pipeline.Signal.OfType<ExcerptsStage>().FirstOrDefault() is { } excerpts)
        {
            return cohort.Entries.Count * excerpts.Count;
        }

        double? epochSeconds = pipeline.Signal.OfType<CutEpochsStage>().FirstOrDefault()?.Seconds;
        return Math.Max(cohort.Entries.Count, _recordedSeconds / epochSeconds ?? 0);
    }
}
