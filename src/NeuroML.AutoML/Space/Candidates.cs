namespace NeuroML.AutoML;

/// <summary>
/// Makes a space's pipelines for one cohort, and models their cost. The search steers by that and never by the clock, so that a seed
/// repeats it.
/// </summary>
/// <remarks>The constants are rough seconds of one core. Only their ratios matter.</remarks>
internal sealed class Candidates(SearchSpace space, Cohort cohort)
{
    private const double Overhead = 0.03;

    private readonly Dictionary<string, Candidate> _known = [];
    private readonly double _seconds = cohort.Entries.Sum(entry => entry.Seconds ?? 0);

    public IReadOnlyList<Family> Families => space.Families;

    public Candidate At(Family family, int[] point)
    {
        string name = $"{family.Name} {string.Join(' ', point)}";
        return _known.GetValueOrDefault(name) ?? (_known[name] = Create(family, point));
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

    private static double Fit(Stage trainer, double rows, double width) =>
        trainer switch
        {
            ForestOptions forest => 1e-8
                * forest.Trees
                * rows
                * Math.Log2(2 + (rows / forest.MinLeaf))
                * (forest.FeatureShare * width ?? Math.Sqrt(width)),
            BoostedTreesOptions boosted => 5e-9 * boosted.Rounds * boosted.MaxDepth * boosted.FeatureShare * rows * width,
            LogisticOptions logistic => 3e-7
                * rows
                * width
                * (logistic.Penalties.Count == 1 ? 1 : logistic.Penalties.Count * logistic.Folds),
            VotingStage voting => voting.Members.Sum(member => Fit(member, rows, width)),
            ConsensusOptions consensus => consensus.Members.Sum(member => Fit(member, rows, width)),
            TrainerOptions other => other.Cost(rows, width),
            _ => 0,
        };

    // A journal outlasts a release, so a stage whose results have changed must not find its earlier fits.
    private static string Hash(Pipeline pipeline) =>
        RowKeys.Serialize(
            RowKeys.Of(
                [
                    .. pipeline
                        .Signal.Concat(pipeline.Features)
                        .Concat(pipeline.Model)
                        .Select(stage => (float)StageDescriptor.Of(stage).Version),
                ],
                pipeline.ToYaml()
            )
        );

    private Candidate Create(Family family, int[] point)
    {
        Pipeline pipeline;
        try
        {
            pipeline = family.Create(point).For(cohort);
        }
        catch (InvalidYamlException)
        {
            return new Candidate(family, point, null, "", "", 0, 0);
        }

        Stage[] once = [.. pipeline.Features.TakeWhile(stage => stage is StatelessStage)];
        double samples = _seconds * cohort.SampleRate * cohort.Channels.Count;
        double epochs = pipeline.Signal.OfType<ExcerptsStage>().FirstOrDefault() is { } excerpts
            ? cohort.Entries.Count * excerpts.Count
            : Math.Max(cohort.Entries.Count, _seconds / pipeline.Signal.OfType<CutEpochsStage>().FirstOrDefault()?.Seconds ?? 0);
        double width = Math.Max(cohort.FeatureNames.Count, cohort.Channels.Count * once.Sum(FeaturesOfChannel));
        double learning = pipeline
            .Features.Skip(once.Length)
            .Sum(stage =>
                stage switch
                {
                    MiniRocketStage rocket => 5e-11 * samples * rocket.Features,
                    TangentSpaceStage => 3e-7 * epochs * Math.Pow(cohort.Channels.Count, 3),
                    _ => 5e-8 * epochs * width,
                }
            );
        double rows = pipeline.Model.Any(stage => stage is PoolStage) ? cohort.Entries.Count : epochs;
        return new Candidate(
            family,
            point,
            pipeline,
            Hash(pipeline),
            Hash(pipeline.With(once, [])),
            1e-9 * samples * pipeline.Signal.Concat(once).Sum(NanosecondsEachSample),
            Overhead + learning + pipeline.Model.Sum(stage => Fit(stage, rows, width))
        );
    }
}
