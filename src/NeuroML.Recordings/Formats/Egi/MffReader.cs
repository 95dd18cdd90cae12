using System.Numerics;
using System.Xml.Linq;

namespace NeuroML.Recordings;

/// <summary>Opens EGI's MFF format. A recording is a folder, and its first signal file stands for it.</summary>
internal static class MffReader
{
    public const string FolderEnding = ".mff";
    public const string SignalName = "signal1.bin";

    public static FileFormat Format { get; } = new("EGI MFF", [SignalName], Recognizes, Open);

    private static bool Recognizes(FileProbe file) => file.EndsWith(SignalName) && MffSignal.HasSignature(file.Fields());

    private static SignalSource Open(string path, ReadOptions options)
    {
        List<string> warnings = [];
        MffFolder folder = new(path, warnings);
        XElement? info = folder.Xml("info1.xml", "its gains");
        if (info.All("generalInformation", "fileDataType").Elements().FirstOrDefault()?.Name.LocalName is { } kind and not "EEG")
        {
            throw new InvalidDataException($"it holds {Quoted(kind)} data, and no EEG. Export the raw recording.");
        }

        MffSignal eeg = new(path);
        SampleBlocks samples = new(eeg.Blocks);
        if (samples.Frames == 0)
        {
            throw new EndOfStreamException();
        }

        if (eeg.IsCutOff)
        {
            warnings.Add("it is cut off inside a block. The whole blocks are read.");
        }

        double rate = Limits.CheckRate(eeg.SampleRate);
        MffTimes times = new(folder, eeg);
        Dictionary<long, Vector3> positions = ReadPositions(folder);
        SignalSource source = new()
        {
            Format = "EGI MFF",
            Channels =
            [
                .. Enumerable
                    .Range(0, eeg.Channels)
                    .Select(index => EgiNets.Channel(index, eeg.Channels) with { Position = positions.GetValueOrDefault(index + 1) }),
            ],
            Frames = samples.Frames,
            FramesPerSecond = rate,
            Read = ChannelScale.Apply(ReadGains(info, eeg.Channels), samples.Read),
            Resumptions = times.Resumptions,
            Annotations = times.ReadEvents(warnings),
            Triggers = [.. times.ReadCategories()],
            Warnings = warnings,
            DataFiles = folder.UsedFiles,
            StartTime = times.StartTime,
        };
        return WithPhysiology(source, folder, warnings);
    }

    private static ChannelScale[] ReadGains(XElement? info, int channels)
    {
        ChannelScale[] scales = [.. Enumerable.Repeat(new ChannelScale(1), channels)];
        XElement? calibration = info.All("calibrations", "calibration").FirstOrDefault(item => item.Text("type") == "GCAL");
        foreach (XElement channel in calibration.All("channels", "ch"))
        {
            long? number = HeaderValues.Integer(channel.Attribute("n")?.Value);
            if (number >= 1 && number <= channels && channel.Number() is { } gain)
            {
                scales[number.Value - 1] = new ChannelScale(gain);
            }
        }

        return scales;
    }

    // The axes are x to the right, y to the nose and z up. sensorLayout.xml holds only a flat drawing of the net.
    private static Dictionary<long, Vector3> ReadPositions(MffFolder folder)
    {
        Dictionary<long, Vector3> positions = [];
        foreach (XElement sensor in folder.Xml("coordinates.xml", "its electrodes' positions").All("sensorLayout", "sensors", "sensor"))
        {
            if (HeaderValues.Integer(sensor.Text("number")) is { } number && sensor.Point("x", "y", "z") is { } position)
            {
                positions.TryAdd(number, position);
            }
        }

        return positions;
    }

    // The second signal file holds ECG, EMG, breathing and the like. The EEG is of use without them.
    private static SignalSource WithPhysiology(SignalSource eeg, MffFolder folder, List<string> warnings)
    {
        if (folder.Find("signal2.bin") is not { } path)
        {
            return eeg;
        }

        MffSignal? signal = TryOpen(path);
        long missing = eeg.Frames - (signal?.Blocks.Sum(block => block.Frames) ?? 0);
        if (signal is not { Blocks: [.., { Frames: > 0 } last] } || signal.SampleRate != eeg.FramesPerSecond || missing > 1)
        {
            warnings.Add("its signal2.bin is damaged, or has another rate or length than the EEG, so those signals are left out.");
            return eeg;
        }

        // Some versions of Net Station write one sample too few, so the last is repeated.
        SampleBlock repeated = last with { Offset = last.Offset + ((last.Frames - 1) * last.FrameStride), Frames = missing };
        SampleBlocks samples = new(signal.Blocks.Append(repeated));
        XElement[] sensors = [.. folder.Xml("pnsSet.xml", "the names of its other signals").All("sensors", "sensor")];
        IEnumerable<SourceChannel> channels = Enumerable
            .Range(0, signal.Channels)
            .Select(index => sensors.ElementAtOrDefault(index))
            .Select(sensor => SourceChannel.NotEeg(sensor.Text("name"), sensor.Text("unit")));
        return eeg with { Channels = [.. eeg.Channels, .. channels], Read = SideBySide(eeg.Read, eeg.Channels.Count, samples.Read) };
    }

    private static MffSignal? TryOpen(string path)
    {
        try
        {
            return new MffSignal(path);
        }
        catch (Exception error) when (error is InvalidDataException or EndOfStreamException)
        {
            return null;
        }
    }

    // Each run of channels from one file is read in one pass.
    private static SignalSource.Reader SideBySide(SignalSource.Reader readFirst, int firstCount, SignalSource.Reader readSecond) =>
        (channels, first, output) =>
        {
            int count = output.Length / channels.Count;
            int row = 0;
            while (row < channels.Count)
            {
                bool isFirst = channels[row].Index < firstCount;
                ChannelPick[] run =
                [
                    .. channels
                        .Skip(row)
                        .TakeWhile(channel => channel.Index < firstCount == isFirst)
                        .Select(channel => isFirst ? channel : channel with { Index = channel.Index - firstCount }),
                ];
                SignalSource.Reader read = isFirst ? readFirst : readSecond;
                read(run, first, output.Slice(row * count, run.Length * count));
                row += run.Length;
            }
        };
}
