namespace NeuroML.Recordings;

/// <summary>Holds a part of a recording's samples, and moves on when a later part is asked for.</summary>
/// <remarks>A writer should finish with all channels of one time before it asks for the next.</remarks>
internal sealed class SampleWindow
{
    // This takes 128 MB. Text and compressed files are read from their beginning for each window, so the windows should be few.
    private const int WindowValues = 1 << 25;
    private const int ChunkSamples = 1 << 12;

    private readonly int _channels;
    private readonly int _windowSamples;
    private readonly Func<int, int, ReadOnlyMemory<float>> _load;
    private ReadOnlyMemory<float> _samples;
    private int _first;
    private int _count;

    public SampleWindow(Recording recording)
        : this(recording.Channels.Count, recording.Length, (_, _) => recording.Samples, recording.Samples.Length) { }

    /// <param name="channels">The number of channels.</param>
    /// <param name="length">The number of samples in each.</param>
    /// <param name="load">Reads channels × time, given the first sample's index and the number of samples.</param>
    /// <param name="windowValues">The number of values to hold at once.</param>
    public SampleWindow(int channels, int length, Func<int, int, ReadOnlyMemory<float>> load, int windowValues = WindowValues)
    {
        _channels = channels;
        _windowSamples = windowValues / channels;
        _load = load;
        Length = length;
    }

    public int Length { get; }

    /// <summary>The extent of each channel's values. Finding them takes one pass over the samples.</summary>
    public IReadOnlyList<Extent> Extents => field ??= MeasureExtents();

    /// <summary>Consecutive parts of the time that are small enough to ask for.</summary>
    public IEnumerable<(int First, int Count)> Chunks()
    {
        for (long first = 0; first < Length; first += ChunkSamples)
        {
            Compute.Current.Cancellation.ThrowIfCancellationRequested();
            yield return ((int)first, (int)Math.Min(ChunkSamples, Length - first));
        }
    }

    public ReadOnlySpan<float> Read(int row, int first, int count)
    {
        if (first < _first || first + count > _first + _count)
        {
            _first = Length <= _windowSamples ? 0 : first;
            _count = Math.Min(Math.Max(count, _windowSamples), Length - _first);
            _samples = _load(_first, _count);
        }

        return _samples.Span.Slice((row * _count) + (first - _first), count);
    }

    private Extent[] MeasureExtents()
    {
        Extent[] extents = [.. Enumerable.Repeat(new Extent(double.PositiveInfinity, double.NegativeInfinity, IsWhole: true), _channels)];
        foreach ((int first, int count) in Chunks())
        {
            for (int row = 0; row < _channels; row++)
            {
                extents[row] = extents[row].Including(Read(row, first, count));
            }
        }

        return extents;
    }

    /// <summary>A channel's lowest and highest value, which are NaN if any value is, and whether all are whole numbers.</summary>
    public readonly record struct Extent(double Low, double High, bool IsWhole)
    {
        public double Largest => Math.Max(Math.Abs(Low), Math.Abs(High));

        public Extent Including(ReadOnlySpan<float> values)
        {
            double low = Low;
            double high = High;
            bool isWhole = IsWhole;
            foreach (float value in values)
            {
                low = Math.Min(low, value);
                high = Math.Max(high, value);
                isWhole = isWhole && float.IsInteger(value);
            }

            return new Extent(low, high, isWhole);
        }
    }
}
