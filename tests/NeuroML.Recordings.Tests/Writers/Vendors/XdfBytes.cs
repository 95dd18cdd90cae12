using System.Text;

namespace NeuroML.Recordings.Tests;

/// <summary>Writes an XDF file whose first stream holds markers from a computer with another clock, and whose second is the EEG.</summary>
internal static class XdfBytes
{
    private const int MarkerStream = 1;
    private const int EegStream = 2;
    private const double FirstStamp = 5000;
    private const double MarkerClockOffset = 120;

    public static byte[] Of(TestSignal signal, bool hasPause = false)
    {
        ByteWriter file = new ByteWriter().Text("XDF:");
        string channels = string.Concat(signal.Names.Select(name => $"<channel><label>{name}</label><unit>microvolts</unit></channel>"));
        Chunk(tag: 2, MarkerStream, Info("Markers", channelCount: 1, rate: 0, "string", ""));
        Chunk(tag: 2, EegStream, Info("EEG", signal.Channels, signal.Rate, "float32", $"<channels>{channels}</channels>"));
        Chunk(tag: 4, MarkerStream, new ByteWriter().Put(FirstStamp - MarkerClockOffset, MarkerClockOffset));

        // Only the first sample of a chunk has a time stamp.
        foreach (int first in signal.SecondStarts())
        {
            ByteWriter samples = new ByteWriter().Put<byte>(4).Put(signal.Rate);
            for (int frame = first; frame < first + signal.Rate; frame++)
            {
                samples.Bytes(frame == first ? [8, .. BitConverter.GetBytes(FirstStamp + signal.SecondsAt(frame, hasPause))] : [0]);
                samples.Put(signal.Frame(frame).Select(TestSignal.Microvolts));
            }

            Chunk(tag: 3, EegStream, samples);
        }

        foreach ((int frame, short code) in signal.Events)
        {
            double stamp = FirstStamp - MarkerClockOffset + signal.SecondsAt(frame, hasPause);
            Chunk(tag: 3, MarkerStream, new ByteWriter().Put<byte>(1, 1, 8).Put(stamp).Put<byte>(1, 1).Text(Invariant($"{code}")));
        }

        return file.ToArray();

        void Chunk(short tag, int stream, ByteWriter content) =>
            file.Put<byte>(4).Put(6 + content.Length).Put(tag).Put(stream).Bytes(content.ToArray());
    }

    private static ByteWriter Info(string type, int channelCount, int rate, string format, string description)
    {
        string xml =
            Invariant($"<info><name>{type}</name><type>{type}</type><channel_count>{channelCount}</channel_count>")
            + Invariant($"<nominal_srate>{rate}</nominal_srate><channel_format>{format}</channel_format><desc>{description}</desc></info>");
        return new ByteWriter().Bytes(Encoding.UTF8.GetBytes(xml));
    }
}
