using System.IO.Hashing;
using System.Text;
using NeuroML.Signal;

namespace NeuroML.Recordings;

/// <summary>An EEG file whose header has been read. Samples are read when asked for, and no handle stays open.</summary>
public sealed class RecordingFile
{
    private const double SameRate = 1e-3;

    private readonly SignalSource _source;
    private readonly double[] _gains;
    private readonly Timeline _timeline;
    private readonly int _samplesPerFrame;
    private readonly bool _isCutByMarks;

    private RecordingFile(string path, ReadOptions options, IEnumerable<string> annotationFiles)
    {
        (Path, Options) = (path, options);
        _source = FileFormats.Open(path, options);
        List<string> warnings = [.. _source.Warnings];
        BidsSidecars sidecars = new(path, warnings);
        double? frameRate =
            _source.FramesPerSecond is null || _source.RateIsEstimated
                ? (options.SampleRate ?? sidecars.SampleRate ?? _source.FramesPerSecond) is { } hz
                    ? Limits.CheckRate(hz)
                    : null
                : _source.FramesPerSecond;
        (Channels, _gains, string? reference) = ChannelSetup.Settle(_source, frameRate, sidecars, options, warnings);
        int[] eeg = [.. Enumerable.Range(0, Channels.Count).Where(IsUsableEeg)];
        int leader = (eeg.Length > 0 ? eeg : Enumerable.Range(0, Channels.Count))
            .GroupBy(i => _source.Channels[i].SamplesPerFrame)
            .MaxBy(group => (group.Count(), group.Key))
            ?.First()
            ?? -1;
        (_samplesPerFrame, SampleRate) = leader < 0 ? (1, null) : (_source.Channels[leader].SamplesPerFrame, Channels[leader].SampleRate);
        if (Math.Abs((options.SampleRate / SampleRate ?? 1) - 1) > SameRate)
        {
            throw new InvalidDataException(
                Say($"it states a rate of {SampleRate} Hz, and {options.SampleRate} Hz was given for it. Leave the rate out.")
            );
        }

        if (Math.Abs((sidecars.SampleRate / SampleRate ?? 1) - 1) > SameRate)
        {
            warnings.Add(Say($"its sidecar says {sidecars.SampleRate} Hz, and the file {SampleRate} Hz, which is used."));
        }

        if (_source.RateIsEstimated && Math.Abs((_source.FramesPerSecond / frameRate ?? 1) - 1) > 0.05)
        {
            warnings.Add(Say($"its time stamps show {_source.FramesPerSecond} Hz, and {frameRate} Hz was given for it, which is used."));
        }

        if (eeg.Where(i => Channels[i].SampleRate != SampleRate).ToArray() is [_, ..] others)
        {
            warnings.Add(Say($"resampled to the {SampleRate} Hz of the other EEG: {Listed(others.Select(i => Channels[i].Label))}."));
        }

        Timeline stored = new(_source, _samplesPerFrame, SampleRate ?? 1);
        Marks = new RecordingMarks(_source, stored, sidecars.EventsFile, annotationFiles, warnings);
        _timeline = Marks.Timeline;
        _isCutByMarks = _timeline != stored;
        Length = _timeline.Stretches.Sum(stretch => stretch.Count);
        PositionsFile = sidecars.ElectrodesFile;
        Warnings = warnings;
        Reference = reference ?? _source.Reference ?? sidecars.Reference;
        Problem = _source.Problem
            ?? (
                eeg.Length == 0
                    ? $"none of its channels is EEG. It has: {Listed(Channels.Select(channel => Quoted(channel.Label)))}."
                    : null
            )
            ?? (SampleRate is null ? $"it does not state its sample rate. "
                + $"Give `sample_rate` in the cohort table, or {Parameter("ReadOptions.SampleRate")}." : null)
            ?? (Length == 0 ? "it holds no samples. Copy or export it again." : null);
    }

    /// <summary>As it was given to <see cref="Open(string, ReadOptions?)"/>.</summary>
    public string Path { get; }

    /// <summary>Such as <c>EDF+C</c>.</summary>
    public string Format => _source.Format;

    /// <summary>Every channel, in the file's order.</summary>
    public IReadOnlyList<ChannelInfo> Channels { get; }

    /// <summary>The rate of the EEG in Hz, or null if neither the file nor the options give one.</summary>
    public double? SampleRate { get; }

    /// <summary>The samples in each EEG channel, with the segments counted end to end.</summary>
    public long Length { get; }

    /// <summary>When each continuous stretch begins, and how long it lasts. Empty if the rate is unknown.</summary>
    public IReadOnlyList<(double OnsetSeconds, double Seconds)> Segments =>
        SampleRate is { } rate ? [.. _timeline.Stretches.Select(stretch => (stretch.Onset, stretch.Count / rate))] : [];

    /// <summary>The annotations, markers or events that the file lists. While its rate is unknown, their times count samples.</summary>
    public IReadOnlyList<Annotation> Annotations => Marks.Annotations;

    /// <summary>
    /// Events from outside that list: the codes of a BDF Status channel, the runs of a text's class column, and the rows of a BIDS
    /// <c>events.tsv</c>.
    /// </summary>
    public IReadOnlyList<Annotation> Events => Marks.Events;

    /// <summary>What was odd about the file, and how it was taken.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Why <see cref="Read"/> would refuse the file, or null if it is usable EEG.</summary>
    public string? Problem { get; }

    /// <summary>The reference that the labels, the header or a sidecar name, if any.</summary>
    public string? Reference { get; }

    /// <summary>When recording began, if the file says.</summary>
    public DateTime? StartTime => _source.StartTime;

    /// <summary>Whether <see cref="StrokeSimulator"/> wrote it.</summary>
    public bool IsSimulated => _source.IsSimulated;

    /// <summary>The time from the first sample to the end of the last, pauses included.</summary>
    public double EndSeconds => _timeline.EndSeconds;

    /// <summary>The names of the EEG channels that are not marked bad, which <see cref="Read"/> returns by default.</summary>
    public IEnumerable<string> EegNames => Channels.Where((_, i) => IsUsableEeg(i)).Select(channel => channel.Name);

    internal ReadOptions Options { get; }

    internal RecordingMarks Marks { get; }

    /// <summary>Its BIDS <c>electrodes.tsv</c>, if it has one.</summary>
    internal string? PositionsFile { get; }

    /// <summary>The other files that hold its samples and markers.</summary>
    internal IReadOnlyList<string> PartnerFiles => _source.DataFiles;

    /// <summary>How its bytes are taken.</summary>
    internal string Setup =>
        field ??=
            Options.Variable
            + string.Join(
                ';',
                Channels.Select((channel, i) => Say($"{channel.Name},{channel.Type},{channel.IsBad},{channel.SampleRate:R},{_gains[i]:R}"))
            )
            + MarkedTime;

    /// <summary>The sizes and times of its files, as they are now.</summary>
    internal string Stamp => InputFile.Read(Path, () => string.Join(';', _source.DataFiles.Prepend(Path).Select(InputFile.Stamp)));

    /// <summary>
    /// The hash of its bytes, and the <see cref="Stamp"/> that it holds for. One that another process has worked out may be set.
    /// </summary>
    internal string Fingerprint
    {
        get
        {
            string stamp = Stamp;
            lock (_gains)
            {
                return field?.Split(' ')[1] == stamp ? field : field = Say($"{InputFile.Hash(Path, _source.DataFiles):x32} {stamp}");
            }
        }
        set;
    }

    /// <summary>The time under marks that part segments or are bad, which may stand in files that are not hashed.</summary>
    private string MarkedTime =>
        string.Concat(Marks.BadSpans.Select(span => Say($";bad {span.OnsetSeconds:R} {span.DurationSeconds:R}")))
        + string.Concat(_timeline.Stretches.Where(_ => _isCutByMarks).Select(stretch => Say($";{stretch.First} {stretch.Count}")));

    private bool HasFiller => Length < _source.Frames * _samplesPerFrame;

    /// <summary>Reads a file's header, and its BIDS sidecars if it has any.</summary>
    /// <exception cref="InvalidInputException">The file is missing, damaged or of an unknown kind.</exception>
    public static RecordingFile Open(string path, ReadOptions? options = null) => Open(path, options ?? new(), []);

    /// <summary>Reads the EEG, or a part of it, without loading the rest.</summary>
    /// <param name="startSeconds">From the file's first sample, pauses included. Null for the beginning.</param>
    /// <param name="stopSeconds">Not included. Null, or a time after the end, for the end.</param>
    /// <param name="channels">
    /// Names or labels, of any type. Null for all EEG channels that are not marked bad, with EOG and ECG as
    /// <see cref="Recording.Auxiliary"/>.
    /// </param>
    public Recording Read(double? startSeconds = null, double? stopSeconds = null, IReadOnlyList<string>? channels = null) =>
        InputFile.Read(Path, () =>
        {
            int[] picked =
                Problem is not null ? throw new InvalidDataException(Problem)
                : channels is null ? [.. Enumerable.Range(0, Channels.Count).Where(IsUsableEeg)]
                : [.. channels.Select(IndexOf)];
            int[] leads =
            [
                .. Enumerable
                    .Range(0, Channels.Count)
                    .Where(i => channels is null && !Channels[i].IsBad && AuxiliaryLeads.Name(Channels[i].Type, i) is not null),
            ];
            Timeline.Stretch[] parts = Parts(startSeconds, stopSeconds);
            return ReadParts(picked, [.. picked.Select(i => Channels[i].Name)], parts)
                .MarkedBad(Marks.BadSpans)
                .WithLeads(() =>
                    leads.Length == 0
                        ? null
                        : InputFile.Read(Path, () =>
                            ReadParts(leads, [.. leads.Select(i => AuxiliaryLeads.Name(Channels[i].Type, i)!)], parts)
                        )
                );
        });

    /// <summary>
    /// One whole channel at its own rate: in µV if it is a voltage, else in its own unit. It works on a file with a <see cref="Problem"/>
    /// too.
    /// </summary>
    public float[] ReadChannel(int index) =>
        InputFile.Read(Path, () =>
        {
            float[] stored = ReadNative([index], 0, _source.Frames * _source.Channels[index].SamplesPerFrame);
            return HasFiller ? [.. Recorded(index, 0, stored.Length).SelectMany(range => stored[range])] : stored;
        });

    /// <summary>As <see cref="Open(string, ReadOptions?)"/>, with files of further annotations.</summary>
    internal static RecordingFile Open(string path, ReadOptions options, IEnumerable<string> annotationFiles) =>
        InputFile.Read(path, () => new RecordingFile(path, options, annotationFiles));

    /// <summary>
    /// Hands over every sample of every channel at its own rate, a block at a time, scaled so that a float holds it most exactly.
    /// </summary>
    /// <returns>For each channel, what turns those numbers into its values.</returns>
    internal (double Gain, double Zero)[] Scan(Action<int, ReadOnlySpan<float>> take) =>
        InputFile.Read(Path, () =>
        {
            long[] handed = new long[Channels.Count];
            (double Gain, double Zero)[] scales = _source.Scan(
                (channel, block) =>
                {
                    foreach (Range range in Recorded(channel, handed[channel], block.Length))
                    {
                        take(channel, block[range]);
                    }

                    handed[channel] += block.Length;
                }
            );
            return scales.Zip(_gains, (scale, gain) => (gain * scale.Gain, gain * scale.Zero)).ToArray();
        });

    /// <summary>The continuous stretches of a span, in samples.</summary>
    internal Timeline.Stretch[] Parts(double? startSeconds, double? stopSeconds) =>
        _timeline.Within(startSeconds, stopSeconds) is [_, ..] parts
            ? parts
            : throw new InvalidInputException(
                Say(
                    $"{Path}: nothing was recorded from {startSeconds ?? 0} s to "
                        + $"{(stopSeconds is null ? "the end" : Say($"{stopSeconds} s"))}; "
                        + $"the file ends at {EndSeconds} s. Give times in seconds from its beginning."
                )
            );

    internal double SecondsWithin(double? startSeconds, double? stopSeconds) =>
        _timeline.Within(startSeconds, stopSeconds).Sum(part => part.Count) / SampleRate!.Value;

    /// <summary>A span's EEG with up to some whole seconds on either side, as far as no pause intervenes. Null if there are none.</summary>
    internal Margins? ReadAround(double? startSeconds, double? stopSeconds, double seconds) => InputFile.Read(Path, () =>
        {
            Timeline.Stretch[] parts = Parts(startSeconds, stopSeconds);
            double rate = SampleRate!.Value;
            long first = parts[0].First;
            long end = parts[^1].First + parts[^1].Count;
            int Margin(long room) => (int)Math.Min(room, Math.Round(Math.Min(Math.Ceiling(seconds), Math.Floor(room / rate)) * rate));
            int before = Margin(first - Array.FindLast(_timeline.Stretches, own => own.First <= first).First);
            int after = Margin(_timeline.Stretches.Select(own => own.First + own.Count).First(own => own >= end) - end);
            parts[0] = new(first - before, parts[0].Count + before, parts[0].Onset - (before / rate));
            parts[^1] = parts[^1] with { Count = parts[^1].Count + after };
            return before + after == 0
                ? null
                : new Margins(ReadParts([.. Enumerable.Range(0, Channels.Count).Where(IsUsableEeg)], [.. EegNames], parts), before, after);
        });

    /// <summary>Changes whenever what <see cref="Read"/> returns could: with the bytes, or with how they are taken.</summary>
    internal UInt128 ContentKey() => XxHash128.HashToUInt128(Encoding.UTF8.GetBytes(Fingerprint.Split(' ')[0] + Setup));

    private static void CheckSize(long values)
    {
        if (values > Limits.ValuesInMemory)
        {
            throw new InvalidDataException(
                Say(
                    $"{values:N0} values are too many to hold at once. "
                        + $"Take it in spans, with {Parameter("Cohort.InWindows")}, or with `start` and `stop` in a table."
                )
            );
        }
    }

    private bool IsUsableEeg(int index) => Channels[index] is { Type: ChannelType.Eeg, IsBad: false };

    // Returns the parts of a block of one channel's stored samples that are not filler.
    private IEnumerable<Range> Recorded(int channel, long first, int count)
    {
        if (!HasFiller)
        {
            return [0..count];
        }

        double ratio = (double)_source.Channels[channel].SamplesPerFrame / _samplesPerFrame;
        return _timeline
            .Stretches.Select(stretch => Within(stretch.First)..Within(stretch.First + stretch.Count))
            .Where(range => range.End.Value > range.Start.Value);

        int Within(long sample) => (int)Math.Clamp(Math.Round(sample * ratio) - first, 0, count);
    }

    private int IndexOf(string name) =>
        Channels
            .Index()
            .Where(channel =>
                channel.Item.Label.Equals(name, StringComparison.OrdinalIgnoreCase)
                || channel.Item.Name.Equals(Electrodes.Spell(name) ?? name, StringComparison.OrdinalIgnoreCase)
            )
            .Select(channel => (int?)channel.Index)
            .FirstOrDefault()
        ?? throw new InvalidDataException(
            $"it has no channel {Quoted(name)}. It has: {Listed(Channels.Select(channel => channel.Name), 40)}."
        );

    private Recording ReadParts(int[] picked, string[] names, Timeline.Stretch[] parts)
    {
        long length = parts.Sum(part => part.Count);
        double rate = SampleRate!.Value;
        CheckSize(length * picked.Length);

        if (picked.Any(i => _source.Channels[i].SamplesPerFrame != _samplesPerFrame))
        {
            return Recording.Join([.. parts.Select(part => (ReadResampled(picked, part.First, (int)part.Count), part.Onset))], rate, names);
        }

        if (parts[^1].First + parts[^1].Count - parts[0].First > length)
        {
            return Recording.Join([.. parts.Select(part => (ReadNative(picked, part.First, part.Count), part.Onset))], rate, names);
        }

        // Text and compressed files are read from their beginning, so segments without filler between them come in one pass.
        Segment[] segments = [.. parts.Select(part => new Segment((int)(part.First - parts[0].First), (int)part.Count, part.Onset))];
        return new Recording(ReadNative(picked, parts[0].First, length), rate, names, segments);
    }

    private float[] ReadNative(int[] channels, long first, long count)
    {
        CheckSize(count * channels.Length);
        float[] block = SampleArrays.Allocate((int)count * channels.Length);
        if (block.Length > 0)
        {
            _source.Read([.. channels.Select(i => new ChannelPick(i, _gains[i]))], first, block);
        }

        return block;
    }

    private float[] ReadResampled(int[] channels, long first, int count)
    {
        // Whole frames keep the rates aligned.
        long fromFrame = first / _samplesPerFrame;
        long frames = ((first + count + _samplesPerFrame - 1) / _samplesPerFrame) - fromFrame;
        float[] block = new float[count * channels.Length];
        foreach ((int row, int index) in channels.Index())
        {
            int own = _source.Channels[index].SamplesPerFrame;
            int skip = (int)(first - (fromFrame * _samplesPerFrame));
            float[] samples =
                Math.Max(own, _samplesPerFrame) <= (long)Resampler.MaxFactor * Math.Min(own, _samplesPerFrame)
                    ? new Resampler(own, _samplesPerFrame).Apply(ReadNative([index], fromFrame * own, frames * own), 1)
                    : throw new InvalidDataException(
                        $"the rate of {Quoted(Channels[index].Label)} is too far from that of the other EEG. Its header is damaged."
                    );
            for (int i = 0; i < count; i++)
            {
                block[(row * count) + i] = samples[Math.Min(skip + i, samples.Length - 1)];
            }
        }

        return block;
    }
}
