namespace NeuroML;

/// <summary>A recipe from raw recording to answer, as a pipeline file or a preset gives it.</summary>
public sealed class Pipeline
{
    internal const int FormatVersion = 1;
    internal const string Default = "voting";

    private const string PresetPrefix = "presets/";
    private const int MaxBytes = 1 << 20;

    internal Pipeline(string name, IReadOnlyList<Stage> signal, IReadOnlyList<Stage> features, IReadOnlyList<Stage> model, int? seed) =>
        (Name, Signal, Features, Model, Seed) = (name, signal, features, model, seed);

    /// <summary>The names of the built-in pipelines.</summary>
    public static IReadOnlyList<string> Presets { get; } =
    [
        .. typeof(Pipeline)
            .Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(PresetPrefix, StringComparison.Ordinal))
            .Select(name => name[PresetPrefix.Length..])
            .Order(StringComparer.Ordinal),
    ];

    /// <summary>The preset's name or the file's path.</summary>
    public string Name { get; }

    /// <summary>The seed that the file states, if it does. Give it to the <see cref="MLContext"/> to rebuild the same model.</summary>
    public int? Seed { get; }

    internal IReadOnlyList<Stage> Signal { get; }

    internal IReadOnlyList<Stage> Features { get; }

    internal IReadOnlyList<Stage> Model { get; }

    internal Stage? Trainer => Model.LastOrDefault(stage => stage is not (CalibrationOptions or ThresholdStage));

    /// <summary>
    /// Of an ensemble. Its own signal and feature stages are then those of one member, for the tables that need just one.
    /// </summary>
    internal IReadOnlyList<EnsembleMember> Members { get; private init; } = [];

    /// <summary>Applied to the mean of the members.</summary>
    internal MeanCorrection Correction { get; private init; } = new();

    /// <summary>The hash of the cohort on which a search chose it.</summary>
    internal string? ChosenOn { get; private init; }

    /// <summary>The metadata that it reads.</summary>
    internal IEnumerable<string> Metadata =>
        Features.OfType<LearnedStage>().SelectMany(stage => stage.Metadata).Union(Members.SelectMany(member => member.Pipeline.Metadata));

    /// <summary>Loads a preset by its name, or a file by its path.</summary>
    /// <exception cref="InvalidInputException">There is none, or it has a fault. The message gives the line.</exception>
    public static Pipeline Load(string presetOrPath) =>
        Parse(Text(presetOrPath), Presets.Contains(Yaml.Normalize(presetOrPath)) ? Yaml.Normalize(presetOrPath) : presetOrPath);

    /// <summary>Reads a pipeline from its text.</summary>
    /// <param name="yaml">As in a pipeline file.</param>
    /// <param name="name">What messages call it.</param>
    public static Pipeline Parse(string yaml, string name = "pipeline") =>
        Guarded(yaml, name, text => PipelineFile.Read(Yaml.Parse(text), name));

    /// <summary>The JSON Schema of pipeline files, with every registered stage.</summary>
    public static string JsonSchema()
    {
        DeepStages.TryRegister();
        return PipelineSchema.Write();
    }

    /// <summary>The pipeline as a file, with its defaults written out.</summary>
    /// <param name="seed">A seed to record in place of <see cref="Seed"/>.</param>
    public string ToYaml(int? seed = null) => PipelineFile.Write(this, seed ?? Seed);

    /// <summary>Conforming and the signal stages.</summary>
    public IEstimator<ITransformer> CreateSignalEstimator(MLContext ml) => Chain(ml, SignalStages());

    /// <summary>Conforming, the signal stages and the feature stages.</summary>
    public IEstimator<ITransformer> CreateFeatureEstimator(MLContext ml) => Chain(ml, UpToFeatures());

    /// <summary>
    /// The whole pipeline. Its model gives the columns of <see cref="EegPrediction"/>, and <c>PredictedLabel</c> as text.
    /// </summary>
    public IEstimator<ITransformer> CreateEstimator(MLContext ml) =>
        Chain(ml, AllStages(ml)).Append(ml.Transforms.Conversion.MapKeyToValue(ColumnNames.PredictedLabel));

    internal static Pipeline OfEnsemble(
        string name,
        IReadOnlyList<EnsembleMember> members,
        MeanCorrection correction,
        IReadOnlyList<Stage> calibration,
        int? seed,
        string? chosenOn
    )
    {
        Pipeline lead = members.OrderByDescending(member => member.Pipeline.Signal.Any(stage => stage is CutEpochsStage)).First().Pipeline;
        return new(name, lead.Signal, lead.Features, calibration, seed)
        {
            Members = members,
            Correction = correction,
            ChosenOn = chosenOn,
        };
    }

    /// <summary>The text of a preset or a file.</summary>
    internal static string Text(string presetOrPath)
    {
        if (Presets.Contains(Yaml.Normalize(presetOrPath)))
        {
            using StreamReader preset = new(typeof(Pipeline).Assembly.GetManifestResourceStream(PresetPrefix + Yaml.Normalize(presetOrPath))!);
            return preset.ReadToEnd();
        }

        return Path.Exists(presetOrPath) || presetOrPath.AsSpan().ContainsAny('.', '/', '\\')
            ? InputFile.Read(presetOrPath, () => TextDecoding.Decode(InputFile.ReadAll(presetOrPath, MaxBytes, "a pipeline file")).Text)
            : throw new InvalidInputException(
                $"{Quoted(presetOrPath)} is neither a preset nor a file. "
                    + $"Did you mean `{Nearest(presetOrPath, Presets)}`? The presets are: {Listed(Presets)}."
            );
    }

    /// <summary>Reads YAML, and puts its name and the line before any fault.</summary>
    internal static T Guarded<T>(string yaml, string name, Func<string, T> read)
    {
        try
        {
            // Text that was copied from a web page has no-break spaces.
            return read(yaml.Replace('\u00A0', ' '));
        }
        catch (InvalidYamlException fault)
        {
            throw new InvalidInputException(Say($"{name}{(fault.Line > 0 ? Say($", line {fault.Line}") : "")}: {fault.Message}"), fault);
        }
    }

    /// <summary>
    /// The pipeline as it applies to a cohort. A table of ready-made features takes the place of all stages that need a signal.
    /// </summary>
    internal Pipeline For(Cohort cohort) =>
        cohort.FeatureNames.Count == 0 || Features is [ColumnsStage, ..] ? this
        : Members.Count > 0
            ? OfEnsemble(
                Name,
                [.. Members.Select(member => member with { Pipeline = member.Pipeline.For(cohort) })],
                Correction,
                Model,
                Seed,
                ChosenOn
            )
        : new(
            Name,
            [],
            [new ColumnsStage(), .. Features.Where(stage => stage is ScaleStage or SelectFeaturesStage or CcaStage)],
            [.. Model.Where(stage => stage is not AugmentOptions)],
            Seed
        );

    /// <summary>The first stages, as far as they learn nothing.</summary>
    internal IEstimator<ITransformer> CreateStatelessEstimator(MLContext ml) =>
        Chain(ml, UpToFeatures().TakeWhile(stage => stage is StatelessStage));

    /// <summary>
    /// The whole pipeline in two parts, for fitting it many times: the first stages, which learn nothing, and the others. It gives
    /// <c>Score</c> and <c>PredictedLabel</c>, and after <c>pool</c> it leaves out the check for unfamiliar recordings.
    /// </summary>
    internal (IEstimator<ITransformer> Stateless, IEstimator<ITransformer> Learning) CreateEstimatorInParts(MLContext ml)
    {
        Stage[] all = [.. AllStages(ml).Where(stage => stage is not AnswerStage)];
        int stateless = all.TakeWhile(stage => stage is StatelessStage).Count();
        return (Chain(ml, all[..stateless]), Chain(ml, all[stateless..]));
    }

    /// <summary>The same signal stages, with other features or another model.</summary>
    internal Pipeline With(IReadOnlyList<Stage>? features = null, IReadOnlyList<Stage>? model = null) =>
        new(Name, Signal, features ?? Features, model ?? Model, Seed);

    /// <summary>
    /// What the baselines and the audit's split by epoch learn from. Fusion's views are too many for a plain model and come in one epoch,
    /// so the epochs and features of <c>linear</c> take their place, after the same cleaning.
    /// </summary>
    internal Pipeline WithPlainFeatures()
    {
        if (!Signal.Any(stage => stage is WholeRecordingStage) && !Features.Any(stage => stage is FourierViewStage))
        {
            return this;
        }

        Pipeline linear = Load("linear");
        return new(Name, [.. Signal.Where(stage => stage is not EpochStage), new CutEpochsStage()], linear.Features, Model, Seed);
    }

    private static EstimatorChain<ITransformer> Chain(MLContext ml, IEnumerable<Stage> stages) =>
        stages.Aggregate(new EstimatorChain<ITransformer>(), (chain, stage) => chain.Append(new StageEstimator(stage, Workspace.Of(ml))));

    private Stage[] SignalStages()
    {
        (ConformStage conform, Stage[] rest) = Signal is [ConformStage own, ..] ? (own, Signal.Skip(1).ToArray()) : (new(), [.. Signal]);
        double needed = rest.OfType<SignalStage>().Select(stage => stage.MarginSeconds).Max() ?? 0;
        conform = conform with { MarginSeconds = conform.MarginSeconds ?? Math.Min(ConformStage.MostMarginSeconds, Math.Ceiling(needed)) };
        return rest is [SelectChannelsStage selection, .. var later]
            ? [conform with { Selection = selection }, .. later]
            : [conform, .. rest];
    }

    // A wrapper takes in all that learns. The stages before it stay in the chain, where their results are shared.
    private Stage[] AllStages(MLContext ml)
    {
        Stage[] all = [.. UpToFeatures()];
        Stage[] first =
            Members.Count > 0 ? []
            : Features is [ColumnsStage, ..] ? all[..1]
            : all[..^Features.Count];
        Stage[] rest =
            Members.Count == 0
                ? [.. all[first.Length..], .. ModelStages()]
                :
                [
                    new EnsembleStage
                    {
                        Members = [.. Members.Select(member => new ForeignStage(Chain(ml, member.Pipeline.AllStages(ml))))],
                        Weights = [.. Members.Select(member => member.Weight)],
                        Temperatures = [.. Members.Select(member => member.Temperature), Correction.Temperature],
                        Rebalance = Correction.Rebalance,
                    },
                ];
        rest = Model is [AugmentOptions augment, ..] ? [augment with { Inner = new ForeignStage(Chain(ml, rest)) }] : rest;
        return
        [
            .. first,
            .. Model is [.., CalibrationOptions calibration] ? [calibration with { Inner = new ForeignStage(Chain(ml, rest)) }] : rest,
        ];
    }

    private Stage[] ModelStages()
    {
        Stage trainer = Trainer
            ?? throw new InvalidInputException(
                $"{Name}: it has no `model`, so it can give features but cannot be trained. Add one, such as `model: voting`."
            );
        trainer = Model is [.., ThresholdStage thresholds] ? thresholds with { Inner = trainer } : trainer;
        trainer = Model.OfType<SmoteStage>().FirstOrDefault() is { } smote ? smote with { Inner = trainer } : trainer;
        return Model.OfType<PoolStage>().FirstOrDefault() is { } pool
            ? [pool, trainer, new AnswerStage()]
            : [new PerEpochStage { Inner = trainer }];
    }

    private IEnumerable<Stage> UpToFeatures() =>
        Features switch
        {
            [] => throw new InvalidInputException($"{Name}: it lists no `features`. Add some, such as `features: [band-power]`."),
            [ColumnsStage, ..] => Features,
            _ => SignalStages().Concat(Features),
        };
}
