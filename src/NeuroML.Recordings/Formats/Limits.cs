namespace NeuroML.Recordings;

/// <summary>Bounds on what a file may claim. docs/formats.md lists them.</summary>
internal static class Limits
{
    public const int Channels = 4096;
    public const double MinSampleRate = 1e-6, MaxSampleRate = 1e6;

    /// <summary>Channels × samples in one read: 4 GB as floats.</summary>
    public const long ValuesInMemory = 1L << 30;

    /// <summary>Tables, headers, marker files, sidecars and position files.</summary>
    public const int TextBytes = 256 << 20;

    public static void CheckChannels(long count)
    {
        if (count is < 0 or > Channels)
        {
            throw new InvalidDataException(Say($"it claims {count:N0} channels, and the limit is {Channels:N0}. Its header is damaged, or it is not EEG."));
        }
    }

    public static double CheckRate(double hz) => hz is >= MinSampleRate and <= MaxSampleRate
        ? hz
        : throw new InvalidDataException(Say($"its sample rate comes to {hz:G4} Hz, which cannot be right. Its header is damaged: export it again."));
}
