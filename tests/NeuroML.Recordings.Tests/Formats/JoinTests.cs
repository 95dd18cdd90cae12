namespace NeuroML.Recordings.Tests;

public sealed class JoinTests : Scratch
{
    private static readonly (double, double)[] PartedAt120 = [(0, 1.2), (1.2, 0.8)];

    [Theory]
    [InlineData("EDGE boundary", 1.2)]
    [InlineData("BAD boundary", 1.2)]
    [InlineData("bad_boundary", 1.2)]
    [InlineData("boundary", 1.195)]
    [InlineData("New Segment/", 1.2)]
    public void An_annotation_of_a_join_parts_a_continuous_EDF(string text, double seconds)
    {
        RecordingFile file = Open(Files.Annotated(2, new(seconds, 0, text), new(1.2, 0, "EDGE boundary")));
        Assert.Equal(PartedAt120, file.Segments);
        Assert.Equal(PartedAt120, Open(Files.Annotated(2, new Annotation(seconds, 0, text))).Segments);
        Assert.Equal(2, file.Annotations.Count);
    }

    [Theory]
    [InlineData("edge of the bed")]
    [InlineData("boundary task")]
    [InlineData("BAD_movement")]
    [InlineData("-99")]
    public void Other_annotations_part_nothing(string text) =>
        Assert.Single(Open(Files.Annotated(2, new Annotation(1, 0.5, text))).Segments);

    [Theory]
    [InlineData("Comment,EDGE boundary")]
    [InlineData("DC Correction,")]
    public void BrainVision_markers_of_a_join_part_it(string marker) =>
        Assert.Equal(PartedAt120, RecordingFile.Open(this.WriteVision(markers: $"{Samples.Markers}Mk3={marker},121,1,0\n")).Segments);

    [Fact]
    public void EEGLAB_marks_a_boundary_among_numeric_events_with_minus_99()
    {
        Dictionary<string, object> set = Samples.Eeglab();
        ((Dictionary<string, object>[])set["event"])[1]["type"] = -99;
        Assert.Equal(PartedAt120, RecordingFile.Open(Write("a.set", MatBytes.Of("plain", set))).Segments);
    }

    [Fact]
    public void BioSemi_raises_bit_16_when_it_resumes()
    {
        EdfChannel status = new("Status", Digital: n => (1 << 23) | (n is < 10 or (>= 120 and < 130) ? 1 << 16 : 0));
        RecordingFile file = RecordingFile.Open(Write("a.bdf", new EdfBytes(new("Cz"), status) { Is24Bit = true, Records = 2 }.ToBytes()));
        Assert.Equal(PartedAt120, file.Segments);
        Assert.Empty(file.Events);
    }

    [Fact]
    public void A_marker_column_and_a_BIDS_sidecar_mark_joins_too()
    {
        static string Row(int n, string values) => Invariant($"{n / 100.0},{values},{(n == 120 ? "boundary" : "")}");
        string text = Samples.Text("time,Fz,Cz,Pz,marker", Row);
        Assert.Equal(PartedAt120, RecordingFile.Open(Write("a.csv", text)).Segments);

        Write("sub-1/eeg/sub-1_events.tsv", "onset\tduration\ttrial_type\tvalue\n1.195\t30\tSTATUS\tboundary\n");
        Assert.Equal(PartedAt120, RecordingFile.Open(Write("sub-1/eeg/sub-1_eeg.edf", Files.Annotated(2).ToBytes())).Segments);
    }

    [Fact]
    public void The_filler_under_a_skipped_acquisition_is_a_pause()
    {
        RecordingFile file = Open(Files.Annotated(2, new Annotation(0.5, 0.75, "BAD_ACQ_SKIP")));
        float[] recorded = [.. EdfBytes.Values(0, 50), .. EdfBytes.Values(0, 200)[125..]];
        Assert.Equal([(0, 0.5), (1.25, 0.75)], file.Segments);
        Assert.Equal(125, file.Length);
        Assert.Equal(recorded, file.Read().Channel(0).ToArray());
        Assert.Equal(recorded, file.ReadChannel(0));
        Assert.Equal(recorded.Average(), new FileInspection(file).Channels[0].Mean, 1e-4);
    }

    [Fact]
    public void Time_stamps_show_a_pause_even_in_a_file_that_calls_itself_continuous()
    {
        RecordingFile paused = Open(Files.Annotated(4) with { Annotations = record => $"+{(record < 3 ? record : 10)}\u0014\u0014\0" });
        Assert.Equal([(0, 3), (10, 1)], paused.Segments);
        Expect.Among(paused.Warnings, "1 pause");
        Assert.Single(Open(Files.Annotated(4) with { Annotations = _ => "+0\u0014\u0014\0" }).Segments);
        Assert.Single(Open(Files.Annotated(4) with { Annotations = record => $"+{1000 * record}\u0014\u0014\0" }).Segments);
    }

    private RecordingFile Open(EdfBytes edf) => RecordingFile.Open(Write("a.edf", edf.ToBytes()));
}
