using NeuroML.Signal;

namespace NeuroML.Recordings;

/// <summary>Channels of one sample rate, in memory, in microvolts. It is never changed once made.</summary>
public sealed class Recording
{
    private Lazy<Recording?>? _auxiliary;

    /// <summary>Wraps <paramref name="samples"/> without copying them.</summary>
    /// <param name="samples">Channels × time: all of the first channel, then all of the second.</param>
    /// <param name="sampleRate">In Hz.</param>
    /// <param name="channels">One name for each channel.</param>
    /// <param name="segments">The continuous stretches, end to end. Null for a recording without pauses.</param>
    public Recording(
        ReadOnlyMemory<float> samples,
        double sampleRate,
        IReadOnlyList<string> channels,
        IReadOnlyList<Segment>? segments = null
    )
    {
        if (channels.Count == 0 || samples.Length % channels.Count != 0)
        {
            throw new InvalidInputException(
                Say($"{samples.Length:N0} samples do not divide into {Counted(channels.Count, "channel")}. Give one name for each channel.")
            );
        }

        if (!(sampleRate > 0 && double.IsFinite(sampleRate)))
        {
            throw new InvalidInputException(Say($"The sample rate is {sampleRate}. Give it in Hz, as a positive number."));
        }

        (Samples, SampleRate, Channels) = (samples, sampleRate, channels);
        Segments = segments is { Count: > 0 } ? segments : [new Segment(0, Length, 0)];
        if (Segments.Aggregate(0L, (end, segment) => segment.Start == end && segment.Length >= 0 ? end + segment.Length : -1) != Length)
        {
            throw new InvalidInputException(Say($"The segments must run end to end from sample 0 to sample {Length}."));
        }
    }

    /// <summary>Channels × time, in µV.</summary>
    public ReadOnlyMemory<float> Samples { get; }

    /// <summary>In Hz.</summary>
    public double SampleRate { get; }

    /// <summary>The channels' names, in the order of their samples.</summary>
    public IReadOnlyList<string> Channels { get; }

    /// <summary>The continuous stretches, end to end. There is at least one.</summary>
    public IReadOnlyList<Segment> Segments { get; }

    /// <summary>
    /// EOG and ECG leads at the same instants, named by their type and a number, or null. They help to find artifacts, and are never
    /// features.
    /// </summary>
    public Recording? Auxiliary => _auxiliary?.Value;

    /// <summary>The number of samples in each channel.</summary>
    public int Length => Samples.Length / Channels.Count;

    /// <summary>The recorded time, without pauses.</summary>
    public double Seconds => Length / SampleRate;

    /// <summary>The spans that are marked as bad, in the same time as the segments' onsets.</summary>
    internal IReadOnlyList<Annotation> BadSpans { get; private init; } = [];

    /// <summary>Of a span that has come through filters with them.</summary>
    internal Margins? Margins { get; init; }

    /// <summary>
    /// Of a span as it is in its file: reads it with margins of up to some seconds, or gives null if there is nothing around it.
    /// </summary>
    internal Func<double, Margins?>? Widen { get; set; }

    /// <summary>
    /// Of a span as it is in its file: reads it with those of some named channels that are other sensors, or gives null if none is.
    /// </summary>
    internal Func<IReadOnlyList<string>, Recording?>? AddSensors { get; set; }

    /// <summary>The samples of one channel.</summary>
    public ReadOnlySpan<float> Channel(int index) => Samples.Span.Slice(index * Length, Length);

    /// <summary>A copy in which <paramref name="change"/> has been applied to each segment apart, as channels × time, in place.</summary>
    public Recording Change(Action<Span<float>> change) => MapSegments(SampleRate, samples =>
        {
            change(samples);
            return samples;
        });

    /// <summary>A copy at another rate, by <see cref="Resampler"/>.</summary>
    public Recording Resample(double sampleRate)
    {
        if (sampleRate == SampleRate)
        {
            return this;
        }

        Resampler resampler = new(SampleRate, sampleRate);
        return MapSegments(sampleRate, samples => resampler.Apply(samples, Channels.Count));
    }

    /// <summary>A copy with the channels at these positions, in this order.</summary>
    public Recording Pick(IReadOnlyList<int> channels)
    {
        float[] samples = SampleArrays.Allocate(channels.Count * Length);
        for (int c = 0; c < channels.Count; c++)
        {
            Channel(channels[c]).CopyTo(samples.AsSpan(c * Length));
        }

        return new Recording(samples, SampleRate, [.. channels.Select(c => Channels[c])], Segments) { BadSpans = BadSpans };
    }

    /// <summary>Joins blocks of channels × time, each a segment with its onset.</summary>
    internal static Recording Join(
        IReadOnlyList<(float[] Samples, double OnsetSeconds)> blocks,
        double sampleRate,
        IReadOnlyList<string> channels
    )
    {
        int length = checked((int)(blocks.Sum(block => (long)block.Samples.Length) / channels.Count));
        int start = 0;
        float[] joined = blocks.Count == 1 ? blocks[0].Samples : SampleArrays.Allocate(checked(length * channels.Count));
        List<Segment> segments = [];
        foreach ((float[] samples, double onset) in blocks)
        {
            int count = samples.Length / channels.Count;
            for (int c = 0; c < channels.Count && blocks.Count > 1; c++)
            {
                samples.AsSpan(c * count, count).CopyTo(joined.AsSpan((c * length) + start));
            }

            segments.Add(new Segment(start, count, onset));
            start += count;
        }

        return new Recording(joined, sampleRate, channels, segments);
    }

    /// <summary>Returns whether no sample is NaN or infinite.</summary>
    internal bool IsFinite() => double.IsFinite(Amplitude.PeakToPeak(Samples.Span));

    /// <summary>The same samples, with leads that are fetched and aligned only if someone asks for them.</summary>
    internal Recording WithLeads(Func<Recording?> fetch)
    {
        double rate = SampleRate;
        IReadOnlyList<Segment> segments = Segments;
        return new Recording(Samples, rate, Channels, segments)
        {
            Margins = Margins,
            BadSpans = BadSpans,
            _auxiliary = new(
                () => fetch() is { } leads ? AuxiliaryLeads.Align(leads, rate, segments) : null,
                LazyThreadSafetyMode.PublicationOnly
            ),
        };
    }

    /// <summary>With the leads and the bad spans of the recording that it was made from, whose samples it does not keep alive.</summary>
    internal Recording WithLeadsOf(Recording source)
    {
        if (source == this)
        {
            return this;
        }

        Recording marked = MarkedBad(source.BadSpans);
        return source._auxiliary is { } leads ? marked.WithLeads(() => leads.Value) : marked;
    }

    /// <summary>The same samples, with these bad spans in place of its own. Those before or after the recording are left out.</summary>
    internal Recording MarkedBad(IReadOnlyList<Annotation> spans)
    {
        if (spans.Count == 0 && BadSpans.Count == 0)
        {
            return this;
        }

        double start = Segments.Min(segment => segment.OnsetSeconds);
        double end = Segments.Max(segment => segment.OnsetSeconds + (segment.Length / SampleRate));
        return new Recording(Samples, SampleRate, Channels, Segments)
        {
            Margins = Margins,
            BadSpans = [.. spans.Where(span => span.EndSeconds >= start && span.OnsetSeconds <= end)],
            _auxiliary = _auxiliary,
        };
    }

    /// <summary>A copy without some samples, which leave a pause each. Null if nothing would be left.</summary>
    /// <param name="ranges">Indices within a channel, in any order. They may overlap.</param>
    internal Recording? Without(IEnumerable<(long Start, long End)> ranges)
    {
        bool[] isDropped = new bool[Length];
        foreach ((long start, long end) in ranges)
        {
            isDropped.AsSpan((int)start..(int)end).Fill(true);
        }

        return Without(isDropped);
    }

    /// <summary>The same, from a flag for each instant.</summary>
    internal Recording? Without(ReadOnlySpan<bool> isDropped)
    {
        List<(float[], double)> kept = [];
        foreach (Segment segment in Segments)
        {
            foreach (Range run in isDropped.Slice(segment.Start, segment.Length).Split(true))
            {
                (int offset, int length) = run.GetOffsetAndLength(segment.Length);
                if (length > 0)
                {
                    kept.Add((Block(segment.Start + offset, length), segment.OnsetSeconds + (offset / SampleRate)));
                }
            }
        }

        return kept.Count == 0 ? null : Join(kept, SampleRate, Channels).WithLeadsOf(this);
    }

    /// <summary>The recording without its bad spans. Null if nothing would be left.</summary>
    internal Recording? WithoutBadSpans()
    {
        if (BadSpans.Count == 0)
        {
            return this;
        }

        return Without(
            Segments.SelectMany(segment => BadSpans.Select(span => (Index(segment, span.OnsetSeconds), Index(segment, span.EndSeconds))))
        );

        long Index(Segment segment, double seconds) =>
            segment.Start + (long)Math.Clamp(Math.Round((seconds - segment.OnsetSeconds) * SampleRate), 0, segment.Length);
    }

    /// <summary>A copy of one stretch, as channels × time.</summary>
    internal float[] Block(int start, int length)
    {
        float[] block = SampleArrays.Allocate(length * Channels.Count);
        for (int c = 0; c < Channels.Count; c++)
        {
            Channel(c).Slice(start, length).CopyTo(block.AsSpan(c * length));
        }

        return block;
    }

    private Recording MapSegments(double sampleRate, Func<float[], float[]> map) =>
        Join([.. Segments.Select(segment => (map(Block(segment.Start, segment.Length)), segment.OnsetSeconds))], sampleRate, Channels)
            .MarkedBad(BadSpans);
}
