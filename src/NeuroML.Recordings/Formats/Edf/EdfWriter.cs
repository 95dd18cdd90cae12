using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;

namespace NeuroML.Recordings;

/// <summary>Writes EDF+.</summary>
public static class EdfWriter
{
    private const int DigitalMax = 32767;

    /// <summary>
    /// Writes a recording as EDF+C, or as EDF+D if it has pauses. The file appears whole or not at all, and names no patient.
    /// </summary>
    /// <remarks>
    /// Each channel's range is spread over 16 bits. The annotations <c>EDGE join</c> and <c>BAD join</c> stand where segments meet. Where a
    /// record must be filled up, the last value is repeated under <c>BAD_padding</c>. <see cref="RecordingFile"/> undoes both.
    /// </remarks>
    public static void Write(string path, Recording recording, IEnumerable<Annotation>? annotations = null) =>
        StagedFiles.WriteOne(path, stream => Write(stream, recording, annotations ?? [], EdfHeader.OwnMark));

    internal static void Write(Stream stream, Recording recording, IEnumerable<Annotation> annotations, string equipment)
    {
        (double Low, double High)[] ranges = [.. Enumerable.Range(0, recording.Channels.Count).Select(c => PhysicalRange(recording, c))];
        EdfLayout layout = EdfLayout.Of(recording);
        byte[][] lists = AnnotationLists([.. layout.RecordOnsets], annotations.Select(layout.Move).Concat(layout.Marks));
        int listSamples = (lists.Max(list => list.Length) + 1) / 2;

        StringBuilder header = new();
        void Field(int width, params IEnumerable<object> values) =>
            header.AppendJoin("", values.Select(value => Ascii(Convert.ToString(value, CultureInfo.InvariantCulture)!, width)));
        void PerSignal(int width, Func<int, object> value, object last) =>
            Field(width, Enumerable.Range(0, ranges.Length).Select(value).Append(last));
        Field(8, "0");
        Field(80, "X X X X", $"Startdate X X X {equipment}");
        Field(8, "01.01.85", "00.00.00", 256 * (ranges.Length + 2));
        Field(44, layout.HasPauses ? "EDF+D" : "EDF+C");
        Field(8, lists.Length, layout.RecordDuration);
        Field(4, ranges.Length + 1);
        PerSignal(16, c => recording.Channels[c], "EDF Annotations");
        PerSignal(80, _ => "", "");
        PerSignal(8, _ => "uV", "");
        PerSignal(8, c => ranges[c].Low, -1);
        PerSignal(8, c => ranges[c].High, 1);
        PerSignal(8, _ => -DigitalMax, -DigitalMax - 1);
        PerSignal(8, _ => DigitalMax, DigitalMax);
        PerSignal(80, _ => "", "");
        PerSignal(8, _ => layout.SamplesPerRecord, listSamples);
        PerSignal(32, _ => "", "");
        stream.Write(Encoding.ASCII.GetBytes(header.ToString()));

        short[] digital = new short[layout.SamplesPerRecord];
        foreach ((int index, int[] record) in layout.SampleIndices.Chunk(layout.SamplesPerRecord).Index())
        {
            foreach ((int c, (double low, double high)) in ranges.Index())
            {
                ReadOnlySpan<float> samples = recording.Channel(c);
                for (int i = 0; i < record.Length; i++)
                {
                    digital[i] = (short)Math.Round(((samples[record[i]] - low) / (high - low) * 2 * DigitalMax) - DigitalMax);
                }

                stream.Write(MemoryMarshal.AsBytes(digital.AsSpan()));
            }

            Array.Resize(ref lists[index], 2 * listSamples);
            stream.Write(lists[index]);
        }
    }

    private static string Ascii(string text, int width) =>
        text.Length <= width
            ? string.Concat(text.Select(c => c is >= ' ' and <= '~' ? c : '?')).PadRight(width)
            : throw new InvalidInputException(Say($"{Quoted(text)} does not fit the {width} characters that EDF has for it. Shorten it."));

    // Rounded outward to what the header's eight characters hold exactly.
    private static (double Low, double High) PhysicalRange(Recording recording, int channel)
    {
        double low = double.PositiveInfinity;
        double high = double.NegativeInfinity;
        foreach (float sample in recording.Channel(channel))
        {
            (low, high) = (Math.Min(low, sample), Math.Max(high, sample));
        }

        double largest = Math.Max(Math.Abs(low), Math.Abs(high));
        if (!(largest < 9_999_998))
        {
            throw new InvalidInputException(
                $"Channel {recording.Channels[channel]} is empty, holds NaN, or goes beyond ±10 V. EDF cannot store that."
            );
        }

        double scale = Math.Pow(10, Math.Clamp(5 - Math.Floor(Math.Log10(largest + 2)) - 1, 0, 4));
        return (Math.Floor(low * scale) / scale, (Math.Floor(high * scale) + 1) / scale);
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
