using System.Globalization;

namespace NeuroML.Recordings.Tests;

/// <summary>Writes GDF files with records of one second, after Schlögl's specification.</summary>
internal static class GdfBytes
{
    public const int Int16Type = 3;
    public const int FloatType = 16;
    public const int Int24Type = 279;

    private const int Limit = 32768;

    public static byte[] Of(TestSignal signal, double version, int type)
    {
        int count = signal.Channels;
        bool isVersion2 = version >= 2;

        // The latest version gets a third header, which is empty.
        int blocks = count + (version > 2.5 ? 2 : 1);
        ByteWriter file = new ByteWriter().Text("GDF " + version.ToString("0.00", CultureInfo.InvariantCulture)).Text("X X X", 80, ' ');
        if (isVersion2)
        {
            double days = 719_529 + (TestSignal.Start - DateTime.UnixEpoch).TotalDays;
            file.At(168).Put((long)Math.Round(days * (1L << 32))).At(184).Put((ushort)blocks);
        }
        else
        {
            file.At(168).Text("2021030405060700").Put(256L * blocks);
        }

        file.At(236).Put((long)(signal.Length / signal.Rate));
        file.Bytes(version >= 2.21 ? BitConverter.GetBytes(1.0) : [1, 0, 0, 0, 1, 0, 0, 0]).Put(count);
        foreach (string name in signal.Names)
        {
            file.Text(name, 16, ' ');
        }

        file.At(256 + (96 * count));
        if (isVersion2)
        {
            file.At(256 + (102 * count)).Put(Each((ushort)4275)).Put(Each(-3200.0)).Put(Each(3200.0));
            file.Put(Each<double>(-Limit)).Put(Each<double>(Limit));
        }
        else
        {
            file.Text(string.Concat(Enumerable.Repeat("uV      ", count))).Put(Each(-3200.0)).Put(Each(3200.0));
            file.Put(Each<long>(-Limit)).Put(Each<long>(Limit));
        }

        file.At(256 + (216 * count)).Put(Each(signal.Rate)).Put(Each(type)).At(256 * blocks);
        PutSamples(file, signal.SecondStarts().SelectMany(first => signal.ByChannel(first, signal.Rate)), type);

        // The table's first byte is its mode. The three after it and the four after those swapped their meanings in version 1.94.
        file.Put(1 | ((isVersion2 ? signal.Events.Length : signal.Rate) << 8));
        file.Bytes(isVersion2 ? BitConverter.GetBytes((float)signal.Rate) : BitConverter.GetBytes(signal.Events.Length));
        return file.Put(signal.Events.Select(item => item.Frame + 1)).Put(signal.Events.Select(item => item.Code)).ToArray();

        IEnumerable<T> Each<T>(T value) => Enumerable.Repeat(value, count);
    }

    private static ByteWriter PutSamples(ByteWriter file, IEnumerable<short> counts, int type) =>
        type switch
        {
            Int16Type => file.Put(counts),
            FloatType => file.Put(counts.Select(count => (float)count)),
            _ => file.Put(counts.SelectMany(count => BitConverter.GetBytes((int)count)[..3])),
        };
}
