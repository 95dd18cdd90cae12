using System.Text;
using System.Text.Unicode;
using UtfUnknown;

namespace NeuroML.Recordings;

/// <summary>The one place where bytes become text.</summary>
internal static class TextDecoding
{
    private const float TrustedConfidence = 0.8f;

    private static readonly Encoding[] Marked = [Encoding.UTF8, Encoding.UTF32, Encoding.Unicode, Encoding.BigEndianUnicode];

    static TextDecoding() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static Encoding Western => Named("windows-1252");

    public static Encoding Named(string name)
    {
        try
        {
            return Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new InvalidInputException(
                $"{Quoted(name)} is not a known encoding. Try utf-8, windows-1252, windows-1251 or shift_jis.",
                error
            );
        }
    }

    /// <summary>For short fields in binary files: UTF-8 where that is valid, else Windows-1252. It never fails.</summary>
    public static string Lenient(ReadOnlySpan<byte> bytes) =>
        Utf8.IsValid(bytes) ? Encoding.UTF8.GetString(bytes) : Western.GetString(bytes);

    /// <summary>The encoding that a byte-order mark or the zero bytes of UTF-16 show, if they do.</summary>
    public static Encoding? Evident(ReadOnlySpan<byte> start)
    {
        foreach (Encoding encoding in Marked)
        {
            if (start.StartsWith(encoding.Preamble))
            {
                return encoding;
            }
        }

        return start switch
        {
            [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };
    }

    /// <summary>
    /// Decodes a whole file. <c>Guess</c> names the code page if neither the file nor <paramref name="stated"/> settled it.
    /// </summary>
    public static (string Text, string? Guess) Decode(byte[] bytes, string? stated = null)
    {
        Encoding? given = stated is null ? null : Named(stated);
        Encoding? known = Evident(bytes)
            ?? (Utf8.IsValid(bytes) && !bytes.Contains((byte)0) ? Encoding.UTF8 : given ?? (Utf8.IsValid(bytes) ? Encoding.UTF8 : null));
        Encoding encoding = known ?? Detect(bytes);
        return (encoding.GetString(bytes).TrimStart('\uFEFF').TrimEnd('\u001A', '\0'), known is null ? encoding.WebName : null);
    }

    /// <summary>The likeliest encoding of bytes that are not valid UTF-8.</summary>
    public static Encoding Detect(byte[] bytes)
    {
        // Legacy text hardly ever forms valid sequences by chance, so a few faults among many of those are stray bytes in UTF-8.
        string lenient = Encoding.UTF8.GetString(bytes);
        if (lenient.Count(c => !char.IsAscii(c)) > 3 * lenient.AsSpan().Count('\uFFFD'))
        {
            return Encoding.UTF8;
        }

        // A few accented letters tell a detector little, so a weak verdict yields to the commonest code page.
        return
            CharsetDetector.DetectFromBytes(bytes).Detected
                is { Confidence: >= TrustedConfidence, Encoding: { CodePage: not (28591 or 65001) } found }
            ? found
            : Western;
    }
}
