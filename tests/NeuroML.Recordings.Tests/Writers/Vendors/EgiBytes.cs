using System.Numerics;

namespace NeuroML.Recordings.Tests;

/// <summary>Writes EGI's simple binary files and MFF folders.</summary>
internal static class EgiBytes
{
    /// <summary>Writes a .raw file. An odd version has the two halves as segments.</summary>
    public static byte[] Raw(TestSignal signal, int version)
    {
        bool isInteger = version <= 3;
        int segments = version % 2 == 1 ? 2 : 1;
        int frames = signal.Length / segments;
        ByteWriter file = new ByteWriter(isBigEndian: true).Put(version).Put<short>(2021, 3, 4, 5, 6, 7).Put(0);
        file.Put<short>((short)signal.Rate, (short)signal.Channels, 1).Put<short>(isInteger ? [15, 3200] : [0, 0]);
        if (segments > 1)
        {
            file.Put<short>(1).Put<byte>(4).Text("rest").Put((short)segments);
        }

        file.Put(frames).Put((short)signal.Events.Length).Text(string.Concat(signal.Events.Select(item => Invariant($"{item.Code,-4}"))));
        for (int frame = 0; frame < signal.Length; frame++)
        {
            if (segments > 1 && frame % frames == 0)
            {
                file.Put<short>(1).Put(0);
            }

            IEnumerable<float> values = signal.Frame(frame).Select(count => isInteger ? count : TestSignal.Microvolts(count));
            PutValues(file, values.Concat(signal.Events.Select(item => item.Frame == frame ? 1f : 0)), version);
        }

        return file.ToArray();
    }

    /// <summary>Writes a folder with blocks of one second, of which only the first has a header. The values need a gain of 2.</summary>
    public static Dictionary<string, byte[]> Mff(TestSignal signal, bool hasPause = false, IReadOnlyList<Vector3>? positions = null)
    {
        int count = signal.Channels;
        int channelBytes = sizeof(float) * signal.Rate;
        ByteWriter samples = new ByteWriter().Put(1, 20 + (8 * count), count * channelBytes, count);
        samples.Put(Enumerable.Range(0, count).Select(c => c * channelBytes)).Put(Enumerable.Repeat(32 | (signal.Rate << 8), count));

        // The first 0 is the size of the header's optional part. Each later one says that the header stays the same.
        foreach (int first in signal.SecondStarts())
        {
            samples.Put(0).Put(signal.ByChannel(first, signal.Rate).Select(value => TestSignal.Microvolts(value) / 2));
        }

        int[] starts = hasPause ? [0, signal.Half] : [0];
        string gains = string.Concat(Enumerable.Range(1, count).Select(number => Invariant($"<ch n=\"{number}\">2</ch>")));
        string sensors = $"<name>Simulated net</name><sensors>{string.Concat(Enumerable.Range(0, count).Select(Sensor))}</sensors>";
        return new()
        {
            ["a.mff/signal1.bin"] = samples.ToArray(),
            ["a.mff/info.xml"] = Xml("fileInfo", $"<recordTime>{Time(0)}</recordTime><mffVersion>3</mffVersion>"),
            ["a.mff/info1.xml"] = Xml(
                "dataInfo",
                "<generalInformation><fileDataType><EEG/></fileDataType></generalInformation>"
                    + $"<calibrations><calibration><type>GCAL</type><channels>{gains}</channels></calibration></calibrations>"
            ),
            ["a.mff/epochs.xml"] = Xml("epochs", string.Concat(starts.Select(Epoch))),
            ["a.mff/Events_a.xml"] = Xml("eventTrack", string.Concat(signal.Events.Select(item => Event(item.Frame, item.Code)))),
            ["a.mff/sensorLayout.xml"] = Xml("sensorLayout", sensors),
            ["a.mff/coordinates.xml"] = Xml("coordinates", $"<sensorLayout>{sensors}</sensorLayout>"),
        };

        string Time(int frame) =>
            Invariant(
                $"{TestSignal.Start.AddMilliseconds(Math.Round(1000 * signal.SecondsAt(frame, hasPause))):yyyy-MM-ddTHH:mm:ss.ffffff}+01:00"
            );

        string Event(int frame, short code) =>
            Invariant($"<event><beginTime>{Time(frame)}</beginTime><duration>0</duration><code>{code}</code></event>");

        string Sensor(int index)
        {
            Vector3 point = positions?[index] ?? Vector3.UnitZ;
            return Invariant(
                $"<sensor><name/><number>{index + 1}</number><type>0</type><x>{point.X}</x><y>{point.Y}</y><z>{point.Z}</z></sensor>"
            );
        }

        string Epoch(int first)
        {
            long begin = (long)signal.SecondsAt(first, hasPause) * 1_000_000;
            int blocks = signal.Length / starts.Length / signal.Rate;
            int before = first / signal.Rate;
            return Invariant($"<epoch><beginTime>{begin}</beginTime><endTime>{begin + (blocks * 1_000_000L)}</endTime>")
                + Invariant($"<firstBlock>{before + 1}</firstBlock><lastBlock>{before + blocks}</lastBlock></epoch>");
        }
    }

    private static byte[] Xml(string root, string content) =>
        ByteWriter.Lines(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>",
            $"<{root} xmlns=\"http://www.egi.com/{root}_mff\">{content}</{root}>"
        );

    private static ByteWriter PutValues(ByteWriter file, IEnumerable<float> values, int version) =>
        version switch
        {
            2 or 3 => file.Put(values.Select(value => (short)value)),
            4 or 5 => file.Put(values),
            _ => file.Put(values.Select(value => (double)value)),
        };
}
