namespace NeuroML.Recordings;

/// <summary>What a format's reader hands to <see cref="RecordingFile"/>, which does all that the formats have in common.</summary>
/// <remarks>Time is counted in frames: EDF's data records, and single samples in the other formats.</remarks>
internal sealed record SignalSource
{
    /// <summary>
    /// Fills <paramref name="output"/> with channels × time, from sample <paramref name="first"/> on. The channels have one rate.
    /// </summary>
    public delegate void Reader(IReadOnlyList<ChannelPick> channels, long first, Span<float> output);

    public required string Format { get; init; }

    public required IReadOnlyList<SourceChannel> Channels { get; init; }

    public required long Frames { get; init; }

    /// <summary>The rate of the frames, or null if the file gives no usable one.</summary>
    public required double? FramesPerSecond { get; init; }

    public required Reader Read { get; init; }

    /// <summary>The stored whole numbers, where the format has those. A float holds them exactly.</summary>
    public DigitalSamples? Digital { get; init; }

    /// <summary>Whether the rate comes from time stamps, so that one given by the user is better.</summary>
    public bool RateIsEstimated { get; init; }

    /// <summary>Where recording resumed after a pause, and when, if the file says.</summary>
    public IReadOnlyList<Resumption> Resumptions { get; init; } = [];

    /// <summary>The times at which recording resumed within a frame, after a pause of unknown length.</summary>
    public IReadOnlyList<double> JoinSeconds { get; init; } = [];

    /// <summary>Annotations that the file gives in seconds.</summary>
    public IReadOnlyList<Annotation> Annotations { get; init; } = [];

    /// <summary>Annotations that the file gives in frames.</summary>
    public IReadOnlyList<Mark> Marks { get; init; } = [];

    /// <summary>Events in frames that are no annotations, such as the runs of a column of classes or the categories of segments.</summary>
    public IReadOnlyList<Mark> EventMarks { get; init; } = [];

    /// <summary>Reads further such events, which take a pass over all samples and so are read only when they are asked for.</summary>
    public Func<IReadOnlyList<Mark>> ReadEventMarks { get; init; } = () => [];

    /// <summary>The reference that the file states apart from its labels.</summary>
    public string? Reference { get; init; }

    /// <summary>Events in seconds that are no annotations, such as the codes of a trigger channel.</summary>
    public IReadOnlyList<Annotation> Triggers { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Why the file cannot be used as EEG, with the cure.</summary>
    public string? Problem { get; init; }

    /// <summary>The recording's other files that were used. The cache hashes them with it.</summary>
    public IReadOnlyList<string> DataFiles { get; init; } = [];

    /// <summary>The hash of a recording in memory, which has no file to be hashed. It is null for a file.</summary>
    public string? ContentHash { get; init; }

    public DateTime? StartTime { get; init; }

    public bool IsSimulated { get; init; }

    /// <summary>Whether <see cref="EdfWriter"/> wrote it.</summary>
    public bool IsOwnOutput { get; init; }

    /// <summary>
    /// Hands over all samples, less each channel's first, since an amplifier's offset would use up the precision of a float.
    /// </summary>
    /// <returns>For each channel, what turns those numbers into its values in the file's unit.</returns>
    public ChannelScale[] Scan(Action<int, ReadOnlySpan<float>> take)
    {
        const int BlockValues = 1 << 24;
        Reader read = Digital?.Read ?? Read;
        ChannelScale[] scales = [.. Digital?.Scales ?? Channels.Select(_ => new ChannelScale(1))];
        if (Frames == 0)
        {
            return scales;
        }

        foreach (IGrouping<int, int> sameRate in Enumerable.Range(0, Channels.Count).GroupBy(index => Channels[index].SamplesPerFrame))
        {
            float[] levels = new float[sameRate.Count()];
            read([.. sameRate.Select(index => new ChannelPick(index, 1))], 0, levels);
            ChannelPick[] picks = [.. sameRate.Zip(levels, (index, level) => new ChannelPick(index, 1, float.IsFinite(level) ? level : 0))];
            foreach (ChannelPick pick in picks)
            {
                ChannelScale scale = scales[pick.Index];
                scales[pick.Index] = scale with { Zero = scale.Zero + (pick.Level * scale.Gain) };
            }

            long total = Frames * sameRate.Key;
            int blockLength = BlockValues / picks.Length;
            for (long first = 0; first < total; first += blockLength)
            {
                Compute.Current.Cancellation.ThrowIfCancellationRequested();
                int count = (int)Math.Min(blockLength, total - first);
                float[] block = new float[count * picks.Length];
                read(picks, first, block);
                foreach ((int row, ChannelPick pick) in picks.Index())
                {
                    take(pick.Index, block.AsSpan(row * count, count));
                }
            }
        }

        return scales;
    }

    /// <summary>A reader of stored whole numbers, with each channel's way from them to its values.</summary>
    public sealed record DigitalSamples(Reader Read, IReadOnlyList<ChannelScale> Scales);
}
