using System.Globalization;

namespace NeuroML.Recordings.Tests;

/// <summary>Writes Nihon Kohden's .EEG file with its .21E and .LOG.</summary>
internal static class NihonKohdenBytes
{
    private const int ControlBlock = 0x400;
    private const int FirstDataBlock = 0x17FE;

    public static Dictionary<string, byte[]> Of(TestSignal signal, bool hasPause = false)
    {
        const string Device = "EEG-1100C V01.00";
        int[] starts = hasPause ? [0, signal.Half] : [0];
        int frames = signal.Length / starts.Length;
        ByteWriter file = Begin(Device, starts.Length).At(FirstDataBlock);
        foreach ((int index, int first) in starts.Index())
        {
            int address = file.Length;
            file.At(ControlBlock + 18 + (20 * index)).Put(address);
            PutBlockHeader(
                file.At(address),
                signal.Channels,
                signal.Rate,
                frames,
                TestSignal.Start.AddSeconds(signal.SecondsAt(first, hasPause))
            );
            PutSamples(file, signal, first, frames);
        }

        return WithPartners(file, signal, Device);
    }

    /// <summary>Writes the layout of the EEG-1200A, whose usual block is a stand-in of one channel and one second.</summary>
    public static Dictionary<string, byte[]> Extended(TestSignal signal)
    {
        const string Device = "EEG-1200A V01.00";
        ByteWriter file = Begin(Device, blocks: 1).Put(FirstDataBlock).At(FirstDataBlock);
        PutBlockHeader(file, channels: 1, signal.Rate, signal.Rate, TestSignal.Start);
        int extension = file.Length + (4 * signal.Rate);
        file.At(0x3EE).Put(extension).At(extension + 18).Put(extension + 40).At(extension + 60).Put(extension + 80);
        file.At(extension + 80 + 68).Put(signal.Channels);
        PutCodes(file, signal.Channels);
        PutSamples(file, signal, 0, signal.Length);
        return WithPartners(file, signal, Device);
    }

    private static ByteWriter Begin(string device, int blocks) =>
        new ByteWriter().Text(device).At(0x81).Text(device).Put<byte>(1).Put(ControlBlock).At(ControlBlock + 17).Put((byte)blocks);

    private static void PutBlockHeader(ByteWriter file, int channels, int rate, int frames, DateTime start)
    {
        int address = file.Position;
        file.Put<byte>(1).At(address + 0x14).Bytes(Convert.FromHexString(start.ToString("yyMMddHHmmss", CultureInfo.InvariantCulture)));
        file.Put((ushort)(0xC000 | rate)).Put(10 * frames / rate).At(address + 0x26).Put((byte)channels);
        PutCodes(file, channels);
    }

    private static void PutCodes(ByteWriter file, int channels)
    {
        for (int code = 0; code < channels; code++)
        {
            file.Put((byte)code).Bytes(new byte[9]);
        }
    }

    private static void PutSamples(ByteWriter file, TestSignal signal, int first, int frames)
    {
        for (int frame = first; frame < first + frames; frame++)
        {
            file.Put(signal.Frame(frame).Select(count => (ushort)(count + 32768))).Put<ushort>(0);
        }
    }

    // The log's second list, 22 entries further on, holds the microseconds of each line.
    private static Dictionary<string, byte[]> WithPartners(ByteWriter file, TestSignal signal, string device)
    {
        const int Lines = 0x400;
        const int Details = 0x500;
        ByteWriter log = new ByteWriter().Text(device).At(0x91).Put<byte>(1).Put(Lines).At(0x92 + (22 * 20)).Put(Details);
        log.At(Lines + 0x12).Put<byte>(2).At(Details + 0x12).Put<byte>(2);
        foreach ((int index, (int frame, short code)) in signal.Events.Index())
        {
            TimeSpan time = TimeSpan.FromMilliseconds(1000L * frame / signal.Rate);
            log.At(Lines + 0x14 + (45 * index)).Text(Invariant($"{code}"), 20).Text(Invariant($"{time:hhmmss}"), 25);
            log.At(Details + 0x14 + (45 * index) + 24).Text(Invariant($"{time:ffffff}"), 21);
        }

        return new()
        {
            ["a.EEG"] = file.ToArray(),
            ["a.21E"] = ByteWriter.Lines(["[ELECTRODE]", .. signal.Names.Select((name, code) => Invariant($"{code:0000}={name}"))]),
            ["a.LOG"] = log.ToArray(),
        };
    }
}
