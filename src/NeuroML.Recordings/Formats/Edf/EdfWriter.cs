using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;

namespace NeuroML.Recordings;

/// <summary>Writes EDF+.</summary>
public static class EdfWriter
{
    internal const int LabelLength = 16;
    internal const int UnitLength = 8;

    // EDF+ asks for this date where the true one is withheld.
    private static readonly DateTime UnknownStart = new(1985, 1, 1);

    /// <summary>
    /// Writes a recording as EDF+C, or as EDF+D if it has pauses. The file appears whole or not at all, and names no patient.
    /// </summary>
    /// <remarks>
    /// Each channel's range is spread over 16 bits. The annotations <c>EDGE join</c> and <c>BAD join</c> stand where segments meet. Where a
    /// record must be filled up, the last value is repeated under <c>BAD_padding</c>. <see cref="RecordingFile"/> undoes both.
    /// </remarks>
    public static void Write(string path, Recording recording, IEnumerable<Annotation>? annotations = null) =>
        StagedFiles.WriteOne(path, stream => Write(stream, recording, annotations ?? [], EdfHeader.OwnMark));

    internal static void Write(Stream stream, Recording recording, IEnumerable<Annotation> annotations, string equipment) =>
        Write(stream, OutputRecording.Of(recording) with { Annotations = [.. annotations], Equipment = equipment });

    internal static void Write(Stream stream, OutputRecording recording)
    {
        EdfRange[] ranges = [.. recording.Channels.Select(channel => RangeOf(channel, recording.Samples))];
        EdfLayout layout = EdfLayout.Of(recording.Segments, recording.SampleRate);
        byte[][] lists = AnnotationLists([.. layout.RecordOnsets], recording.Annotations.Select(layout.Move).Concat(layout.Marks));
        int listSamples = (lists.Max(list => list.Length) + 1) / 2;
        stream.Write(Encoding.ASCII.GetBytes(Header(recording, ranges, layout, lists.Length, listSamples)));

        short[] digital = new short[layout.SamplesPerRecord];
        foreach ((int index, int[] record) in layout.SampleIndices.Chunk(layout.SamplesPerRecord).Index())
        {
            Compute.Current.Cancellation.ThrowIfCancellationRequested();
            int first = record[0];
            foreach ((OutputChannel channel, EdfRange range) in recording.Channels.Zip(ranges))
            {
                ReadOnlySpan<float> samples = recording.Samples.Read(channel.Row, first, record[^1] - first + 1);
                for (int i = 0; i < record.Length; i++)
                {
                    digital[i] = range.Digitize(samples[record[i] - first] / channel.UnitSize);
                }

                stream.Write(MemoryMarshal.AsBytes(digital.AsSpan()));
            }

            Array.Resize(ref lists[index], 2 * listSamples);
            stream.Write(lists[index]);
        }
    }

    private static EdfRange RangeOf(OutputChannel channel, SampleWindow samples) =>
        EdfRange.Of(channel, samples.Extents[channel.Row])
        ?? throw new InvalidInputException($"Channel {channel.Label} is empty, holds NaN, or goes beyond ±10 V. EDF cannot store that.");

    private static string Header(OutputRecording recording, EdfRange[] ranges, EdfLayout layout, int records, int listSamples)
    {
        StringBuilder header = new();
        DateTime start = recording.StartTime ?? UnknownStart;
        string date = recording.StartTime is null ? "X" : Say($"{start:dd-MMM-yyyy}").ToUpperInvariant();
        Field(8, "0");
        Field(80, "X X X X", $"Startdate {date} X X {recording.Equipment}");
        Field(8, Say($"{start:dd.MM.yy}"), Say($"{start:HH.mm.ss}"), 256 * (ranges.Length + 2));
        Field(44, layout.HasPauses ? "EDF+D" : "EDF+C");
        Field(8, records, layout.RecordDuration);
        Field(4, ranges.Length + 1);
        PerSignal(LabelLength, c => recording.Channels[c].Label, "EDF Annotations");
        PerSignal(80, _ => "", "");
        PerSignal(UnitLength, c => recording.Channels[c].Unit, "");
        PerSignal(8, c => ranges[c].Low, -1);
        PerSignal(8, c => ranges[c].High, 1);
        PerSignal(8, _ => -EdfRange.DigitalMax, -EdfRange.DigitalMax - 1);
        PerSignal(8, _ => EdfRange.DigitalMax, EdfRange.DigitalMax);
        PerSignal(80, _ => "", "");
        PerSignal(8, _ => layout.SamplesPerRecord, listSamples);
        PerSignal(32, _ => "", "");
        return header.ToString();

        void Field(int width, params IEnumerable<object> values) =>
            header.AppendJoin("", values.Select(value => Ascii(Convert.ToString(value, CultureInfo.InvariantCulture)!, width)));

        void PerSignal(int width, Func<int, object> value, object ofAnnotations) =>
            Field(width, Enumerable.Range(0, ranges.Length).Select(value).Append(ofAnnotations));
    }

    private static string Ascii(string text, int width)
    {
        if (text.Length > width)
        {
            throw new InvalidInputException(Say($"{Quoted(text)} does not fit the {width} characters that EDF has for it. Shorten it."));
        }

        return string.Concat(text.Select(c => c is >= ' ' and <= '~' ? c : '?')).PadRight(width);
    }

    // EDF+ lets an annotation stand in any record, so they are spread evenly, which keeps the records small.
    private static byte[][] AnnotationLists(double[] onsets, IEnumerable<Annotation> annotations)
    {
        StringBuilder[] lists = [.. onsets.Select(onset => new StringBuilder(Say($"{onset:+0.#########;-0.#########}\u0014\u0014\0")))];
        Annotation[] sorted = [.. annotations.OrderBy(item => item.OnsetSeconds)];
        foreach ((int index, Annotation item) in sorted.Index())
        {
            string duration = item.DurationSeconds > 0 ? Say($"\u0015{item.DurationSeconds:0.#########}") : "";
            string text = string.Concat(item.Text.Select(c => c is '\0' or '\u0014' or '\u0015' ? ' ' : c));
            lists[(long)index * lists.Length / sorted.Length]
                .Append(Say($"{item.OnsetSeconds:+0.#########;-0.#########}{duration}\u0014{text}\u0014\0"));
        }

        return [.. lists.Select(list => Encoding.UTF8.GetBytes(list.ToString()))];
    }
}
