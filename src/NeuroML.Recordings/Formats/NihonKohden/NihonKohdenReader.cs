using System.Text.RegularExpressions;

namespace NeuroML.Recordings;

/// <summary>
/// Opens a Nihon Kohden recording: its .EEG file, with the names in its .21E and the events in its .LOG. The .PNT file holds the
/// patient's details, and is never read.
/// </summary>
internal static partial class NihonKohdenReader
{
    public const int DeviceNameBytes = 16;

    public static FileFormat Format { get; } = new("Nihon Kohden", [".eeg"], Recognizes, Open) { EndingKind = EndingKind.Shared };

    // The partner files begin with the device's name too.
    private static bool Recognizes(FileProbe file) =>
        file.Head.Length >= DeviceNameBytes
        && DeviceName().IsMatch(file.Fields().Text(0, DeviceNameBytes))
        && (file.EndsWith(".eeg") || !file.HasPartner(".eeg"));

    private static SignalSource Open(string path, ReadOptions options)
    {
        ByteSource source = ByteSource.Of(path);
        using ByteReader reader = source.Open();
        List<NihonKohdenBlock> blocks = NihonKohdenBlock.ReadAll(reader);
        NihonKohdenBlock first = blocks[0];
        if (blocks.Exists(block => block.SampleRate != first.SampleRate || !block.Codes.SequenceEqual(first.Codes)))
        {
            throw new InvalidDataException("its channels or its rate change part-way. Export each part as EDF.");
        }

        List<string> warnings = [];
        double rate = Limits.CheckRate(first.SampleRate);
        SampleBlocks samples = new(blocks.Select(block => block.Samples(source)));
        StoredLength length = StoredLength.Compare(blocks.Sum(block => block.StatedFrames), samples.Frames, options, warnings);
        string? namesFile = PartnerFile.Namesake(path, ".21E");
        if (namesFile is null)
        {
            warnings.Add("its .21E file is not beside it, so its electrodes get the recorder's default names.");
        }

        string? logFile = PartnerFile.Namesake(path, ".LOG");
        NihonKohdenElectrodes electrodes = new(namesFile);
        return new SignalSource
        {
            Format = $"Nihon Kohden {reader.Fields(0, DeviceNameBytes).Text(0, DeviceNameBytes).Split(' ')[0]}",
            Channels = [.. first.Codes.Select(electrodes.Describe)],
            Frames = length.Frames,
            FramesPerSecond = rate,
            Read = ChannelScale.Apply([.. first.Codes.Select(NihonKohdenElectrodes.ScaleOf)], samples.Read),
            Resumptions =
            [
                .. blocks
                    .Where(block => block.Samples(source).Frames > 0)
                    .Zip(samples.Starts, (block, frame) => new Resumption(frame, (block.StartTime - first.StartTime)?.TotalSeconds)),
            ],
            Marks = NihonKohdenLog.Read(logFile, rate, warnings),
            Warnings = warnings,
            Problem = length.Problem,
            DataFiles = [.. new[] { namesFile, logFile }.OfType<string>()],
            StartTime = first.StartTime,
        };
    }

    [GeneratedRegex(@"^(EEG|QI|DAE)-[0-9]{3,4}[A-Z]? +V[0-9]{2}\.[0-9]{2}$")]
    private static partial Regex DeviceName();
}
