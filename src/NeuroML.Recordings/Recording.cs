using NeuroML.Signal;

namespace NeuroML.Recordings;

/// <summary>Channels of one sample rate, in memory, in microvolts. It is never changed once made.</summary>
public sealed class Recording
{
    private Lazy<Recording?>? _auxiliary;

    /// <summary>Wraps <paramref name="samples"/> without copying them.</summary>
    /// <param name="samples">The samples as channels × time: all of the first channel, then all of the second.</param>
    /// <param name="sampleRate">The sample rate in Hz.</param>
    /// <param name="channels">One name for each channel.</param>
    /// <param name="segments">The continuous stretches, end to end. Leave it out for a recording without pauses.</param>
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

        Samples = samples;
        SampleRate = sampleRate;
        Channels = channels;
        Segments = segments is { Count: > 0 } ? segments : [new Segment(Start: 0, Length, OnsetSeconds: 0)];
        if (!RunEndToEnd(Segments, Length))
        {
            throw new InvalidInputException(Say($"The segments must run end to end from sample 0 to sample {Length}."));
        }
    }

    /// <summary>The samples as channels × time, in µV.</summary>
    public ReadOnlyMemory<float> Samples { get; }

    /// <summary>The sample rate in Hz.</summary>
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

    /// <summary>The margins around a span that has come through filters with them, or null.</summary>
    internal Margins? Margins { get; init; }

    /// <summary>
    /// A function that reads the span again with margins of up to some seconds, and returns null if there is nothing around it. Only a
    /// span that comes straight from its file has one.
    /// </summary>
    internal Func<double, Margins?>? Widen { get; set; }

    /// <summary>
    /// A function that reads the span again with those of some named channels that are other sensors than EEG, and returns null if none
    /// is. Only a span that comes straight from its file has one.
    /// </summary>
    internal Func<IReadOnlyList<string>, Recording?>? AddSensors { get; set; }

    /// <summary>The positions that its file gives for a numbered cap. Only a span that comes straight from its file has them.</summary>
    internal IReadOnlyList<ElectrodePosition> CapPositions { get; set; } = [];

    /// <summary>Returns the samples of one channel.</summary>
    public ReadOnlySpan<float> Channel(int index) => Samples.Span.Slice(index * Length, Length);

    /// <summary>Returns a copy in which <paramref name="change"/> has altered each segment in place, given as channels × time.</summary>
    public Recording Change(Action<Span<float>> change)
    {
        return MapSegments(SampleRate, samples =>
        {
            change(samples);
            return samples;
        });
    }

    /// <summary>Returns a copy at another rate, made by <see cref="Resampler"/>.</summary>
    public Recording Resample(double sampleRate)
    {
        if (sampleRate == SampleRate)
        {
            return this;
        }

        Resampler resampler = new(SampleRate, sampleRate);
        return MapSegments(sampleRate, samples => resampler.Apply(samples, Channels.Count));
    }

    /// <summary>Returns a copy with the channels at these indices, in this order.</summary>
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
        if (blocks is [var only])
        {
            Segment whole = new(Start: 0, only.Samples.Length / channels.Count, only.OnsetSeconds);
            return new Recording(only.Samples, sampleRate, channels, [whole]);
        }

        int length = checked((int)(blocks.Sum(block => (long)block.Samples.Length) / channels.Count));
        int start = 0;
        float[] joined = SampleArrays.Allocate(checked(length * channels.Count));
        List<Segment> segments = [];
        foreach ((float[] samples, double onset) in blocks)
        {
            int count = samples.Length / channels.Count;
            for (int c = 0; c < channels.Count; c++)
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

    /// <summary>Returns the same samples with leads that are fetched and aligned only if someone asks for them.</summary>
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

    /// <summary>Returns the same samples with another recording's leads and bad spans. The other's samples are not kept alive.</summary>
    internal Recording WithLeadsOf(Recording source)
    {
        if (source == this)
        {
            return this;
        }

        Recording marked = MarkedBad(source.BadSpans);
        return source._auxiliary is { } leads ? marked.WithLeads(() => leads.Value) : marked;
    }

    /// <summary>Returns the same samples with these bad spans in place of its own, less any that lie outside the recording.</summary>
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

    /// <summary>Returns a copy in which some ranges of samples have become pauses, or null if nothing would be left.</summary>
    /// <param name="ranges">The ranges, as indices within a channel. They may come in any order, and may overlap.</param>
    internal Recording? Without(IEnumerable<(long Start, long End)> ranges)
    {
        bool[] isDropped = new bool[Length];
        foreach ((long start, long end) in ranges)
        {
            isDropped.AsSpan((int)start..(int)end).Fill(true);
        }

        return Without(isDropped);
    }

    /// <summary>Returns a copy in which the flagged instants have become pauses, or null if nothing would be left.</summary>
    internal Recording? Without(ReadOnlySpan<bool> isDropped)
    {
        List<(float[] Samples, double OnsetSeconds)> kept = [];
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

    /// <summary>Returns the recording without its bad spans, or null if nothing would be left.</summary>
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

    /// <summary>Returns a copy of one stretch, as channels × time.</summary>
    internal float[] Block(int start, int length)
    {
        float[] block = SampleArrays.Allocate(length * Channels.Count);
        for (int c = 0; c < Channels.Count; c++)
        {
            Channel(c).Slice(start, length).CopyTo(block.AsSpan(c * length));
        }

        return block;
    }

    private static bool RunEndToEnd(IReadOnlyList<Segment> segments, int length)
    {
        long end = 0;
        foreach (Segment segment in segments)
        {
            if (segment.Start != end || segment.Length < 0)
            {
                return false;
            }

            end += segment.Length;
        }

        return end == length;
    }

    private Recording MapSegments(double sampleRate, Func<float[], float[]> map) =>
        Join([.. Segments.Select(segment => (map(Block(segment.Start, segment.Length)), segment.OnsetSeconds))], sampleRate, Channels)
            .MarkedBad(BadSpans);
}
