using System.IO.Compression;
using System.Text;

namespace NeuroML.Recordings.Tests;

/// <summary>
/// Writes level 5 MATLAB files. A value is a number, a text, a <see cref="Matrix"/>, an array of values (a cell array), a dictionary
/// (a struct) or an array of dictionaries (a struct array).
/// </summary>
internal static class MatBytes
{
    public static readonly string[] Versions = ["plain", "compressed", "big-endian"];

    public static byte[] Of(string version, Dictionary<string, object> variables)
    {
        bool big = version == "big-endian";
        byte[] header = [.. Encoding.ASCII.GetBytes("MATLAB MAT-file".PadRight(124)), .. big ? "\u0001\0MI"u8 : "\0\u0001IM"u8];
        return
        [
            .. header,
            .. variables
                .Select(variable => new Level5(big).Array(variable.Key, variable.Value))
                .SelectMany(bytes => version == "compressed" ? Packed(bytes) : bytes),
        ];
    }

    /// <summary>Channel c holds 1000 c + n at sample n.</summary>
    public static Matrix Ramp(int channels, int samples, bool channelsFirst = true) =>
        channelsFirst
            ? new([channels, samples], [.. Enumerable.Range(0, channels * samples).Select(i => (1000.0 * (i % channels)) + (i / channels))])
            : new([samples, channels], [.. Enumerable.Range(0, channels * samples).Select(i => (1000.0 * (i / samples)) + (i % samples))]);

    public static Dictionary<string, object>[] Structs(string field, params object[] values) =>
        [.. values.Select(value => new Dictionary<string, object> { [field] = value })];

    private static byte[] Packed(byte[] bytes)
    {
        using MemoryStream packed = new();
        using (ZLibStream zlib = new(packed, CompressionLevel.Optimal, leaveOpen: true))
        {
            zlib.Write(bytes);
        }

        return [.. BitConverter.GetBytes(15), .. BitConverter.GetBytes((int)packed.Length), .. packed.ToArray()];
    }

    /// <summary>Values column by column.</summary>
    internal sealed record Matrix(int[] Dimensions, double[] Values);

    private sealed class Level5(bool big)
    {
        public byte[] Array(string name, object value) =>
            value switch
            {
                string text => Array(name, 4, [1, text.Length], Element(4, text.Select(c => BitConverter.GetBytes(c)))),
                Matrix matrix => Array(name, 6, matrix.Dimensions, Element(9, matrix.Values.Select(BitConverter.GetBytes))),
                Dictionary<string, object> fields => Array(name, new[] { fields }),
                Dictionary<string, object>[] list => Array(
                    name,
                    2,
                    [1, list.Length],
                    [
                        .. Element(5, [BitConverter.GetBytes(32)]),
                        .. Text(string.Concat(list[0].Keys.Select(field => field.PadRight(32, '\0')))),
                        .. list.SelectMany(fields => fields.Values).SelectMany(field => Array("", field)),
                    ]
                ),
                object[] cells => Array(name, 1, [1, cells.Length], [.. cells.SelectMany(cell => Array("", cell))]),

                // MATLAB stores a whole number in the smallest type that holds it.
                int whole => Array(name, 6, [1, 1], Element(3, [BitConverter.GetBytes((short)whole)])),
                _ => Array(name, new Matrix([1, 1], [(double)value])),
            };

        private byte[] Array(string name, int kind, int[] dimensions, byte[] content) =>
            Tagged(
                14,
                [
                    .. Element(6, [BitConverter.GetBytes(kind), new byte[4]]),
                    .. Element(5, dimensions.Select(BitConverter.GetBytes)),
                    .. Text(name),
                    .. content,
                ]
            );

        private byte[] Text(string text) => Tagged(1, Encoding.ASCII.GetBytes(text));

        private byte[] Element(int type, IEnumerable<byte[]> values) => Tagged(type, [.. values.SelectMany(Ordered)]);

        private byte[] Tagged(int type, byte[] bytes) =>
            bytes.Length is > 0 and <= 4
                ? [.. Ordered(BitConverter.GetBytes((bytes.Length << 16) | type)), .. bytes, .. new byte[4 - bytes.Length]]
                :
                [
                    .. Ordered(BitConverter.GetBytes(type)),
                    .. Ordered(BitConverter.GetBytes(bytes.Length)),
                    .. bytes,
                    .. new byte[-bytes.Length & 7],
                ];

        private IEnumerable<byte> Ordered(byte[] bytes) => big ? bytes.Reverse() : bytes;
    }
}
