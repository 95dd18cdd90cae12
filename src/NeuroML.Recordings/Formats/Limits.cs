namespace NeuroML.Recordings;

/// <summary>Bounds on what a file may claim. docs/formats.md lists them.</summary>
internal static class Limits
{
    public const int Channels = 4096;

    public const double MinSampleRate = 1e-6;
    public const double MaxSampleRate = 1e6;

    /// <summary>Channels × samples in one read: 4 GB as floats.</summary>
    public const long ValuesInMemory = 1L << 30;

    /// <summary>Tables, headers, marker files, sidecars and position files.</summary>
    public const int TextBytes = 256 << 20;

    /// <summary>One text or list of field names in a MATLAB file.</summary>
    public const int MatTextBytes = 1 << 20;

    /// <summary>The most that deflate can shrink anything.</summary>
    public const long DeflateRatio = 1032;

    private const int Segments = 1_000_000;
    private const int MatDepth = 64;
    private const int MatValues = 5_000_000;
    private const int TextRatio = 200;

    public static void CheckChannels(long count) =>
        Require(
            count is >= 0 and <= Channels,
            Say($"it claims {count:N0} channels, and the limit is {Channels:N0}. Its header is damaged, or it is not EEG.")
        );

    public static double CheckRate(double hz) =>
        hz is >= MinSampleRate and <= MaxSampleRate
            ? hz
            : throw new InvalidDataException(
                Say($"its sample rate comes to {hz:G4} Hz, which cannot be right. Its header is damaged: export it again.")
            );

    public static void CheckMatStructure(int depth, long values) =>
        Require(
            depth <= MatDepth && values <= MatValues,
            "it is nested over 64 deep, or has over 5 million parts. Save the recording in a file of its own."
        );

    /// <summary>Samples in text shrink to a third or, with many idle columns, a tenth.</summary>
    public static void CheckUnpacked(long unpacked, long packed) =>
        Require(
            unpacked <= Math.Max(64 << 20, TextRatio * packed),
            "it unpacks to over 200 times its size, which no recording does. If it is one, unpack it first."
        );

    public static void CheckTurnedText(int lines, long characters) =>
        Require(
            lines <= Channels && characters <= TextBytes,
            "it has one channel in each line, and over 4,096 lines or 256 MB. Save it with one channel in each column."
        );

    /// <summary>The frames at which segments of one length begin, after the first.</summary>
    public static IEnumerable<long> Cuts(long frames, long length)
    {
        Require(frames / length <= Segments, "it claims over a million segments. Its header is damaged: export it again.");
        return Enumerable.Range(1, (int)(frames / length)).Select(segment => segment * length);
    }

    private static void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new InvalidDataException(otherwise);
        }
    }
}
