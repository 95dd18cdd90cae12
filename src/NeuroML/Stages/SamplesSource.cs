namespace NeuroML;

/// <summary>
/// The getter of a <c>Samples</c> column. To ML.NET it is an ordinary one. The next stage finds this object behind the delegate,
/// and takes the recording itself instead of a copy.
/// </summary>
internal sealed class SamplesSource(Func<Recording?> read)
{
    // A shared result may be several times the signal's size, so a longer recording shares only results of a bounded size.
    private const int MostSamplesForSharing = 4 << 20;

    private CachedSpectra? _lastSpectra;
    private Recording? _sharedRecording;
    private Dictionary<object, object> _sharedResults = [];

    /// <summary>
    /// Returns the columns of a recording: <c>Samples</c> as given, the four that describe it, its auxiliary leads and its bad spans.
    /// </summary>
    public static Column[] Columns(Column samples) =>
        [
            samples,
            new(ColumnNames.SampleRate, NumberDataViewType.Double),
            new(ColumnNames.Channels, Column.Texts),
            new(ColumnNames.SegmentStarts, new VectorDataViewType(NumberDataViewType.Int32)),
            new(ColumnNames.SegmentOnsets, new VectorDataViewType(NumberDataViewType.Double)),
            new(ColumnNames.Auxiliary, Column.Floats),
            new(ColumnNames.AuxiliaryChannels, Column.Texts),
            new(ColumnNames.BadSpans, new VectorDataViewType(NumberDataViewType.Double)),
        ];

    public static IEnumerable<string> Inputs(DataViewSchema schema) =>
        Columns(new(ColumnNames.Samples, Column.Floats))
            .Select(column => column.Name)
            .Where(name => schema.GetColumnOrNull(name) is not null);

    /// <summary>
    /// Returns the getters for <see cref="Columns"/>. The rate and the names come separately, so that asking for them reads no sample.
    /// </summary>
    public static Delegate[] GettersOf(Func<Recording?> read, Func<double> sampleRate, Func<IReadOnlyList<string>> channels) =>
        [
            new ValueGetter<VBuffer<float>>(new SamplesSource(read).Get),
            Getters.Value(sampleRate),
            Getters.Texts(channels),
            Getters.Vector<int>(() => read()?.Segments.Select(segment => segment.Start).ToArray()),
            Getters.Vector<double>(() => read()?.Segments.Select(segment => segment.OnsetSeconds).ToArray()),
            Getters.Vector(() => read()?.Auxiliary?.Samples ?? default),
            Getters.Texts(() => read()?.Auxiliary?.Channels ?? []),
            Getters.Vector<double>(() => read() is { } recording ? RawRecording.BadSpansOf(recording) : []),
        ];

    /// <summary>Returns the previous stage's own source if the row's columns still all come from it, and otherwise reads them.</summary>
    public static SamplesSource Of(DataViewRow row)
    {
        DataViewSchema.Column samples = row.Schema[ColumnNames.Samples];

        // Another transform that replaced one of the columns would have put it at the end of the schema.
        bool areConsecutive = Inputs(row.Schema).Index().All(column => row.Schema[column.Item].Index == samples.Index + column.Index);
        if (areConsecutive && row.GetGetter<VBuffer<float>>(samples).Target is SamplesSource source)
        {
            return source;
        }

        Func<RawRecording> raw = RawRecording.Reader(row);
        return new SamplesSource(row.Once(() => raw().ToRecording()));
    }

    public Recording Read() => read() ?? throw new NoAnswerException("an earlier stage left no signal.");

    /// <summary>Returns the spectra of some epochs. The last ones are kept, since consecutive stages often ask for the same.</summary>
    public EpochSpectra Spectra(Epoch[] epochs, SpectrumOptions options)
    {
        Recording recording = Read();
        if (_lastSpectra is null || !_lastSpectra.Matches(recording, epochs, options))
        {
            _lastSpectra = new CachedSpectra(recording, epochs, options, new EpochSpectra(recording, epochs, options));
        }

        return _lastSpectra.Spectra;
    }

    /// <inheritdoc cref="StageRow.Shared"/>
    public T Shared<T>(object key, Func<T> compute, bool isBounded)
        where T : notnull
    {
        Recording recording = Read();
        if (_sharedRecording != recording)
        {
            _sharedRecording = recording;
            _sharedResults = [];
        }

        if (recording.Samples.Length > MostSamplesForSharing && !isBounded)
        {
            return compute();
        }

        if (!_sharedResults.TryGetValue(key, out object? result))
        {
            result = compute();
            _sharedResults[key] = result;
        }

        return (T)result;
    }

    private void Get(ref VBuffer<float> buffer) => Getters.Fill(ref buffer, (read()?.Samples ?? default).Span);

    private sealed record CachedSpectra(Recording Recording, Epoch[] Epochs, SpectrumOptions Options, EpochSpectra Spectra)
    {
        public bool Matches(Recording recording, Epoch[] epochs, SpectrumOptions options) =>
            Recording == recording && Options == options && Epochs.AsSpan().SequenceEqual(epochs);
    }
}
