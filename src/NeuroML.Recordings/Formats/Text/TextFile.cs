using System.Text;
using System.Text.Unicode;

namespace NeuroML.Recordings;

/// <summary>Opens a text file of any size, gzipped or not, in the encoding that its first bytes show.</summary>
internal static class TextFile
{
    private const int SniffedBytes = 1 << 16;

    /// <summary>Returns the way to open it, as often as needed.</summary>
    public static Func<TextReader> Opener(string path)
    {
        byte[] start = new byte[SniffedBytes];
        using (ForwardStream stream = new(GzipFile.Open(path)))
        {
            Array.Resize(ref start, stream.ReadUpTo(start));
        }

        // The last line may end inside a character.
        ReadOnlySpan<byte> lines =
            start.Length < SniffedBytes ? start : start.AsSpan(0, Math.Max(0, start.AsSpan().LastIndexOfAny("\r\n"u8)));
        Encoding encoding = TextDecoding.Evident(start) ?? (Utf8.IsValid(lines) ? Encoding.UTF8 : TextDecoding.Detect(start));
        return () => new StreamReader(GzipFile.Open(path), encoding, detectEncodingFromByteOrderMarks: true, SniffedBytes);
    }
}
