using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace NeuroML.Recordings;

/// <summary>Reads the events of a Nihon Kohden .LOG file. Their times count the recorded seconds, without pauses.</summary>
internal static partial class NihonKohdenLog
{
    private const int CountOffset = 0x91;
    private const int ListEntryBytes = 20;
    private const int LineBytes = 45;
    private const int TextBytes = 20;

    // The block this many entries further on holds the rest of each line's text, and the fraction of its second.
    private const int DetailDistance = 22;

    public static Mark[] Read(string? path, double sampleRate, List<string> warnings)
    {
        if (path is null)
        {
            warnings.Add("its .LOG file is not beside it, so its events are unknown.");
            return [];
        }

        try
        {
            using ByteReader reader = ByteSource.Of(path).Open();
            Line[] lines = [.. ReadLines(reader)];
            Encoding encoding = GuessEncoding([.. lines.SelectMany(line => line.Text.Append((byte)' '))]);
            return [.. lines.Select(line => new Mark(line.Seconds * sampleRate, 0, encoding.GetString(line.Text).Trim()))];
        }
        catch (EndOfStreamException)
        {
            warnings.Add("its .LOG file is damaged or cut off, so its events are unknown.");
            return [];
        }
    }

    private static IEnumerable<Line> ReadLines(ByteReader reader)
    {
        int blocks = reader.Fields(CountOffset, 1).Byte(0);
        for (int block = 0; block < blocks; block++)
        {
            BinaryFields[] lines = ReadBlock(reader, block);
            BinaryFields[] details = blocks < DetailDistance ? ReadBlock(reader, block + DetailDistance) : [];
            foreach ((int index, BinaryFields line) in lines.Index())
            {
                if (HeaderValues.Integer(line.Text(TextBytes, 6)) is not { } clock)
                {
                    continue;
                }

                // The digits are hours, minutes and seconds, and the hours may pass 24.
                double seconds = (clock / 10_000 * 3600) + (clock / 100 % 100 * 60) + (clock % 100);
                byte[] text = [.. line.Slice(0, TextBytes).UntilZero()];
                if (details.Length == lines.Length)
                {
                    text = [.. text, .. details[index].Slice(0, TextBytes).UntilZero()];
                    seconds += (HeaderValues.Integer(details[index].Text(24, 6)) ?? 0) * 1e-6;
                }

                yield return new Line(seconds, text);
            }
        }
    }

    private static BinaryFields[] ReadBlock(ByteReader reader, int index)
    {
        const int HeaderBytes = 0x14;
        long address = reader.Fields(CountOffset + 1 + (index * ListEntryBytes), sizeof(uint)).UInt32(0);
        if (address == 0 || (index >= DetailDistance && !reader.Holds(address, HeaderBytes)))
        {
            return [];
        }

        int count = reader.Fields(address, HeaderBytes).Byte(0x12);
        return [.. reader.Fields(address + HeaderBytes, count * LineBytes).Rows(LineBytes)];
    }

    // The texts are in the recorder's own code page, and are often too few for a statistical detector. Chinese and Japanese text
    // shows by the ranges of its pairs of bytes.
    private static Encoding GuessEncoding(byte[] bytes)
    {
        const int EnoughForDetector = 64;
        if (Utf8.IsValid(bytes))
        {
            return Encoding.UTF8;
        }

        Encoding detected = TextDecoding.Detect(bytes);
        if (bytes.Count(value => !Ascii.IsValid(value)) >= EnoughForDetector && !detected.Equals(TextDecoding.Western))
        {
            return detected;
        }

        string text = Encoding.Latin1.GetString(bytes);
        if (ChinesePairs().IsMatch(text))
        {
            return TextDecoding.Named("gbk");
        }

        return JapanesePairs().IsMatch(text) ? TextDecoding.Named("shift_jis") : TextDecoding.Western;
    }

    [GeneratedRegex(@"^(?>[\x00-\x7F]|[\xA1-\xD7][\xA1-\xFE])*$", RegexOptions.ExplicitCapture)]
    private static partial Regex ChinesePairs();

    [GeneratedRegex(@"^(?>[\x00-\x7F]|[\x81-\x9F][\x40-\xFC])*$", RegexOptions.ExplicitCapture)]
    private static partial Regex JapanesePairs();

    private sealed record Line(double Seconds, byte[] Text);
}
