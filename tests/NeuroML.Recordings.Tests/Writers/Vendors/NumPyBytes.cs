using System.IO.Compression;
using System.Text;

namespace NeuroML.Recordings.Tests;

/// <summary>Writes NumPy's arrays and archives.</summary>
internal static class NumPyBytes
{
    public static byte[] Array(string type, string shape, byte[] content, bool isFortran = false)
    {
        string header = $"{{'descr': '{type}', 'fortran_order': {isFortran}, 'shape': ({shape}), }}".PadRight(117) + "\n";
        return new ByteWriter().Text("\u0093NUMPY\u0001\0").Put((short)header.Length).Text(header).Bytes(content).ToArray();
    }

    /// <summary>Writes channels × samples.</summary>
    public static byte[] Matrix(TestSignal signal, bool isFortran = false) =>
        Array(
            "<f4",
            Invariant($"{signal.Channels}, {signal.Length}"),
            Floats(isFortran ? signal.Multiplexed() : signal.ByChannel()),
            isFortran
        );

    /// <summary>Writes the two halves as epochs × channels × samples.</summary>
    public static byte[] Epochs(TestSignal signal) =>
        Array(
            "<f4",
            Invariant($"2, {signal.Channels}, {signal.Half}"),
            Floats(signal.ByChannel(0, signal.Half).Concat(signal.ByChannel(signal.Half, signal.Half)))
        );

    /// <summary>Writes an archive with the samples, and their rate, names and unit.</summary>
    public static byte[] Archive(TestSignal signal, byte[] data, CompressionLevel compression)
    {
        Dictionary<string, byte[]> arrays = new()
        {
            ["sfreq"] = Array("<f8", "", BitConverter.GetBytes((double)signal.Rate)),
            ["ch_names"] = Array(
                "<U8",
                Invariant($"{signal.Channels},"),
                Encoding.UTF32.GetBytes(string.Concat(signal.Names.Select(name => name.PadRight(8, '\0'))))
            ),
            ["unit"] = Array("|S2", "", "uV"u8.ToArray()),
            ["data"] = data,
        };
        using MemoryStream bytes = new();
        using (ZipArchive zip = new(bytes, ZipArchiveMode.Create))
        {
            foreach ((string name, byte[] array) in arrays)
            {
                ZipArchiveEntry entry = zip.CreateEntry($"{name}.npy", compression);
                entry.LastWriteTime = TestSignal.Start;
                using Stream content = entry.Open();
                content.Write(array);
            }
        }

        return bytes.ToArray();
    }

    private static byte[] Floats(IEnumerable<short> counts) => new ByteWriter().Put(counts.Select(TestSignal.Microvolts)).ToArray();
}
