namespace NeuroML;

/// <summary>The columns, the laziness and the remembering that all stages before the features share.</summary>
/// <param name="stage">The fitted stage.</param>
/// <param name="layout">The layout of the samples that it writes; null if it leaves them as they are.</param>
/// <param name="isEpoched">Whether epochs have been cut by now.</param>
/// <param name="apply">The work on one row that still has an answer.</param>
/// <param name="variant">Tells apart results of the same options, which must not be remembered as one.</param>
internal sealed class SignalMapping(
    Stage stage,
    SignalLayout? layout,
    bool isEpoched,
    Func<StageRow, (Recording? Signal, Epoch[] Epochs)> apply,
    int variant = 0
)
{
    private readonly UInt128 _stageKey = RowKeys.Of(stage) ^ (uint)variant;
    private readonly string _id = stage.Id;

    public static Column[] Columns(SignalLayout? layout, bool isEpoched) =>
        [
            .. layout is null ? [] : SamplesSource.Columns(layout.Annotate(new Column(ColumnNames.Samples, Column.Floats))),
            new(ColumnNames.SignalKey, TextDataViewType.Instance),
            .. EpochColumns.Columns(isEpoched),
            .. RowNotes.Columns,
        ];

    public static SchemaShape Predict(Stage stage, SchemaShape input, bool writesSamples)
    {
        StageInput.Require(input, stage);
        return input.Find(ColumnNames.EpochFeatures) is null
            ? Column.ShapeAfter(input, Columns(writesSamples ? SignalLayout.Unknown : null, false))
            : throw new InvalidInputException(
                $"`{stage.Id}` comes after a feature stage, whose features it could no longer change. Move it before them."
            );
    }

    public Mapping Over(IReadOnlyList<string> inputs, Func<DataViewRow, StageInput> open, Workspace workspace) =>
        new(Columns(layout, isEpoched), inputs, (row, remember) => Bind(row, open(row), remember ? workspace.Cache : null));

    private Delegate[] Bind(DataViewRow row, StageInput input, ResultCache? cache)
    {
        Func<UInt128> key = row.Once(() => RowKeys.After(input.Key(), _stageKey));
        Func<(StageResult Result, Recording? Signal)> computed = row.Once(() =>
        {
            (StageResult result, Recording? signal) = Compute(input);
            if (signal is not null)
            {
                cache?.Signals.Add(key(), signal, 4L * (signal.Samples.Length + (long)(signal.Margins?.Whole.Samples.Length ?? 0)));
            }

            return (result, signal);
        });
        Func<StageResult> result = row.Once(() => cache is null ? computed().Result : cache.GetOrAdd(key(), _id, () => computed().Result));
        Func<Recording?> signal = row.Once(() => result().Notes.IsOk ? cache?.Signals.Find(key()) ?? computed().Signal : null);
        return
        [
            .. layout is null ? [] : SamplesSource.GettersOf(signal, () => layout.SampleRate, () => layout.Channels),
            Getters.Text(() => RowKeys.Serialize(key())),
            .. EpochColumns.GettersOf(result),
            .. RowNotes.GettersOf(() => result().Notes),
        ];
    }

    private (StageResult, Recording?) Compute(StageInput input)
    {
        RowNotes notes = input.Notes();
        if (!notes.IsOk)
        {
            return (new StageResult(notes, [], input.RejectedEpochs(), []), null);
        }

        StageRow row = new(_id, input.Samples, input.Epochs());
        (Recording? Signal, Epoch[] Epochs) output = (null, []);
        notes = notes.Then(row.Attempt(() => output = apply(row)));
        int rejected = stage switch
        {
            EpochStage { Cuts: false } => row.Epochs.Count - output.Epochs.Length,
            EpochStage => QualityRecord.Parse(notes.Quality).RejectedEpochs.Count,
            _ => 0,
        };
        return (new StageResult(notes, output.Epochs, input.RejectedEpochs() + rejected, []), output.Signal);
    }
}
