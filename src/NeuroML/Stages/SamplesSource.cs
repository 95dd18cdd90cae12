namespace NeuroML;

/// <summary>
/// The getter of a <c>Samples</c> column. To ML.NET it is an ordinary one. The next stage finds this object behind the delegate,
/// and takes the recording itself instead of a copy.
/// </summary>
internal sealed class SamplesSource(Func<Recording?> read)
{
    private (Recording Recording, Epoch[] Epochs, SpectrumOptions Method, EpochSpectra Spectra)? _last;
    private (Recording? Recording, Dictionary<object, object> Results) _shared;

    /// <summary>
    /// The columns of a recording: <c>Samples</c> as given, the four that describe it, its auxiliary leads and its bad spans.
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

    /// <summary>The getters for <see cref="Columns"/>. The rate and the names are apart, so that asking for them reads no sample.</summary>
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

    public static SamplesSource Of(DataViewRow row)
    {
        DataViewSchema.Column samples = row.Schema[ColumnNames.Samples];
        bool together = Inputs(row.Schema).Select((name, i) => row.Schema[name].Index - i).All(index => index == samples.Index);
        if (together && row.GetGetter<VBuffer<float>>(samples).Target is SamplesSource source)
        {
            return source;
        }

        Func<RawRecording> raw = RawRecording.Reader(row);
        return new SamplesSource(row.Once(() => raw().ToRecording()));
    }

    public Recording Read() => read() ?? throw new NoAnswerException("an earlier stage left no signal.");

    public EpochSpectra Spectra(Epoch[] epochs, SpectrumOptions options)
    {
        Recording recording = Read();
        if (_last is not { } last || last.Recording != recording || last.Method != options || !last.Epochs.AsSpan().SequenceEqual(epochs))
        {
            _last = last = (recording, epochs, options, new EpochSpectra(recording, epochs, options));
        }

        return last.Spectra;
    }

    // What is kept may be several times the signal's size, so a long recording shares only results of a bounded size.
    public T Shared<T>(object key, Func<T> compute, bool isBounded)
        where T : notnull
    {
        const int MostSamples = 4 << 20;
        Recording recording = Read();
        _shared = _shared.Recording == recording ? _shared : (recording, []);
        return recording.Samples.Length > MostSamples && !isBounded
            ? compute()
            : (T)(_shared.Results.GetValueOrDefault(key) ?? (_shared.Results[key] = compute()));
    }

    private void Get(ref VBuffer<float> buffer) => Getters.Fill(ref buffer, (read()?.Samples ?? default).Span);
}
