using NeuroML.Signal;

namespace NeuroML.Recordings;

/// <summary>Prepares a file, or a span of it, for a writer: all its channels at one rate, and its segments end to end.</summary>
/// <remarks>BrainVision has no pauses, and MNE misplaces the events after a pause in EDF+D. So pauses are closed for both.</remarks>
internal sealed class RecordingExport(RecordingFile file, ConversionOptions options, List<string> warnings)
{
    // A resampling filter reaches fewer samples of the slower rate than this to either side.
    private const int ResamplerReach = 32;

    private double SampleRate => file.SampleRate!.Value;

    public static bool IsNumberedCap(OutputRecording recording) =>
        DenseCaps.IsNumbered(
            Electrodes.Name([.. recording.Channels.Where(channel => channel.Type == ChannelType.Eeg).Select(channel => channel.Label)])
        );

    public OutputRecording Prepare(double? startSeconds, double? stopSeconds)
    {
        if (file.SampleProblem is { } problem)
        {
            throw new InvalidInputException($"{file.Path}: {problem}");
        }

        Timeline.Stretch[] parts = file.Parts(startSeconds, stopSeconds);
        Segment[] segments = EndToEnd(parts);
        int length = segments.Sum(segment => segment.Length);
        int[] indices = ChooseChannels();
        int margin = indices.Max(MarginOf);
        SampleWindow samples = new(indices.Length, length, (first, count) => Read(indices, parts, segments, first, count, margin));
        return new OutputRecording(Describe(indices), samples, SampleRate, segments)
        {
            Annotations = MoveAnnotations(parts, segments, isWhole: startSeconds is null && stopSeconds is null),
            StartTime = options.KeepPatientDetails ? file.StartTime?.AddSeconds(parts[0].Onset) : null,
            Equipment = file.IsSimulated ? EdfHeader.SimulatedMark : EdfHeader.OwnMark,
        };
    }

    private Segment[] EndToEnd(Timeline.Stretch[] parts)
    {
        if (parts.Sum(part => part.Count) > int.MaxValue / 2)
        {
            throw new InvalidInputException($"{file.Path}: it has over a billion samples in a channel. Convert spans of it from a table.");
        }

        List<Segment> segments = [];
        int start = 0;
        foreach (Timeline.Stretch part in parts)
        {
            segments.Add(new Segment(start, (int)part.Count, start / SampleRate));
            start += (int)part.Count;
        }

        double paused = parts[^1].Onset - parts[0].Onset - segments[^1].OnsetSeconds;
        if (paused * SampleRate >= 0.5)
        {
            warnings.Add(
                Say($"its pauses of {paused:0.###} s in all are closed. Each join is marked, and events move with their samples.")
            );
        }

        return [.. segments];
    }

    private int[] ChooseChannels()
    {
        int[] all = [.. Enumerable.Range(0, file.Channels.Count)];
        int[] tooFar = Array.FindAll(all, index => Math.Max(RatioOf(index), 1 / RatioOf(index)) > Resampler.MaxFactor);
        int[] resampled = [.. all.Except(tooFar).Where(index => RatioOf(index) != 1)];
        if (tooFar.Length > 0)
        {
            warnings.Add($"left out, since their rate is too far from the EEG's: {LabelsOf(tooFar)}.");
        }

        if (resampled.Length > 0)
        {
            warnings.Add(Say($"written at the EEG's {SampleRate} Hz, and not at their own rate: {LabelsOf(resampled)}."));
        }

        return [.. all.Except(tooFar)];

        string LabelsOf(int[] indices) => Listed(indices.Select(index => file.Channels[index].Label));
    }

    private double RatioOf(int channel) => SampleRate / file.Channels[channel].SampleRate!.Value;

    private int MarginOf(int channel) => RatioOf(channel) == 1 ? 0 : (int)Math.Ceiling(ResamplerReach * Math.Max(1, RatioOf(channel)));

    private OutputChannel[] Describe(int[] indices)
    {
        string[] labels = ExportLabels.Choose(
            [.. indices.Select(index => file.Channels[index])],
            [.. indices.Select(index => file.Units[index])]
        );
        IReadOnlyList<ElectrodePosition> positions = options.Positions.Count > 0 ? options.Positions : file.Positions;
        return [.. indices.Select(DescribeOne)];

        OutputChannel DescribeOne(int index, int row)
        {
            ChannelInfo channel = file.Channels[index];
            bool isEeg = channel.Type == ChannelType.Eeg;
            return new OutputChannel(row, labels[row], file.Units[index])
            {
                Type = channel.Type,
                IsBad = channel.IsBad,
                Position = isEeg ? Electrodes.Given(channel.Name, positions) : null,
                Reference = isEeg && ChannelLabel.Parse(labels[row]).StatedReference is null ? file.Reference : null,
            };
        }
    }

    // The margins are read and dropped again, so that resampling leaves no seam between two windows.
    private ReadOnlyMemory<float> Read(int[] indices, Timeline.Stretch[] parts, Segment[] segments, int first, int count, int margin)
    {
        int from = Math.Max(0, first - margin);
        int to = Math.Min(segments[^1].Start + segments[^1].Length, first + count + margin);
        Timeline.Stretch[] within = [.. parts.Zip(segments, Clip).Where(part => part.Count > 0)];
        ReadOnlyMemory<float> wide = file.ReadParts(indices, within);
        if (to - from == count)
        {
            return wide;
        }

        float[] samples = new float[indices.Length * count];
        for (int row = 0; row < indices.Length; row++)
        {
            wide.Slice((row * (to - from)) + (first - from), count).CopyTo(samples.AsMemory(row * count));
        }

        return samples;

        Timeline.Stretch Clip(Timeline.Stretch part, Segment segment)
        {
            int skipped = Math.Clamp(from - segment.Start, 0, segment.Length);
            int end = Math.Clamp(to - segment.Start, 0, segment.Length);
            return new Timeline.Stretch(part.First + skipped, end - skipped, part.Onset + (skipped / SampleRate));
        }
    }

    private Annotation[] MoveAnnotations(Timeline.Stretch[] parts, Segment[] segments, bool isWhole)
    {
        double[] onsets = Array.ConvertAll(parts, part => part.Onset);
        double start = onsets[0];
        double end = onsets[^1] + (parts[^1].Count / SampleRate);

        // A BIDS events.tsv often repeats the file's own annotations.
        Annotation[] all = [.. file.Annotations, .. file.Marks.All.Except(file.Annotations)];
        Annotation[] inside = Array.FindAll(all, IsInside);
        if (isWhole && inside.Length < all.Length)
        {
            warnings.Add($"left out, since they lie before or after its samples: {Counted(all.Length - inside.Length, "event")}.");
        }

        return [.. inside.Select(Move).OrderBy(item => item.OnsetSeconds)];

        // An event at the very end of a span belongs to the next span.
        bool IsInside(Annotation item) =>
            (item.OnsetSeconds >= start || item.EndSeconds > start) && (item.OnsetSeconds < end || (isWhole && item.OnsetSeconds == end));

        Annotation Move(Annotation item)
        {
            double onset = NewTime(item.OnsetSeconds);
            return new Annotation(onset, Math.Round(Math.Max(0, NewTime(item.EndSeconds) - onset), 9), item.Text);
        }

        // A time within a pause becomes that of the join.
        double NewTime(double seconds)
        {
            int index = Timeline.IndexAtOrBefore(onsets, seconds);
            return Math.Round(
                segments[index].OnsetSeconds + Math.Clamp(seconds - onsets[index], 0, segments[index].Length / SampleRate),
                9
            );
        }
    }
}
