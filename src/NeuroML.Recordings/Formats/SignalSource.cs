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

    /// <summary>Null if the file gives no usable rate.</summary>
    public required double? FramesPerSecond { get; init; }

    public required Reader Read { get; init; }

    /// <summary>Reads the stored whole numbers, which a float holds exactly, with each channel's way from them to its values.</summary>
    public (Reader Read, IReadOnlyList<(double Gain, double Zero)> Scales)? Digital { get; init; }

    /// <summary>Whether the rate comes from time stamps, so that one given by the user is better.</summary>
    public bool RateIsEstimated { get; init; }

    /// <summary>Where recording resumed after a pause, and when, if the file says.</summary>
    public IReadOnlyList<(long Frame, double? OnsetSeconds)> Resumptions { get; init; } = [];

    /// <summary>The times at which recording resumed within a frame, after a pause of unknown length.</summary>
    public IReadOnlyList<double> JoinSeconds { get; init; } = [];

    /// <summary>Annotations that the file gives in seconds.</summary>
    public IReadOnlyList<Annotation> Annotations { get; init; } = [];

    /// <summary>Annotations that the file gives in frames.</summary>
    public IReadOnlyList<Mark> Marks { get; init; } = [];

    /// <summary>Events that are decoded from a column of classes.</summary>
    public IReadOnlyList<Mark> EventMarks { get; init; } = [];

    /// <summary>The reference that the file states apart from its labels.</summary>
    public string? Reference { get; init; }

    /// <summary>Events that are decoded from a trigger channel.</summary>
    public IReadOnlyList<Annotation> Triggers { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Why the file cannot be used as EEG, with the cure.</summary>
    public string? Problem { get; init; }

    /// <summary>Other files that hold the samples.</summary>
    public IReadOnlyList<string> DataFiles { get; init; } = [];

    public DateTime? StartTime { get; init; }

    public bool IsSimulated { get; init; }

    /// <summary>Whether <see cref="EdfWriter"/> wrote it.</summary>
    public bool IsOwnOutput { get; init; }

    /// <summary>
    /// Hands over all samples, less each channel's first, since an amplifier's offset would use up the precision of a float.
    /// </summary>
    /// <returns>For each channel, what turns those numbers into its values in the file's unit.</returns>
    public (double Gain, double Zero)[] Scan(Action<int, ReadOnlySpan<float>> take)
    {
        const int BlockValues = 1 << 24;
        Reader read = Digital?.Read ?? Read;
        (double Gain, double Zero)[] scales = [.. Digital?.Scales ?? Channels.Select(_ => (1.0, 0.0))];
        foreach (
            IGrouping<int, int> group in Enumerable.Range(0, Frames == 0 ? 0 : Channels.Count).GroupBy(i => Channels[i].SamplesPerFrame)
        )
        {
            float[] levels = new float[group.Count()];
            read([.. group.Select(i => new ChannelPick(i, 1))], 0, levels);
            ChannelPick[] picks = [.. group.Zip(levels, (i, level) => new ChannelPick(i, 1, float.IsFinite(level) ? level : 0))];
            Array.ForEach(picks, pick => scales[pick.Index].Zero += pick.Level * scales[pick.Index].Gain);
            for (long first = 0, total = Frames * group.Key; first < total; first += BlockValues / picks.Length)
            {
                Compute.Current.Cancellation.ThrowIfCancellationRequested();
                int count = (int)Math.Min(BlockValues / picks.Length, total - first);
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
}
