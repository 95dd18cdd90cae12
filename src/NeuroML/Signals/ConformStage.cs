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

    /// <summary>Applied to the cohort's channels while settling, so that later recordings need only the chosen ones.</summary>
    public SelectChannelsStage? Selection { get; init; }

    internal override PipelineSection? Section => PipelineSection.Signal;

    protected internal override string? FindFault() =>
        Channels is [] ? "`channels` is empty."
        : Channels?.CountBy(Spell, StringComparer.OrdinalIgnoreCase).FirstOrDefault(name => name.Value > 1).Key is { } twice
            ? $"{twice} is listed twice."
        : Positions?.FirstOrDefault(electrode => !(electrode.Position.Length() > 0)) is { } centre
            ? $"{centre.Name} lies at the centre of the head."
        : null;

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
        return new SignalMapping(this, layout, false, Apply).Over(inputs, Open, workspace);

        (Recording?, Epoch[]) Apply(StageRow row)
        {
            Recording output = Around(row.Recording) is { } margins
                ? row.Through(margins, conformer.Apply).WithLeadsOf(row.Recording)
                : conformer.Apply(row);

            // Resampling and interpolation would hide a rail or a flat channel, so the survey is of the recording as it came.
            SignalSummary.Record(row, conformer.ChannelsReadFrom(row.Recording));
            return (output, EpochColumns.Whole(output));
        }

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

    // A missing value would cut the margins apart, and their ringing would bring a dead channel to life.
    private Margins? Around(Recording span) =>
        span.Widen?.Invoke(MarginSeconds ?? UsualMarginSeconds) is { } margins
        && double.IsFinite(Amplitude.PeakToPeak(margins.Whole.Samples.Span))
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
