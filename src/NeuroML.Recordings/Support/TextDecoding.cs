using System.Text;
using System.Text.Unicode;
using UtfUnknown;

namespace NeuroML.Recordings;

/// <summary>The one place where bytes become text.</summary>
internal static class TextDecoding
{
    // A few accented letters tell a detector little, so a weaker verdict yields to the commonest code page.
    private const float TrustedConfidence = 0.8f;

    private static readonly Encoding[] WithByteOrderMark = [Encoding.UTF8, Encoding.UTF32, Encoding.Unicode, Encoding.BigEndianUnicode];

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

    /// <summary>Decodes a short field of a binary file as UTF-8 where that is valid, and else as Windows-1252. It never fails.</summary>
    public static string Lenient(ReadOnlySpan<byte> bytes) =>
        Utf8.IsValid(bytes) ? Encoding.UTF8.GetString(bytes) : Western.GetString(bytes);

    /// <summary>Returns the encoding that a byte-order mark or the zero bytes of UTF-16 show, or null if nothing does.</summary>
    public static Encoding? Evident(ReadOnlySpan<byte> start)
    {
        foreach (Encoding encoding in WithByteOrderMark)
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
        Encoding? known = Evident(bytes) ?? KnownWithoutMark(bytes, given);
        Encoding encoding = known ?? Detect(bytes);

        // Old DOS programs end a text with Ctrl-Z, and some devices fill the last block with zeros.
        string text = encoding.GetString(bytes).TrimStart('\uFEFF').TrimEnd('\u001A', '\0');
        return (text, Guess: known is null ? encoding.WebName : null);
    }

    /// <summary>Returns the likeliest encoding of bytes that are not valid UTF-8.</summary>
    public static Encoding Detect(byte[] bytes)
    {
        // Legacy text hardly ever forms valid sequences by chance, so a few errors among many of those are stray bytes in UTF-8.
        string lenient = Encoding.UTF8.GetString(bytes);
        int errors = lenient.AsSpan().Count('\uFFFD');
        if (lenient.Count(c => !char.IsAscii(c)) > 3 * errors)
        {
            return Encoding.UTF8;
        }

        DetectionDetail? detected = CharsetDetector.DetectFromBytes(bytes).Detected;
        if (detected is not { Confidence: >= TrustedConfidence, Encoding: { } found })
        {
            return Western;
        }

        // UTF-8 has been ruled out, and Windows-1252 holds every printable character of Latin-1.
        return found.CodePage == Encoding.Latin1.CodePage || found.CodePage == Encoding.UTF8.CodePage ? Western : found;
    }

    /// <summary>Returns UTF-8 for valid UTF-8, and else the stated encoding. Zero bytes leave the choice to the stated one.</summary>
    private static Encoding? KnownWithoutMark(byte[] bytes, Encoding? given)
    {
        if (!Utf8.IsValid(bytes))
        {
            return given;
        }

        return given is not null && bytes.Contains((byte)0) ? given : Encoding.UTF8;
    }
}
