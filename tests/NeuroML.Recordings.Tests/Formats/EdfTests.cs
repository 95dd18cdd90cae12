using CsCheck;

namespace NeuroML.Recordings.Tests;

public sealed class EdfTests : Scratch
{
    private static readonly EdfBytes Plain = EdfBytes.Of("Fz", "Cz");

    [Fact]
    public void Pauses_keep_segments_apart()
    {
        RecordingFile file = Open(
            Plain with
            {
                Reserved = "EDF+D",
                Annotations = record => $"+{(record < 2 ? record : record + 10)}\u0014\u0014\0",
            }
        );
        Assert.Equal([(0, 2), (12, 2)], file.Segments);
        Assert.Equal([new Segment(0, 50, 1.5), new Segment(50, 100, 12)], file.Read(1.5, 13).Segments);
        Expect.Refusal(() => file.Read(5, 8), "nothing was recorded from 5 s to 8 s");
    }

    [Fact]
    public void A_discontinuous_file_without_pauses_is_continuous() =>
        Assert.Single(Open(Plain with { Reserved = "EDF+D", Annotations = record => $"+{record}.25\u0014\u0014\0" }).Segments);

    [Fact]
    public void The_EEG_sets_the_rate_and_each_signal_keeps_its_own()
    {
        RecordingFile file = Open(new(new EdfChannel("Temp rectal", 1, "DegC"), new("EEG Fz"), new("ECG", 400), new("ECG2", 400)));
        Assert.Equal(100, file.SampleRate);
        Assert.Equal([1, 100, 400, 400], file.Channels.Select(channel => channel.SampleRate));
        Assert.Equal(EdfBytes.Values(2, 1600), file.ReadChannel(2));
        Expect.Values(EdfBytes.Values(1, 400), file.Read());
    }

    [Theory]
    [InlineData("-1", 0, 400, "does not say how many records")]
    [InlineData("-1", 30, 300, "3 whole records")]
    [InlineData("4", 30, 300, "cut off: it holds 3 of the 4")]
    public void Whole_records_are_counted_from_the_size(string stated, int lostBytes, int samples, string warning)
    {
        RecordingFile file = RecordingFile.Open(Write("a.edf", (Plain with { StatedRecords = stated }).ToBytes()[..^lostBytes]));
        Expect.Values([.. EdfBytes.Values(0, samples), .. EdfBytes.Values(1, samples)], file.Read());
        Expect.Among(file.Warnings, warning);
    }

    [Fact]
    public void A_file_that_has_lost_half_is_read_only_on_request()
    {
        string path = Write("a.edf", Plain.ToBytes()[..^900]);
        Expect.Refusal(() => RecordingFile.Open(path).Read(), "a.edf", "cut off", "ReadOptions.AllowCutOff");
        Assert.Equal(100, RecordingFile.Open(path, new() { AllowCutOff = true }).Read().Length);
    }

    [Theory]
    [InlineData("0.1", 25, 250)]
    [InlineData("10", 128, 12.8)]
    [InlineData("0,5", 100, 200)]
    public void The_rate_is_a_real_number(string duration, int perRecord, double hz) =>
        Assert.Equal(hz, Open(new(new EdfChannel("Cz", perRecord)) { Duration = duration }).SampleRate);

    [Fact]
    public void A_file_of_annotations_only_says_so()
    {
        RecordingFile file = Open(
            new()
            {
                Duration = "0",
                Records = 1,
                Annotations = _ => "+0\u0014\u0014\0+30\u001560\u0014Sleep stage 2\u0014\0",
            }
        );
        Assert.Equal([new Annotation(30, 60, "Sleep stage 2")], file.Annotations);
        Expect.Refusal(() => file.Read(), "annotations only");
    }

    [Theory]
    [InlineData("mV", 1e3)]
    [InlineData("V", 1e6)]
    [InlineData("nV", 1e-3)]
    [InlineData("\u00B5V", 1)]
    [InlineData("\u00C2\u00B5V", 1)]
    [InlineData("\u00CE\u00BCV", 1)]
    [InlineData("\u00EF\u00BF\u00BDV", 1)]
    [InlineData("?V", 1)]
    public void Units_are_converted_channel_by_channel(string unit, double gain)
    {
        RecordingFile file = Open(new(new EdfChannel("Fz"), new("Cz", Unit: unit)));
        Expect.Values([.. EdfBytes.Values(0, 400), .. EdfBytes.Values(1, 400, gain)], file.Read());
        Assert.Empty(file.Warnings);
    }

    [Fact]
    public void Without_a_unit_it_warns_and_takes_the_sidecar_or_an_override()
    {
        string path = Write("sub-1/eeg/sub-1_task-a_eeg.edf", new EdfBytes(new EdfChannel("Cz", Unit: "")).ToBytes());
        Expect.Among(RecordingFile.Open(path).Warnings, "microvolts are assumed");
        Expect.Values(EdfBytes.Values(0, 400, 1e6), RecordingFile.Open(path, new() { Unit = "V" }).Read());
        Write("sub-1/eeg/sub-1_task-a_channels.tsv", "name\ttype\tunits\nCz\tEEG\tmV\n");
        Expect.Values(EdfBytes.Values(0, 400, 1e3), RecordingFile.Open(path).Read());
    }

    [Fact]
    public void An_inverted_range_is_a_negative_gain_and_an_empty_one_costs_its_signal()
    {
        RecordingFile file = Open(
            new(new EdfChannel("Fz", Low: "1000", High: "-1000"), new("Cz", Low: "5", High: "5"), new("Pz", Low: "-62,5", High: "62,5"))
        );
        Expect.Values([.. EdfBytes.Values(0, 400, -1), .. EdfBytes.Values(2, 400, 0.0625)], file.Read());
        Expect.Among(file.Warnings, "'Cz'");
    }

    [Fact]
    public void Text_never_costs_the_signals()
    {
        RecordingFile file = Open(
            Plain with
            {
                Reserved = "EDF+C",
                Patient = "M\u00FCller",
                Annotations = record =>
                    record == 1 ? "+1\u0014\u0014+1.5\u0014Ger\u00E4usch\u0014\0"
                    : record == 2 ? "junk\u00FF"
                    : $"+{record}\u0014\u0014\0",
            }
        );
        Assert.Equal([new Annotation(1.5, 0, "Geräusch")], file.Annotations);
        Assert.Equal(400, file.Read().Length);
    }

    [Theory]
    [InlineData("24.12.0913:45:07", "0", "", true)]
    [InlineData("99.99.yy13.45.07", "0", "", false)]
    [InlineData("24.12.0913.45.07", "v1 beta", "reserved", true)]
    public void Odd_dates_and_versions_are_passed_over(string start, string version, string reserved, bool hasTime)
    {
        RecordingFile file = Open(Plain with { Start = start, Version = version, Reserved = reserved });
        Assert.Equal(hasTime ? new DateTime(2009, 12, 24, 13, 45, 7) : null, file.StartTime);
        Assert.Equal(400, file.Read().Length);
    }

    [Fact]
    public void A_repeated_label_is_left_out_with_a_warning()
    {
        RecordingFile file = Open(EdfBytes.Of("EEG F1-Ref", "EEG F2-Ref", "EEG F1-Ref"));
        Assert.Equal(["F1", "F2"], file.Read().Channels);
        Expect.Among(file.Warnings, "repeat an earlier channel");
    }

    [Fact]
    public void BDF_has_24_bits_and_triggers_in_its_status_channel()
    {
        EdfBytes bdf = new(
            new EdfChannel("Cz", Digital: n => -70_000 * (n % 2)),
            new("Status", Digital: n => 0x1C0000 | (n is >= 150 and < 160 ? 5 : 0))
        )
        {
            Is24Bit = true,
        };
        RecordingFile file = RecordingFile.Open(Write("a.bdf", bdf.ToBytes()));
        Assert.Equal([0, -70_000], file.Read().Samples[..2].ToArray());
        Assert.Equal([new Annotation(1.5, 0, "Status 5")], file.Events);
    }

    [Fact]
    public void No_patient_name_reaches_an_inspection() =>
        Assert.DoesNotContain(
            "Doe",
            new FileInspection(Open(Plain with { Patient = "1 F 02-MAY-1951 Jane_Doe" })).ToJson(),
            StringComparison.Ordinal
        );

    [Fact]
    public void What_is_written_reads_back() =>
        Gen.Select(Gen.Int[0, 3].Select(i => new[] { 95, 128, 250, 487.5 }[i]), Gen.Int[1, 4], Gen.Int[0, 2])
            .ForAll(20, shape =>
            {
                (double rate, int channels, int pauses) = shape;
                int length = (int)(2 * rate);
                Recording written = new(
                    Signals.Mixture(channels * length * (pauses + 1), rate),
                    rate,
                    [.. "Fz Cz Pz Oz".Split(' ').Take(channels)],
                    [.. Enumerable.Range(0, pauses + 1).Select(i => new Segment(i * length, length, 10 * i))]
                );
                Annotation[] notes = [new(0.5, 1.25, "Augen geöffnet")];
                EdfWriter.Write(PathOf("a.edf"), written, notes);
                RecordingFile file = RecordingFile.Open(PathOf("a.edf"));
                Assert.Equal(rate, file.SampleRate);
                Assert.Equal(notes, file.Annotations);
                Assert.Equal(written.Segments, file.Read().Segments);
                Signals.AssertNear(written.Samples.ToArray(), file.Read().Samples.ToArray(), 100.0 / 65_535);
            });

    private RecordingFile Open(EdfBytes edf) => RecordingFile.Open(Write("a.edf", edf.ToBytes()));
}
