using NeuroML.Signal;

namespace NeuroML;

/// <summary>
/// The EEG stages, from <c>ml.Transforms.Eeg()</c>. A pipeline begins with <see cref="Conform"/>. docs/stages.md describes each.
/// </summary>
public sealed partial class EegCatalog
{
    private readonly Workspace _workspace;

    internal EegCatalog(Workspace workspace) => _workspace = workspace;

    /// <summary>
    /// Stores the training data's channels and rate, and brings any recording to them: names, order, rate and missing channels.
    /// </summary>
    /// <param name="channels">The channels to use. Null takes those of the cohort.</param>
    /// <param name="sampleRate">The sample rate in Hz. Null takes that of the cohort.</param>
    /// <param name="maxMissing">The largest share of the channels that may be interpolated, from 0 to 1.</param>
    /// <param name="marginSeconds">What is read on either side of a span, for filters to settle in. Up to 600; null for 10.</param>
    public IEstimator<ITransformer> Conform(
        IReadOnlyList<string>? channels = null,
        double? sampleRate = null,
        double maxMissing = 0.5,
        double? marginSeconds = null
    ) =>
        Stage(
            new ConformStage
            {
                Channels = channels,
                SampleRate = sampleRate,
                MaxMissing = maxMissing,
                MarginSeconds = marginSeconds,
            }
        );

    /// <summary>
    /// Keeps these channels, in this order. To spare later recordings the others altogether, name them in <see cref="Conform"/> instead.
    /// </summary>
    public IEstimator<ITransformer> SelectChannels(params IReadOnlyList<string> channels) =>
        Stage(new SelectChannelsStage { Keep = channels });

    /// <summary>Leaves these channels out.</summary>
    public IEstimator<ITransformer> DropChannels(params IReadOnlyList<string> channels) =>
        Stage(new SelectChannelsStage { Drop = channels });

    /// <summary>Changes the rate, with a filter against aliasing.</summary>
    public IEstimator<ITransformer> Resample(double sampleRate) => Stage(new ResampleStage { SampleRate = sampleRate });

    /// <summary>Keeps the frequencies between two edges, without delay.</summary>
    /// <param name="lowHz">0 for none.</param>
    /// <param name="highHz">An edge that the rate cannot carry is lowered, with a notice.</param>
    /// <param name="method">The kind of filter.</param>
    /// <param name="order">The order of a Butterworth filter, from 1 to 16. Null gives 4.</param>
    public IEstimator<ITransformer> BandPass(
        double lowHz = 0.5,
        double highHz = 50,
        FilterMethod method = FilterMethod.Butterworth,
        int? order = null
    ) =>
        Stage(
            new BandPassStage
            {
                LowHz = lowHz,
                HighHz = highHz,
                Method = method,
                Order = order,
            }
        );

    /// <summary>Filters as <see cref="BandPass"/> does, with a low edge alone.</summary>
    public IEstimator<ITransformer> HighPass(double lowHz = 0.5, FilterMethod method = FilterMethod.Butterworth, int? order = null) =>
        Stage(
            new HighPassStage
            {
                LowHz = lowHz,
                Method = method,
                Order = order,
            }
        );

    /// <summary>Filters as <see cref="BandPass"/> does, with a high edge alone.</summary>
    public IEstimator<ITransformer> LowPass(double highHz = 50, FilterMethod method = FilterMethod.Butterworth, int? order = null) =>
        Stage(
            new LowPassStage
            {
                HighHz = highHz,
                Method = method,
                Order = order,
            }
        );

    /// <summary>Removes mains noise. Put it before a band-pass, which could hide the line that it looks for.</summary>
    /// <param name="hz">The mains frequency. Null takes 50 or 60, whichever each recording shows.</param>
    /// <param name="quality">The frequency divided by the notch's width.</param>
    public IEstimator<ITransformer> Notch(double? hz = null, double quality = 30) => Stage(new NotchStage { Hz = hz, Quality = quality });

    /// <summary>Subtracts the mean of all channels. It is skipped for bipolar montages, and for one or two channels.</summary>
    public IEstimator<ITransformer> AverageReference() => Stage(new AverageReferenceStage());

    /// <summary>
    /// Subtracts <c>average</c>, <c>median</c>, <c>linked-ears</c>, or the mean of the named channels. Ears and named channels are then
    /// dropped.
    /// </summary>
    public IEstimator<ITransformer> Reference(params IReadOnlyList<string> to) => Stage(new ReferenceStage { To = to });

    /// <summary>Keeps one part of each recording.</summary>
    /// <param name="startSeconds">The recorded time to drop at the beginning.</param>
    /// <param name="seconds">The most to keep after that; null for all.</param>
    /// <param name="keepAtLeastSeconds">A recording that would be left with less loses less of its beginning.</param>
    public IEstimator<ITransformer> Crop(double startSeconds = 0, double? seconds = null, double? keepAtLeastSeconds = null) =>
        Stage(
            new CropStage
            {
                StartSeconds = startSeconds,
                Seconds = seconds,
                KeepAtLeastSeconds = keepAtLeastSeconds,
            }
        );

    /// <summary>Subtracts each channel's best polynomial, of an order from 0 to 5.</summary>
    public IEstimator<ITransformer> Detrend(int order = 1) => Stage(new DetrendStage { Order = order });

    /// <summary>Finds flat, noisy and uncorrelated channels, and interpolates them. Put it before a reference.</summary>
    /// <param name="deviations">How many robust standard deviations above the other channels a noisy one lies.</param>
    /// <param name="minCorrelation">What a channel must reach with one of its six nearest.</param>
    /// <param name="maxBad">A recording with a larger share of bad channels gets no answer.</param>
    /// <param name="channels">Channels that are known to be bad, and are always interpolated.</param>
    /// <param name="find">Whether to look for others.</param>
    public IEstimator<ITransformer> RepairChannels(
        double deviations = 5,
        double minCorrelation = 0.3,
        double maxBad = 0.34,
        IReadOnlyList<string>? channels = null,
        bool find = true
    ) =>
        Stage(
            new RepairChannelsStage
            {
                Deviations = deviations,
                MinCorrelation = minCorrelation,
                MaxBad = maxBad,
                Channels = channels,
                Find = find,
            }
        );

    /// <summary>Unmixes each recording into independent components, labels them, and takes the artifacts out.</summary>
    /// <param name="policy">What is taken out.</param>
    /// <param name="method">The solver.</param>
    /// <param name="confidence">How sure a label must be, from 0.5 to 1; null for 0.7 for an artifact and 0.5 for brain.</param>
    /// <param name="components">The most components; null for as many as the rank and the length allow.</param>
    /// <param name="seed">Draws the starting point.</param>
    /// <param name="eachEpoch">Whether to unmix each epoch apart.</param>
    /// <param name="exclude">Components to remove whole, from 0, in place of the policy's choice. They hold for one recording only.</param>
    public IEstimator<ITransformer> Ica(
        IcaPolicy policy = IcaPolicy.RemoveArtifacts,
        IcaMethod method = IcaMethod.Infomax,
        double? confidence = null,
        int? components = null,
        int seed = 0,
        bool eachEpoch = false,
        IReadOnlyList<int>? exclude = null
    ) =>
        Stage(
            new IcaStage
            {
                Policy = policy,
                Method = method,
                Confidence = confidence,
                Components = components,
                Seed = seed,
                EachEpoch = eachEpoch,
                Exclude = exclude,
            }
        );

    /// <summary>
    /// Replaces the channels by differences such as <c>Fp1-F7</c>: those of the longitudinal montage, unless <paramref name="pairs"/> names
    /// some.
    /// </summary>
    public IEstimator<ITransformer> Bipolar(params IReadOnlyList<string> pairs) =>
        Stage(new BipolarStage { Pairs = pairs.Count == 0 ? null : pairs });

    /// <summary>Cuts each continuous stretch into epochs, which stay inside their row.</summary>
    /// <param name="seconds">The length of an epoch.</param>
    /// <param name="overlap">The share of an epoch that the next one repeats, from 0 to 0.95.</param>
    public IEstimator<ITransformer> Epoch(double seconds = 5, double overlap = 0) =>
        Stage(new CutEpochsStage { Seconds = seconds, Overlap = overlap });

    /// <summary>Drops epochs with a flat stretch, too high an amplitude, a jump, or too much power at high frequencies.</summary>
    /// <param name="maxMicrovolts">A fixed limit of amplitude; null lets each recording set its own.</param>
    /// <param name="deviations">How many robust standard deviations above its median a recording's own limits lie; null for 4.</param>
    /// <param name="rules">The reasons to look for; null for all.</param>
    /// <param name="maxJump">A fixed limit in µV/ms.</param>
    /// <param name="maxHighFrequency">A fixed limit in µV RMS.</param>
    /// <param name="highFrequencyFromHz">
    /// The frequency at which high-frequency noise begins. Null takes 80, or a third of the rate if that is lower.
    /// </param>
    /// <param name="flatSeconds">The length of a flat stretch. Null takes 2, or the epoch if that is shorter.</param>
    public IEstimator<ITransformer> RejectEpochs(
        double? maxMicrovolts = null,
        double? deviations = null,
        IReadOnlyList<RejectionRule>? rules = null,
        double? maxJump = null,
        double? maxHighFrequency = null,
        double? highFrequencyFromHz = null,
        double? flatSeconds = null
    ) =>
        Stage(
            new RejectEpochsStage
            {
                MaxMicrovolts = maxMicrovolts,
                Deviations = deviations,
                Rules = rules ?? new RejectEpochsStage().Rules,
                MaxJump = maxJump,
                MaxHighFrequency = maxHighFrequency,
                HighFrequencyFromHz = highFrequencyFromHz,
                FlatSeconds = flatSeconds,
            }
        );

    /// <summary>
    /// For ready-made features, in place of all stages from <see cref="Conform"/> to here. It stores their names, and finds them by name
    /// later.
    /// </summary>
    /// <param name="keep">The features to keep. Null keeps all. A <c>*</c> stands for any characters.</param>
    /// <param name="drop">The features to leave out.</param>
    public IEstimator<ITransformer> Columns(IReadOnlyList<string>? keep = null, IReadOnlyList<string>? drop = null) =>
        Stage(new ColumnsStage { Keep = keep, Drop = drop });

    /// <summary>
    /// Makes one <c>Features</c> vector of each row's epochs, for any stock estimator: the median, unless <paramref name="methods"/> says
    /// otherwise.
    /// </summary>
    public IEstimator<ITransformer> Pool(params IReadOnlyList<PoolMethod> methods) =>
        Stage(methods.Count == 0 ? new PoolStage() : new PoolStage { Methods = methods });

    /// <summary>
    /// Fits any estimator on single epochs, and averages its scores over each row. It gives the columns of <see cref="EegPrediction"/>,
    /// or for a regression those of <see cref="EegValuePrediction"/>.
    /// </summary>
    /// <param name="estimator">
    /// It ends in a multiclass, binary or regression trainer. It sees <c>Features</c>, <c>Subject</c>, any <c>Weight</c>, and
    /// <c>Label</c> as the key, the flag or the number that it needs.
    /// </param>
    /// <param name="labelColumnName">The column of the rows' labels.</param>
    public IEstimator<ITransformer> PerEpoch(IEstimator<ITransformer> estimator, string labelColumnName = ColumnNames.Label) =>
        Stage(new PerEpochStage { Inner = new ForeignStage(estimator), LabelColumn = labelColumnName });

    /// <summary>
    /// After <see cref="Pool"/> and a trainer: gives the columns of <see cref="EegPrediction"/>, and no scores for a row that could not be
    /// scored.
    /// </summary>
    public IEstimator<ITransformer> Answer() => Stage(new AnswerStage());

    /// <summary>Corrects an estimator's probabilities, and sets thresholds, by fitting it on inner subject-wise folds too.</summary>
    /// <param name="estimator">
    /// All the stages that learn, ending in a classifier, <see cref="PerEpoch"/> or <see cref="Answer"/>.
    /// </param>
    /// <param name="options">The correction and the thresholds. Null fits a temperature alone.</param>
    public IEstimator<ITransformer> Calibrate(IEstimator<ITransformer> estimator, CalibrationOptions? options = null) =>
        Stage((options ?? new()) with { Inner = new ForeignStage(estimator) });

    /// <summary>Adds <c>ScoreLow</c> and <c>ScoreHigh</c> to a regression, from its errors in inner subject-wise folds.</summary>
    /// <param name="estimator">
    /// All the stages that learn, ending in a regression trainer, <see cref="PerEpoch"/> or <see cref="Answer"/>.
    /// </param>
    /// <param name="coverage">The share of new subjects whose true value should lie between the limits.</param>
    /// <param name="folds">The number of inner folds, from 2 to 20.</param>
    public IEstimator<ITransformer> Interval(IEstimator<ITransformer> estimator, double coverage = 0.9, int folds = 5) =>
        Stage(
            new IntervalStage
            {
                Inner = new ForeignStage(estimator),
                Coverage = coverage,
                Folds = folds,
            }
        );

    /// <summary>Makes an estimator of any stage, such as one of your own.</summary>
    public IEstimator<ITransformer> Stage(Stage stage) => new StageEstimator(stage, _workspace);
}
