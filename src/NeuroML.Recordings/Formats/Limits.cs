namespace NeuroML.Recordings;

/// <summary>Bounds on what a file may claim. docs/formats.md lists them.</summary>
internal static class Limits
{
    public const int Channels = 4096;

    public const double MinSampleRate = 1e-6;
    public const double MaxSampleRate = 1e6;

    /// <summary>The most channels × samples in one read, which take 4 GB as floats.</summary>
    public const long ValuesInMemory = 1L << 30;

    /// <summary>The largest table, header, marker file, sidecar or position file.</summary>
    public const int TextBytes = 256 << 20;

    /// <summary>The largest text or list of field names in a MATLAB file.</summary>
    public const int MatTextBytes = 1 << 20;

    /// <summary>The most that deflate can shrink anything.</summary>
    public const long DeflateRatio = 1032;

    /// <summary>The largest data record of an EDF or GDF file.</summary>
    public const long RecordBytes = 1L << 30;

    private const int Segments = 1_000_000;
    private const int Events = 5_000_000;
    private const int MatDepth = 64;
    private const int MatValues = 5_000_000;

    // Samples in text shrink to a third or, with many idle columns, a tenth. Binary samples shrink less.
    private const int UnpackedRatio = 200;
    private const int AlwaysUnpackedBytes = 64 << 20;

    public static void CheckChannels(long count) =>
        Require(
            count is >= 0 and <= Channels,
            Say($"it claims {count:N0} channels, and the limit is {Channels:N0}. Its header is damaged, or it is not EEG.")
        );

    /// <summary>Checks the count of a format that has no use without channels.</summary>
    public static void RequireChannels(long count)
    {
        Require(count != 0, "it claims no channels. Its header is damaged, or it is not EEG.");
        CheckChannels(count);
    }

    /// <summary>Returns a rate that is within the limits, and refuses any other.</summary>
    public static double CheckRate(double hz)
    {
        if (hz is not (>= MinSampleRate and <= MaxSampleRate))
        {
            throw new InvalidDataException(
                Say($"its sample rate comes to {hz:G4} Hz, which cannot be right. Its header is damaged: export it again.")
            );
        }

        return hz;
    }

    public static void CheckSegments(long count) =>
        Require(count <= Segments, "it claims over a million segments. Its header is damaged: export it again.");

    public static void CheckEvents(long count) =>
        Require(count <= Events, "it holds over 5 million events. It is damaged, or a signal was stored as a trigger: export it again.");

    public static void CheckHeaderBytes(long bytes) =>
        Require(bytes <= TextBytes, "it has a header, table or chunk of over 256 MB. It is damaged: export it again.");

    public static void CheckRecordBytes(long bytes) =>
        Require(bytes <= RecordBytes, "it claims records of over 1 GB. Its header is damaged: export it again.");

    public static void CheckMatStructure(int depth, long values) =>
        Require(
            depth <= MatDepth && values <= MatValues,
            "it is nested over 64 deep, or has over 5 million parts. Save the recording in a file of its own."
        );

    public static void CheckUnpacked(long unpacked, long packed) =>
        Require(
            unpacked <= Math.Max(AlwaysUnpackedBytes, UnpackedRatio * packed),
            "it unpacks to over 200 times its size, which no recording does. If it is one, unpack it first."
        );

    public static void CheckTurnedText(int lines, long characters) =>
        Require(
            lines <= Channels && characters <= TextBytes,
            "it has one channel in each line, and over 4,096 lines or 256 MB. Save it with one channel in each column."
        );

    /// <summary>Returns the frames at which segments of one length begin, after the first.</summary>
    public static IEnumerable<long> Cuts(long frames, long length)
    {
        CheckSegments(frames / length);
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
