namespace NeuroML.Recordings.Tests;

public sealed class BrainVisionTests : Scratch
{
    private static readonly float[] Expected = Samples.Ramp(3, gain: 0.5);

    [Theory]
    [InlineData("INT_16", "MULTIPLEXED", "NO")]
    [InlineData("INT_16", "VECTORIZED", "YES")]
    [InlineData("INT_32", "MULTIPLEXED", "NO")]
    [InlineData("IEEE_FLOAT_32", "VECTORIZED", "NO")]
    public void Binary_data_follows_its_header(string format, string orientation, string bigEndian)
    {
        Func<double, byte[]> encode =
            format == "INT_16" ? Samples.Int16
            : format == "INT_32" ? value => BitConverter.GetBytes((int)value)
            : Samples.Float32;
        RecordingFile file = Open(
            Samples.VisionHeader($"DataOrientation={orientation}", format, $"UseBigEndianOrder={bigEndian}"),
            Samples.Binary(value => bigEndian == "YES" ? [.. encode(value).Reverse()] : encode(value), orientation == "MULTIPLEXED")
        );
        Expect.Values(Expected, file.Read());
        Expect.Values([.. Expected[450..500], .. Expected[50..100]], file.Read(0.5, 1, ["Pz", "Fz"]));
        Assert.Equal([new Annotation(0, 0, "New Segment"), new Annotation(0.5, 0.25, "Stimulus/S, 1")], file.Annotations);
        Assert.Empty(file.Warnings);
    }

    [Theory]
    [InlineData("MULTIPLEXED", 3)]
    [InlineData("VECTORIZED", Samples.Length)]
    public void Text_data_skips_its_labels_and_takes_a_decimal_comma(string orientation, int width)
    {
        IEnumerable<string> lines = MatBytes
            .Ramp(3, Samples.Length, width == 3)
            .Values.Chunk(width)
            .Select(row => "x  " + string.Join(' ', row.Select(value => $"{value},0")));
        string header = Samples.VisionHeader(
            $"DataFormat=ASCII\nDataOrientation={orientation}",
            rest: "[ASCII Infos]\nDecimalSymbol=,\nSkipLines=1\nSkipColumns=1"
        );
        Expect.Values(Expected, Open(header, System.Text.Encoding.ASCII.GetBytes(string.Join("\r\n", lines.Prepend("a title")))).Read());
    }

    [Fact]
    public void A_byte_order_mark_and_a_marker_file_without_its_first_line_are_accepted()
    {
        RecordingFile file = Open(
            "\uFEFF" + Samples.VisionHeader(),
            markers: "\uFEFF" + Samples.Markers[Samples.Markers.IndexOf('[', StringComparison.Ordinal)..]
        );
        Expect.Values(Expected, file.Read());
        Assert.Equal(2, file.Annotations.Count);
    }

    [Fact]
    public void A_header_in_Latin_1_keeps_its_micro_sign()
    {
        Open(Samples.VisionHeader());
        Assert.Empty(RecordingFile.Open(Write("a.vhdr", System.Text.Encoding.Latin1.GetBytes(Samples.VisionHeader()))).Warnings);
    }

    [Theory]
    [InlineData(150, "MULTIPLEXED")]
    [InlineData(9000, "MULTIPLEXED")]
    [InlineData(150, "VECTORIZED")]
    public void The_size_of_the_data_outranks_DataPoints(int stated, string orientation)
    {
        RecordingFile file = Open(
            Samples.VisionHeader($"DataPoints={stated}\nDataOrientation={orientation}"),
            Samples.Binary(Samples.Int16, orientation == "MULTIPLEXED")
        );
        Expect.Values(Expected, file.Read());
        Expect.Among(file.Warnings, "its data file holds 200");
    }

    [Fact]
    public void A_cut_that_would_mix_the_channels_is_refused() =>
        Expect.Refusal(() => Open(Samples.VisionHeader("DataOrientation=VECTORIZED"), Samples.Binary(Samples.Int16)[..^2]), "cut off");

    [Fact]
    public void Renamed_files_find_each_other_and_a_stored_folder_is_ignored()
    {
        Write("b.eeg", Samples.Binary(Samples.Int16));
        Write("b.vmrk", Samples.Markers);
        RecordingFile renamed = RecordingFile.Open(Write("b.vhdr", Samples.VisionHeader()));
        RecordingFile moved = RecordingFile.Open(Write("c.vhdr", Samples.VisionHeader(@"DataFile=C:\lab\B.EEG")));
        Expect.Values(Expected, renamed.Read());
        Expect.Values(Expected, moved.Read());
        Assert.Equal(2, renamed.Annotations.Count);
        Expect.Refusal(() => RecordingFile.Open(Write("d.vhdr", Samples.VisionHeader())), "'a.eeg' is not beside it");
    }

    [Fact]
    public void A_new_segment_is_a_pause() =>
        Assert.Equal(
            [(0, 1.2), (1.2, 0.8)],
            Open(Samples.VisionHeader(), markers: Samples.Markers + "Mk3=New Segment,,121,1,0\n").Segments
        );

    private RecordingFile Open(string header, byte[]? data = null, string markers = Samples.Markers)
    {
        Write("a.eeg", data ?? Samples.Binary(Samples.Int16));
        Write("a.vmrk", markers);
        return RecordingFile.Open(Write("a.vhdr", header));
    }
}
