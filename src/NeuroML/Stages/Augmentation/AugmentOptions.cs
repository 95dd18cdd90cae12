using NeuroML.Signal;

namespace NeuroML;

/// <summary>
/// Adds altered copies of the training recordings, after the signal stages and before the features. A copy keeps its subject.
/// </summary>
[Stage(
    "augment",
    "Trains on altered copies of the training recordings too. It acts after the signal stages, and is absent from the saved model."
)]
public sealed record AugmentOptions : WrapperStage
{
    /// <summary>From 1, the default, to 100.</summary>
    [Option("copies", "How many copies of a recording.", Min = 1, Max = 100, IsMain = true)]
    public int Copies { get; init; } = 1;

    /// <summary>The chance that each copy is made, up to 1, the default.</summary>
    [Option("share", "The chance that each copy is made.", Min = 0.01, Max = 1)]
    public double Share { get; init; } = 1;

    /// <summary>Gaussian noise, as a share of each channel's spread in the epoch. The default is 0.02, and 0.1 is 20 dB.</summary>
    [Option("noise", "Gaussian noise, as a share of each channel's spread in the epoch. 0.1 is 20 dB.", Min = 0, Max = 10)]
    public double Noise { get; init; } = 0.02;

    /// <summary>The most by which an epoch is moved either way. The default is 0.</summary>
    [Option("shift", "The most seconds by which an epoch is moved either way.", Min = 0, Max = 3600)]
    public double ShiftSeconds { get; init; }

    /// <summary>The largest share by which an epoch is played faster or slower, up to 0.5. The default is 0.</summary>
    [Option("frequency-scale", "The largest share by which an epoch is played faster or slower.", Min = 0, Max = 0.5)]
    public double FrequencyScale { get; init; }

    /// <inheritdoc/>
    protected internal override string? FindFault() =>
        Noise + ShiftSeconds + FrequencyScale == 0
            ? "`noise`, `shift` and `frequency-scale` are all 0, so the copies would not differ."
            : null;

    internal override SchemaShape OutputShape(SchemaShape input)
    {
        SignalMapping.OutputShape(this, input, writesSamples: true);
        return Inner.OutputShape(input);
    }

    internal override ITransformer Fit(IDataView data, Workspace workspace) =>
        Inner.Fit(new JoinedView([.. Enumerable.Range(0, Copies + 1).Select(copy => Copy(data, copy, workspace))]), workspace);

    // A copy depends on its recording and its number and not on the fold, so its features too are computed once. Number 0 is the original.
    private MappedView Copy(IDataView data, int copy, Workspace workspace)
    {
        int seed = SplitMix.Derive(workspace.Seed, copy);
        HashSet<DataViewRowId> chosen =
        [
            .. data.Collect<DataViewRowId?>(
                    [ColumnNames.SignalKey],
                    row =>
                    {
                        Func<UInt128> key = StageInput.KeyReader(row);
                        Func<DataViewRowId> id = row.IdReader();
                        return () => copy == 0 || new SplitMix((long)key() ^ seed).NextDouble() < Share ? id() : null;
                    }
                )
                .OfType<DataViewRowId>(),
        ];
        Mapping altering = new SignalMapping(
            this,
            SignalLayout.Of(data.Schema),
            EpochColumns.IsEpoched(data.Schema),
            row => (copy == 0 ? row.Recording : Alter(row, seed), row.EpochArray),
            variant: seed
        ).Over(StageInput.Columns(data.Schema), StageInput.Of, workspace);
        string[] subjects = data.Schema.GetColumnOrNull(ColumnNames.Subject) is null ? [] : [ColumnNames.Subject];

        // Without a subject, a row and its copies must still stay together.
        Mapping marked = new(
            [.. altering.Outputs, new(ColumnNames.Subject, TextDataViewType.Instance), Partners.Column],
            [.. altering.Inputs, .. subjects],
            (row, useCache) =>
            {
                Func<string> stated = subjects is [] ? () => "" : row.TextReader(ColumnNames.Subject);
                Func<UInt128> key = StageInput.KeyReader(row);
                string Subject() => stated() is { Length: > 0 } name ? name : RowKeys.Serialize(key());
                return [.. altering.Bind(row, useCache), Getters.Text(Subject), Getters.Text(() => copy == 0 ? null : Subject())];
            }
        );
        return new MappedView(new SubsetView(data, chosen), new RowMapper(data.Schema, marked));
    }

    private Recording Alter(StageRow row, int seed)
    {
        Recording recording = row.Recording;
        SplitMix random = new((long)RowKeys.Of(recording.Channel(0), "") ^ seed);
        float[] samples = recording.Samples.ToArray();
        foreach ((int e, Epoch epoch) in row.Epochs.Index())
        {
            Segment segment = recording.Segments.Last(candidate => candidate.Start <= epoch.Start);
            double speed = 1 + random.Uniform(-FrequencyScale, FrequencyScale);
            double first =
                epoch.Start
                - segment.Start
                + Math.Round(random.Uniform(-ShiftSeconds, ShiftSeconds) * recording.SampleRate)
                + ((1 - speed) * epoch.Length / 2);
            for (int c = 0; c < recording.Channels.Count; c++)
            {
                Span<float> output = samples.AsSpan((c * recording.Length) + epoch.Start, epoch.Length);
                TimeWarp.Read(recording.Channel(c).Slice(segment.Start, segment.Length), first, speed, output);
                double spread = Noise * Math.Sqrt(Moments.Of(row.Samples(e, c)).Variance);
                for (int i = 0; spread > 0 && i < output.Length; i++)
                {
                    output[i] += (float)(spread * random.Normal());
                }
            }
        }

        return new Recording(samples, recording.SampleRate, recording.Channels, recording.Segments);
    }
}
