namespace NeuroML;

/// <summary>
/// Connects a stage that comes before the features to a data view. It declares the stage's columns, computes them only when they are
/// read, and caches the results.
/// </summary>
/// <param name="stage">The fitted stage.</param>
/// <param name="layout">The layout of the samples that it writes. It is null if the stage leaves them as they are.</param>
/// <param name="isEpoched">Whether epochs have been cut by now.</param>
/// <param name="apply">The work on one row that still has an answer.</param>
/// <param name="variant">A number that tells apart results of the same options, which must not be cached as one.</param>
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

    public static SchemaShape OutputShape(Stage stage, SchemaShape input, bool writesSamples)
    {
        StageInput.Require(input, stage);
        if (input.Find(ColumnNames.EpochFeatures) is not null)
        {
            throw new InvalidInputException(
                $"`{stage.Id}` comes after a feature stage, whose features it could no longer change. Move it before them."
            );
        }

        return Column.ShapeAfter(input, Columns(writesSamples ? SignalLayout.Unknown : null, isEpoched: false));
    }

    public Mapping Over(IReadOnlyList<string> inputs, Func<DataViewRow, StageInput> open, Workspace workspace) =>
        new(Columns(layout, isEpoched), inputs, (row, useCache) => Bind(row, open(row), useCache ? workspace.Cache : null));

    private static long BytesOf(Recording signal) =>
        sizeof(float) * (signal.Samples.Length + (long)(signal.Margins?.Whole.Samples.Length ?? 0));

    // The result and the signal are cached apart. A later stage whose own result is cached needs only this result, and no sample.
    private Delegate[] Bind(DataViewRow row, StageInput input, ResultCache? cache)
    {
        // Each of these is evaluated at most once for a row, and only if it is asked for.
        Func<UInt128> key = row.Once(() => RowKeys.After(input.Key(), _stageKey));
        Func<Computed> computed = row.Once(ComputeAndCacheSignal);
        Func<StageResult> result = row.Once(() => cache is null ? computed().Result : cache.GetOrAdd(key(), _id, () => computed().Result));
        Func<Recording?> signal = row.Once(FindSignal);
        return
        [
            .. layout is null ? [] : SamplesSource.GettersOf(signal, () => layout.SampleRate, () => layout.Channels),
            Getters.Text(() => RowKeys.Serialize(key())),
            .. EpochColumns.GettersOf(result),
            .. RowNotes.GettersOf(() => result().Notes),
        ];

        Computed ComputeAndCacheSignal()
        {
            Computed output = Compute(input);
            if (output.Signal is not null)
            {
                cache?.Signals.Add(key(), output.Signal, BytesOf(output.Signal));
            }

            return output;
        }

        Recording? FindSignal()
        {
            if (!result().Notes.IsOk)
            {
                return null;
            }

            return cache?.Signals.Find(key()) ?? computed().Signal;
        }
    }

    private Computed Compute(StageInput input)
    {
        RowNotes notes = input.Notes();
        if (!notes.IsOk)
        {
            return new Computed(StageResult.Empty(notes) with { RejectedEpochs = input.RejectedEpochs() }, Signal: null);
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
        return new Computed(new StageResult(notes, output.Epochs, input.RejectedEpochs() + rejected, Features: []), output.Signal);
    }

    private sealed record Computed(StageResult Result, Recording? Signal);
}
