using System.Globalization;
using System.Text;
using CsCheck;

namespace NeuroML.Recordings.Tests;

public sealed class EdfRoundTripTests : Scratch
{
    private static readonly double[] Rates = [20, 95, 100, 128, 173.61, 250, 256, 487.5, 512, 1000, 2048, 5000];

    // A pause lasts no time, some samples, or any time up to several records.
    private static readonly Gen<(int Length, double PauseSamples)> Stretch = Gen.Select(Gen.Int[0, 3], Gen.Int[1, 700], Gen.Double[0, 1])
        .Select(draw => (draw.Item2, draw.Item1 switch
        {
            0 => 0,
            1 => Math.Ceiling(20 * draw.Item3),
            2 => 3 * draw.Item3,
            _ => 3000 * draw.Item3,
        }));

    [Fact]
    public void Any_segments_events_and_values_come_back_and_no_records_overlap() =>
        Gen.Select(Gen.Int[0, Rates.Length], Gen.Double[10, 3000], Stretch.Array[1, 6])
            .ForAll(150, shape =>
            {
                (int choice, double anyRate, (int Length, double PauseSamples)[] stretches) = shape;
                double rate = choice < Rates.Length ? Rates[choice] : anyRate;
                List<Segment> segments = [];
                double samplesBefore = 0;
                foreach ((int length, double pause) in stretches)
                {
                    segments.Add(new Segment(segments.Sum(segment => segment.Length), length, samplesBefore / rate));
                    samplesBefore += length + pause;
                }

                Recording written = new(Signals.Noise(2 * segments.Sum(segment => segment.Length), 1), rate, ["Fz", "Cz"], segments);
                Annotation[] notes =
                [
                    .. segments.Select(segment => new Annotation(segment.OnsetSeconds + (segment.Length / 2 / rate), 0.25, "öffnen")),
                ];
                EdfWriter.Write(PathOf("a.edf"), written, notes);

                RecordingFile file = RecordingFile.Open(PathOf("a.edf"));
                Recording read = file.Read();
                Assert.Equal(1, read.SampleRate / rate, 1e-6);
                Assert.Equal(segments.Select(segment => segment.Length), read.Segments.Select(segment => segment.Length));
                Assert.Equal(notes.Select(_ => (0.25, "öffnen")), file.Annotations.Select(note => (note.DurationSeconds, note.Text)));
                Signals.AssertNear(written.Samples.ToArray(), read.Samples.ToArray(), 5.0 / 65_535);
                foreach ((int i, Segment segment) in read.Segments.Index())
                {
                    // A pause that is too short to fill up a record is kept to the nearest sample. Its events stay over their samples.
                    Assert.Equal(segments[i].OnsetSeconds, segment.OnsetSeconds, 0.501 / rate);
                    Assert.Equal(segment.Length / 2 / rate, file.Annotations[i].OnsetSeconds - segment.OnsetSeconds, 1e-6);
                }

                AssertValidRecords(File.ReadAllBytes(PathOf("a.edf")));
            });

    // EDF+ demands that no record begins before the last has ended, and that each follows at once in a continuous file.
    private static void AssertValidRecords(byte[] bytes)
    {
        const int SignalCount = 3;
        const int SampleCounts = 256 + (216 * SignalCount);
        string text = Encoding.Latin1.GetString(bytes);
        int eegBytes = 2 * 2 * (int)Number(SampleCounts, 8);
        int recordBytes = eegBytes + (2 * (int)Number(SampleCounts + 16, 8));
        int first = 256 * (SignalCount + 1);
        Assert.Equal(first + (Number(236, 8) * recordBytes), bytes.Length);

        double end = 0;
        for (int stamp = first + eegBytes; stamp < bytes.Length; stamp += recordBytes)
        {
            double onset = Number(stamp, text.IndexOf('\u0014', stamp) - stamp);
            Assert.InRange(onset - end, -1e-8, text[192..197] == "EDF+D" ? double.MaxValue : 1e-8);
            end = onset + Number(244, 8);
        }

        double Number(int start, int length) => double.Parse(text.AsSpan(start, length), CultureInfo.InvariantCulture);
    }
}
