using System.Text.RegularExpressions;

namespace NeuroML.Recordings;

/// <summary>Opens the FIF files of MNE and Neuromag: raw data or epochs, whole or split, plain or gzipped.</summary>
internal static partial class FifReader
{
    // At the usual 2 GB for a part, this many hold 2 TB.
    private const int MaxParts = 1000;

    public static FileFormat Format { get; } =
        new("FIF", [".fif", ".fif.gz"], file => FifFile.HasSignature(file.UnpackedHead), Open) { IsRecording = IsRecording };

    private static bool IsRecording(string path) =>
        !OtherContentName().IsMatch(path) && !(NumberedName().IsMatch(path) && EarlierPart(new FifFile(path)) is not null);

    private static SignalSource Open(string path, ReadOptions options)
    {
        FifFile first = new(path);
        first.RequireRecording();
        if (EarlierPart(first) is { } previous)
        {
            throw new InvalidDataException(
                $"it continues the split recording {Quoted(Path.GetFileName(previous))}. Name the first part, which brings in the others."
            );
        }

        List<FifFile> parts = FollowParts(first);
        List<string> warnings = [];
        if (first.PreviousName is { } absent)
        {
            warnings.Add($"it is a later part of a split recording, and the part before it, {Quoted(absent)}, is not beside it.");
        }

        if (parts.Exists(part => part.IsCutOff))
        {
            warnings.Add("the file is cut off. The samples before the cut are read.");
        }

        SampleBlocks samples = new(parts.SelectMany(part => part.Blocks));
        double rate = Limits.CheckRate(first.SampleRate);
        SignalSource source = new()
        {
            Format = first.HasEpochs ? "FIF (epochs)" : "FIF",
            Channels = [.. first.Channels.Select(channel => channel.Describe(first.BadChannels.Contains(channel.Name)))],
            Frames = samples.Frames,
            FramesPerSecond = rate,
            Read = ChannelScale.Apply([.. first.Channels.Select(channel => channel.Scale(first.HasEpochs))], samples.Read),
            Problem = JudgeMissingPart(parts[^1], options, warnings),
            Warnings = warnings,
            DataFiles = [.. parts.Skip(1).Select(part => part.Path)],
        };
        return first.HasEpochs ? WithEpochs(source, parts, samples) : WithTimes(source, parts, rate);
    }

    private static List<FifFile> FollowParts(FifFile first)
    {
        List<FifFile> parts = [first];
        while (NextPart(parts) is { } path)
        {
            if (parts.Count == MaxParts || parts.Exists(part => InputFile.AreSame(part.Path, path)))
            {
                throw HeaderValues.Damaged("its parts name each other in a circle");
            }

            FifFile next = new(path);
            if (!next.Matches(first))
            {
                throw new InvalidDataException(
                    $"its next part, {Quoted(Path.GetFileName(path))}, has other channels or another rate. Copy all its parts again."
                );
            }

            parts.Add(next);
        }

        return parts;
    }

    // Parts that were renamed together still name each other by their old names, and keep their numbers.
    private static string? NextPart(List<FifFile> parts)
    {
        if (parts[^1].NextName is not { } stated)
        {
            return null;
        }

        string numbered = Ending().Replace(Path.GetFileName(parts[0].Path), Say($"-{parts.Count}$0"));
        return Beside(parts[^1].Path, stated) ?? Beside(parts[^1].Path, numbered);
    }

    private static string? EarlierPart(FifFile file)
    {
        if (file.PreviousName is not { } stated)
        {
            return null;
        }

        return Beside(file.Path, stated) ?? Beside(file.Path, PartNumber().Replace(Path.GetFileName(file.Path), ""));
    }

    private static string? Beside(string path, string name) =>
        PartnerFile.Named(path, name) is { } other && !InputFile.AreSame(other, path) ? other : null;

    private static string? JudgeMissingPart(FifFile last, ReadOptions options, List<string> warnings)
    {
        if (last.NextName is not { } name)
        {
            return null;
        }

        string cause = $"it continues in {Quoted(name)}, which is not beside it.";
        if (!options.AllowCutOff)
        {
            return $"{cause} Keep the parts together, or use what is there with {Parameter("ReadOptions.AllowCutOff")}.";
        }

        warnings.Add(cause);
        return null;
    }

    private static SignalSource WithEpochs(SignalSource source, List<FifFile> parts, SampleBlocks samples)
    {
        long length = source.Frames / samples.Starts.Count;
        return source with
        {
            Resumptions = [.. samples.Starts.Select(frame => new Resumption(frame))],
            Marks = [.. samples.Starts.Zip(parts.SelectMany(part => part.Events.EpochNames), (frame, name) => new Mark(frame, length, name))],
        };
    }

    private static SignalSource WithTimes(SignalSource source, List<FifFile> parts, double rate)
    {
        FifFile first = parts[0];
        List<Resumption> resumptions = [];
        long frame = 0;
        double skipped = 0;
        foreach (FifFile part in parts)
        {
            foreach ((int index, SampleBlock block) in part.Blocks.Index())
            {
                if (part.SkipsBefore.TryGetValue(index, out double skip) && frame > 0)
                {
                    skipped += skip;
                    resumptions.Add(new Resumption(frame, (frame + skipped) / rate));
                }

                frame += block.Frames;
            }
        }

        // Annotations count from the start of the measurement, and the file's first sample may come later.
        double firstSeconds = (first.FirstSample + first.SkipsBefore.GetValueOrDefault(0)) / rate;
        int[] triggers = [.. Enumerable.Range(0, first.Channels.Count).Where(index => first.Channels[index].IsTrigger)];
        return source with
        {
            Resumptions = resumptions,
            Annotations = first.Events.Annotations(firstSeconds, first.MeasuredSeconds),
            ReadEventMarks = () =>
                CodeRuns.Find(source.Read, triggers, source.Frames, (index, code) => Say($"{first.Channels[index].Name} {code}")),
            StartTime = first.MeasuredSeconds > 0 ? HeaderValues.UnixTime(first.MeasuredSeconds.Value + firstSeconds) : null,
        };
    }

    // MNE names its files of averages, covariances, head models and the like by these suffixes.
    [GeneratedRegex(@"[-_](ave|cov|eve|annot|trans|fwd|inv|src|bem|sol|head|ica|proj|fiducials)\.fif(\.gz)?$", RegexOptions.IgnoreCase)]
    private static partial Regex OtherContentName();

    [GeneratedRegex(@"(-[0-9]+|_split-[0-9]+_[a-z]+)\.fif(\.gz)?$", RegexOptions.IgnoreCase)]
    private static partial Regex NumberedName();

    [GeneratedRegex(@"-[0-9]+(?=\.fif(\.gz)?$)", RegexOptions.IgnoreCase)]
    private static partial Regex PartNumber();

    [GeneratedRegex(@"(\.fif(\.gz)?)$", RegexOptions.IgnoreCase)]
    private static partial Regex Ending();
}
