using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;

namespace NeuroML.Recordings;

/// <summary>Presents a recording in memory as a format's reader presents a file.</summary>
internal static class MemorySource
{
    public static SignalSource Of(Recording recording)
    {
        // Leads that stand among the recording's own channels must not come twice.
        Recording[] parts = recording.Auxiliary is { } leads && AuxiliaryLeads.Among(recording) is null ? [recording, leads] : [recording];
        ReadOnlyMemory<float>[] channels =
        [
            .. parts.SelectMany(part => part.Channels.Select((_, channel) => part.Samples.Slice(channel * part.Length, part.Length))),
        ];

        // A file's time begins at its first sample, and a span that was read from one begins later.
        double origin = recording.Segments[0].OnsetSeconds;
        Resumption[] resumptions = [.. recording.Segments.Select(segment => new Resumption(segment.Start, segment.OnsetSeconds - origin))];
        return new SignalSource
        {
            Format = "memory",
            Channels = [.. parts.SelectMany(part => part.Channels).Select(name => new SourceChannel(name, "uV"))],
            Frames = recording.Length,
            FramesPerSecond = Limits.CheckRate(recording.SampleRate),
            Resumptions = resumptions,
            Annotations = [.. recording.BadSpans.Select(span => span with { OnsetSeconds = span.OnsetSeconds - origin })],
            ContentHash = Hash(channels, resumptions),
            Read = (picks, first, output) => Copy(channels, picks, (int)first, output),
        };
    }

    /// <summary>Does for data in memory what <see cref="InputFile.Read"/> does for a file.</summary>
    public static T Read<T>(string name, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InvalidDataException error)
        {
            throw new InvalidInputException($"{name}: {error.Message}", error);
        }
    }

    private static void Copy(ReadOnlyMemory<float>[] channels, IReadOnlyList<ChannelPick> picks, int first, Span<float> output)
    {
        foreach ((int row, ChannelPick pick) in picks.Index())
        {
            int count = output.Length / picks.Count;
            ReadOnlySpan<float> samples = channels[pick.Index].Span.Slice(first, count);
            for (int i = 0; i < count; i++)
            {
                output[(row * count) + i] = (float)((samples[i] * pick.Gain) - pick.Level);
            }
        }
    }

    private static string Hash(ReadOnlyMemory<float>[] channels, Resumption[] resumptions)
    {
        XxHash128 hash = new();
        hash.Append(Encoding.UTF8.GetBytes(string.Concat(resumptions.Select(start => Say($"{start.Frame} {start.OnsetSeconds:R};")))));
        foreach (ReadOnlyMemory<float> channel in channels)
        {
            // A long channel has more bytes than one span can hold.
            const int BlockLength = 1 << 24;
            for (ReadOnlySpan<float> rest = channel.Span; !rest.IsEmpty; rest = rest[Math.Min(BlockLength, rest.Length)..])
            {
                hash.Append(MemoryMarshal.AsBytes(rest[..Math.Min(BlockLength, rest.Length)]));
            }
        }

        return Say($"{hash.GetCurrentHashAsUInt128():x32}");
    }
}
