namespace NeuroML.Recordings;

/// <summary>Opens the files that Lab Streaming Layer's recorder writes. One stream is the signal, and all markers annotate it.</summary>
/// <remarks>The specification is the wiki of sccn/xdf.</remarks>
internal static class XdfReader
{
    // A crystal is within 0.01% of its nominal rate. A difference of this size moves the alpha peak by a tenth of a hertz.
    private const double NotableRateError = 0.01;

    public static FileFormat Format { get; } =
        new("XDF", [".xdf", ".xdfz", ".xdf.gz"], file => file.UnpackedHead.StartsWith(XdfFile.Signature), Open) { HasVariables = true };

    private static SignalSource Open(string path, ReadOptions options)
    {
        ByteSource source = ByteSource.Unpacked(path);
        XdfFile file;
        using (ByteReader reader = source.Open())
        {
            file = new XdfFile(reader);
        }

        List<string> warnings = file.IsCutOff ? ["it is cut off or damaged inside a chunk. The chunks before that are read."] : [];
        XdfStream stream = ChooseSignal([.. file.Streams], options.Variable, warnings);
        Limits.RequireChannels(stream.ChannelCount);
        XdfSamples found = new(source, file, stream);
        double? effective = found.Timeline.EffectiveRate;
        double stated = Limits.CheckRate(stream.NominalRate > 0 ? stream.NominalRate : Math.Round(effective ?? 0, 3));
        bool isRateInDoubt = stream.NominalRate == 0 || Math.Abs((effective / stated ?? 1) - 1) > NotableRateError;
        if (isRateInDoubt && options.SampleRate is null)
        {
            warnings.Add(
                Say($"its stream claims {stream.NominalRate} Hz, and its time stamps show {effective:0.##} Hz. It is read at {stated} Hz. ")
                    + $"If that is wrong, set {Parameter("ReadOptions.SampleRate")}."
            );
        }

        double rate = isRateInDoubt ? options.SampleRate ?? stated : stated;
        SampleBlocks samples = new(found.Blocks);
        return new SignalSource
        {
            Format = "XDF",
            Channels = stream.DescribeChannels(),
            Frames = samples.Frames,
            FramesPerSecond = Limits.CheckRate(rate),
            Read = samples.Read,
            Resumptions = found.Timeline.Resumptions(rate),
            Annotations = [.. found.Timeline.Align(found.Markers, rate).OrderBy(marker => marker.OnsetSeconds)],
            Reference = stream.Reference,
            Warnings = warnings,
        };
    }

    private static XdfStream ChooseSignal(XdfStream[] streams, string? wanted, List<string> warnings)
    {
        XdfStream[] signals = [.. streams.Where(stream => stream.IsSignal)];
        if (signals.Length == 0)
        {
            throw new InvalidDataException(
                $"none of its {Counted(streams.Length, "stream")} holds samples of a signal. Check that the EEG was among those recorded."
            );
        }

        // Two devices of one make send under one name, so those are told apart by a number.
        string[] names =
        [
            .. signals.Select((stream, index) =>
                signals.Take(index).Count(other => other.Name == stream.Name) is > 0 and int earlier
                    ? Say($"{stream.Name}({earlier + 1})")
                    : stream.Name
            ),
        ];
        if (wanted is not null)
        {
            int named = Array.FindIndex(names, name => name.Equals(wanted, StringComparison.OrdinalIgnoreCase));
            if (named < 0)
            {
                throw new InvalidDataException($"it has no signal named {Quoted(wanted)}. It has: {Listed(names.Select(Quoted))}.");
            }

            return signals[named];
        }

        XdfStream chosen = signals.MaxBy(stream => (stream.IsEeg, stream.ChannelCount * stream.NominalRate))!;
        if (signals.Count(stream => stream.IsEeg) != 1)
        {
            warnings.Add(
                $"it has {(chosen.IsEeg ? "several streams" : "no stream")} of the type EEG, and {Quoted(names[Array.IndexOf(signals, chosen)])} "
                    + $"is read. {Parameter("ReadOptions.Variable")} chooses among: {Listed(names.Select(Quoted))}."
            );
        }

        return chosen;
    }
}
