using System.Numerics;
using NeuroML.Signal;

namespace NeuroML;

/// <summary>The first stage. It stores the channels and the rate of the training recordings, and brings every recording to them.</summary>
[Stage("conform", "Brings every recording to one set of channels and one rate. Pipeline files add it by themselves.", Version = 2)]
internal sealed record ConformStage : StatelessStage
{
    public const double MostMarginSeconds = 600;

    // A chain that is written in C# does not show its later stages.
    private const double UsualMarginSeconds = 10;

    [Option("channels", "The model's channels. By default, those of the cohort.", IsMain = true)]
    public IReadOnlyList<string>? Channels { get; init; }

    [Option("rate", "The model's rate in Hz. By default, that of the cohort.", Min = 1, Max = 1e6)]
    public double? SampleRate { get; init; }

    [Option("max-missing", "The largest share of the channels that may be interpolated.", Min = 0, Max = 1)]
    public double MaxMissing { get; init; } = 0.5;

    [Option("positions", "Electrode places that replace the standard ones.")]
    public IReadOnlyList<ElectrodePosition>? Positions { get; init; }

    [Option(
        "margin",
        "The seconds that are read on either side of a span, for the filters to settle in. By default, what the pipeline's filters need.",
        Min = 0,
        Max = MostMarginSeconds
    )]
    public double? MarginSeconds { get; init; }

    [Option("skip-bad", "`false` keeps padding, and the epochs in spans that are marked as bad. By default both are skipped.")]
    public bool? SkipsBad { get; init; }

    /// <summary>Applied to the cohort's channels while settling, so that later recordings need only the chosen ones.</summary>
    public SelectChannelsStage? Selection { get; init; }

    internal override PipelineSection? Section => PipelineSection.Signal;

    /// <summary>Whether it was fitted by the first release, which took some sensors of a sleep study for EEG.</summary>
    private bool MayNameSensors { get; init; }

    protected internal override string? FindFault() =>
        Channels is [] ? "`channels` is empty."
        : Channels?.CountBy(Spell, StringComparer.OrdinalIgnoreCase).FirstOrDefault(name => name.Value > 1).Key is { } twice
            ? $"{twice} is listed twice."
        : Positions?.FirstOrDefault(electrode => !(electrode.Position.Length() > 0)) is { } centre
            ? $"{centre.Name} lies at the centre of the head."
        : null;

    internal override Stage AsStoredAt(int version) => version < 2 ? this with { SkipsBad = false, MayNameSensors = true } : this;

    internal override SchemaShape Predict(SchemaShape input)
    {
        const string Cure =
            "Load the data with LoadEegCohort, or from EegInput objects. A table of features has no signal: begin with `columns` there.";
        input.Require(this, ColumnNames.Samples, "Single vectors", column => column.IsVectorOf(NumberDataViewType.Single), Cure);
        input.Require(this, ColumnNames.Channels, "String vectors", column => column.IsVectorOf(TextDataViewType.Instance), Cure);
        input.Require(
            this,
            ColumnNames.SampleRate,
            "Double, Single or Int32",
            column =>
                column is { Kind: SchemaShape.Column.VectorKind.Scalar, IsKey: false }
                && Type.GetTypeCode(column.ItemType.RawType) is TypeCode.Double or TypeCode.Single or TypeCode.Int32,
            Cure
        );
        return input.Find(ColumnNames.EpochFeatures) is null
            ? Column.ShapeAfter(input, SignalMapping.Columns(SignalLayout.Unknown, false))
            : throw new InvalidInputException("`conform` comes after a feature stage. Move it before them.");
    }

    internal override StatelessStage Settle(IDataView data)
    {
        SignalLayout? found = SignalLayout.Of(data.Schema, ColumnNames.Settled)
            ?? SignalLayout.Of(data.Schema)
            ?? (Channels is null || SampleRate is null ? FromRows(data) : null);
        if (Channels is null && found!.Channels.Count == 0)
        {
            throw new InvalidInputException(
                "The recordings have no EEG channel in common. Name the channels in a `conform` stage, or split the cohort."
            );
        }

        string[] channels = [.. Channels?.Select(Spell) ?? found!.Channels];
        Vector3?[] places =
        [
            .. channels.Zip(Electrodes.Locate(channels), (name, standard) =>
                Positions?.FirstOrDefault(given => Spell(given.Name).Equals(name, StringComparison.OrdinalIgnoreCase))?.Position
                ?? (found?.Channels.ToList().IndexOf(name) is >= 0 and int index ? found.Positions[index] : standard)
            ),
        ];
        SignalLayout layout = new(channels, SampleRate ?? found!.SampleRate, places);
        layout = Selection is null ? layout : layout.Pick(Selection.Choose(layout));
        return this with
        {
            Channels = layout.Channels,
            SampleRate = layout.SampleRate,
            Positions =
            [
                .. layout
                    .Channels.Zip(layout.Positions)
                    .Where(pair => pair.Second is not null)
                    .Select(pair => new ElectrodePosition(pair.First, pair.Second!.Value)),
            ],
            Selection = null,
        };
    }

    internal override Mapping Map(DataViewSchema input, Workspace workspace)
    {
        SignalLayout layout = new(
            Channels!,
            SampleRate!.Value,
            [.. Channels!.Select(name => Positions?.FirstOrDefault(known => known.Name == name)?.Position)]
        );
        Conformer conformer = new(layout, MaxMissing);

        // Only NeuroML's own views annotate their samples. Any other SignalKey might be stale, so the samples are hashed instead.
        string[] own = [.. SamplesSource.Inputs(input), ColumnNames.SignalKey];
        bool keyed =
            (SignalLayout.Of(input, ColumnNames.Settled) ?? SignalLayout.Of(input)) is not null
            && own.Select((name, i) => input.GetColumnOrNull(name)?.Index - i).All(index => index == input[ColumnNames.Samples].Index);
        string[] inputs = [.. own.SkipLast(keyed ? 0 : 1), .. RowNotes.Inputs(input)];
        return new SignalMapping(this, layout, false, row => Apply(row, conformer)).Over(inputs, Open, workspace);

        StageInput Open(DataViewRow row)
        {
            Func<RawRecording> raw = row.Once(RawRecording.Reader(row));
            return keyed
                ? new StageInput(SamplesSource.Of(row), StageInput.KeyReader(row), RowNotes.Reader(row), () => [], () => 0)
                : new StageInput(
                    new SamplesSource(row.Once(() => raw().ToRecording())),
                    () => raw().Key(),
                    RowNotes.Reader(row),
                    () => [],
                    () => 0
                );
        }
    }

    private static string Spell(string label) => Electrodes.Name([label])[0];

    private (Recording?, Epoch[]) Apply(StageRow row, Conformer conformer)
    {
        Recording input = MayNameSensors ? WithSensors(row) : row.Recording;
        (long Start, long End)[] padding = SkipsBad == false ? [] : Padding.Find(input, conformer.ChannelsReadFrom(input));
        Recording kept = padding.Length == 0 ? input : input.Without(padding)!;
        Recording output = Around(kept) is { } margins ? row.Through(margins, conformer.Apply) : conformer.Apply(row.With(kept));
        output = output.WithLeadsOf(row.Recording);

        // Resampling and interpolation would hide a rail or a flat channel, so the survey is of the recording as it came.
        SignalSummary.Record(row, conformer.ChannelsReadFrom(row.Recording));
        if (padding.Length > 0)
        {
            row.Warn($"{Padding.Describe(padding, input.Length, input.SampleRate)}. That time was cut out.");
        }

        return (SkipsBad == false ? output.MarkedBad([]) : output, EpochColumns.Whole(output));
    }

    private Recording WithSensors(StageRow row)
    {
        string[] unknown = [.. Channels!.Where(name => Electrodes.Spell(name) is null && Electrodes.Pair(name) is null)];
        if (row.Recording.AddSensors?.Invoke(unknown) is not { } wider)
        {
            return row.Recording;
        }

        row.Warn($"the model takes {Listed(wider.Channels.Except(row.Recording.Channels))} for EEG, which they are not. Train it again.");
        return wider;
    }

    // A missing value would cut the margins apart, and their ringing would bring a dead channel to life. Padding in them would ring too.
    private Margins? Around(Recording span) =>
        span.Widen?.Invoke(MarginSeconds ?? UsualMarginSeconds) is { } margins
        && double.IsFinite(Amplitude.PeakToPeak(margins.Whole.Samples.Span))
        && (SkipsBad == false || Padding.Find(margins.Whole, Enumerable.Range(0, span.Channels.Count)).Length == 0)
        && span.Channels.Select((_, c) => Amplitude.PeakToPeak(span.Channel(c)) > 0 || Amplitude.PeakToPeak(margins.Whole.Channel(c)) == 0)
            .All(alike => alike)
            ? margins
            : null;

    private static SignalLayout FromRows(IDataView data)
    {
        (IReadOnlyList<string> Channels, double Rate)[] rows =
        [
            .. data.Collect([ColumnNames.Channels, ColumnNames.SampleRate], row =>
                {
                    Func<string[]> labels = row.TextsReader(ColumnNames.Channels);
                    Func<double> rate = RawRecording.RateReader(row);
                    return new Func<(IReadOnlyList<string> Channels, double Rate)>(() =>
                        (
                            [
                                .. ChannelNaming
                                    .Resolve(labels())
                                    .Where(channel => channel.Type == ChannelType.Eeg)
                                    .Select(channel => channel.Name),
                            ],
                            rate()
                        )
                    );
                })
                .Where(row => row.Channels.Count > 0 && row.Rate > 0 && double.IsFinite(row.Rate)),
        ];
        (string[] channels, double sampleRate) =
            rows.Length > 0
                ? CommonLayout.Settle(rows, [])
                : throw new InvalidInputException(
                    "`conform` was fitted on no row that has EEG channels and a rate. Give it recordings, or its `channels` and `rate`."
                );
        return new SignalLayout(channels, sampleRate, Electrodes.Locate(channels));
    }
}
