using System.Text;

namespace NeuroML.Recordings.Tests;

public sealed class TextRecordingTests : Scratch
{
    private static readonly string Clean = Samples.Text();
    private static readonly float[] Expected = [.. Samples.Ramp(3).Select(value => value + 0.25f)];

    private static readonly Dictionary<string, string> Forms = new()
    {
        ["clean"] = Clean,
        ["CRLF"] = Clean.Replace("\n", "\r\n"),
        ["CR"] = Clean.Replace('\n', '\r'),
        ["tabs"] = Clean.Replace(',', '\t'),
        ["aligned spaces"] = Clean.Replace(",", "   ").Replace("\n", " \n  "),
        ["semicolons"] = Clean.Replace(',', ';'),
        ["decimal commas"] = Clean.Replace(',', ';').Replace('.', ','),
        ["quoted decimal commas"] = "\"" + Clean.Replace(",", "\",\"").Replace("\n", "\"\n\"").Replace('.', ',')[..^1],
        ["thousands"] = Samples.Text("time;Fz;Cz;Pz", (n, _) => $"{n / 100},{n % 100:00};{n},25;1.{n:000},25;2.{n:000},25"),
        ["spaces after commas"] = Clean.Replace(",", ", "),
        ["trailing separators"] = Clean.Replace("\n", ",,\n"),
        ["blank rows"] = "\n" + Clean.Replace("\n0.50", "\n,,,\n\n0.50") + ",,,\n\n",
        ["title"] = "Export of 3 \"channels, ward 7\n2024,,,\n\n" + Clean,
        ["separator line"] = "sep=,\n" + Clean,
        ["comments"] = "# by hand\n# " + Clean + "# end\n",
        ["case"] = Samples.Text(" TIME , FZ ,cz,Pz "),
        ["units in names"] = Samples.Text("Time (s),Fz (µV),Cz [uV],Pz_uV"),
        ["row of units"] = Samples.Text("time,Fz,Cz,Pz\ns,uV,uV,uV"),
        ["milliseconds"] = Samples.Text("time_ms,Fz,Cz,Pz", (n, values) => $"{10 * n},{values}"),
        ["epoch milliseconds"] = Samples.Text("timestamp,Fz,Cz,Pz", (n, values) => $"{1_557_936_053_329 + (10 * n)},{values}"),
        ["clock"] = Samples.Text("TimeStamp,Fz,Cz,Pz", (n, values) => $"2020-01-02 12:00:0{n / 100}.{n % 100:00}0,{values}"),
        ["pandas index"] = Samples.Text(",time,Fz,Cz,Pz", (n, values) => Invariant($"{n},{n / 100.0},{values}")),
        ["R row names"] = Samples.Text(row: (n, values) => Invariant($"\"{n + 1}\",{n / 100.0},{values}")),
        ["stated rate"] = Samples.Text("Sample rate (Hz),100\nFz,Cz,Pz", (_, values) => values),
        ["repeated header"] = Clean.Replace("\n1.00", "\ntime,Fz,Cz,Pz\n1.00"),
        ["Emotiv"] = Samples.Text(
            "title:a, start timestamp:1.5, sampling rate:eeg_100;mot_32, "
                + "samples:200\nEEG.Counter,EEG.Interpolated,EEG.Fz,EEG.Cz,EEG.Pz,EEG.RawCq,CQ.Fz,MOT.AccX,POW.Fz.Theta",
            (n, values) => $"{n % 128},0,{values},512,4,{(n % 4 == 0 ? "0.1" : "")},"
        ),
        ["Emotiv TestBench"] = Samples.Text("title:a, sampling:100, labels:COUNTER Fz Cz Pz GYROX CQ_Fz, chan:6", (n, values) =>
            $"{n % 128},{values},1700,4"
        ),
        ["missing stamps"] = Clean.Replace("\n0.00,", "\n,").Replace("\n0.70,", "\n#DIV/0!,"),
        ["no last newline"] = Clean.TrimEnd(),
    };

    public static TheoryData<string> FormNames => [.. Forms.Keys];

    [Theory]
    [MemberData(nameof(FormNames))]
    public void Every_ordinary_form_gives_the_clean_result(string form) => AssertClean(Write("a.csv", Forms[form]));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("latin1", false)]
    public void Any_common_encoding_is_read(string name, bool marked) =>
        AssertClean(
            Write(
                "a.csv",
                [.. marked ? Encoding.GetEncoding(name).Preamble : [], .. Encoding.GetEncoding(name).GetBytes(Forms["units in names"])]
            )
        );

    [Fact]
    public void Gzip_is_read_whole_or_in_parts_and_a_cut_is_noticed()
    {
        AssertClean(Write("a.csv.gz", Samples.Gzip(Clean)));
        AssertClean(Write("a.csv.gz", [.. Samples.Gzip(Clean[..999]), .. Samples.Gzip(Clean[999..])]));
        Expect.Refusal(() => RecordingFile.Open(Write("a.csv.gz", Samples.Gzip(Clean)[..^200])), "cut off");
    }

    [Fact]
    public void A_file_that_unpacks_out_of_all_proportion_is_refused() =>
        Expect.Refusal(() => RecordingFile.Open(Write("a.csv.gz", Samples.Gzip(new string('0', 80 << 20)))), "200 times");

    [Theory]
    [InlineData("")]
    [InlineData("0,1,2,3")]
    public void Without_names_the_time_is_still_told_from_the_channels(string header)
    {
        float[] noise = Signals.Noise(600, 1);
        RecordingFile file = Open(
            Samples.Text(header, (n, _) => Invariant($"{n / 100.0:0.00},{noise[n]},{noise[200 + n]},{noise[400 + n]}"))
        );
        Assert.Equal(100, file.SampleRate);
        Assert.Equal(["#0", "#1", "#2"], file.Read().Channels);
        Expect.Values(noise, file.Read());
    }

    [Fact]
    public void One_channel_in_each_line_is_turned()
    {
        float[] noise = Signals.Noise(800, 1);
        string text = string.Concat(
            noise.Chunk(400).Zip(["Fz", "Cz"], (row, name) => $"{name}\t{string.Join('\t', row.Select(value => Invariant($"{value}")))}\n")
        );
        Recording recording = RecordingFile.Open(Write("a.txt", text), new() { SampleRate = 100 }).Read();
        Assert.Equal(["Fz", "Cz"], recording.Channels);
        Expect.Values(noise, recording);
    }

    [Fact]
    public void Old_OpenBCI_files_have_no_header()
    {
        RecordingFile file = Open(
            Samples.Text("%OpenBCI Raw EEG Data\n%Number of channels = 3\n%Sample Rate = 250.0 Hz", (n, values) =>
                $"{n}, {values}, 0.040, 18:51:16.059"
            )
        );
        Assert.Equal(250, file.SampleRate);
        Expect.Values(Expected, file.Read());
    }

    [Theory]
    [InlineData(256)]
    [InlineData(512)]
    [InlineData(173)]
    public void Stamps_rounded_to_a_millisecond_give_the_rate_of_the_whole_span(int hz)
    {
        RecordingFile file = Open(
            Samples.Text("timestamps,Fz,Cz,Pz", (n, values) => Invariant($"{1528297607 + ((double)n / hz):0.000},{values}"), 3000)
        );
        Assert.Equal(hz, file.SampleRate);
        Assert.Single(file.Segments);
    }

    [Fact]
    public void A_jump_in_the_stamps_is_a_pause_and_markers_follow_the_clock()
    {
        RecordingFile file = Open(
            Samples.Text("time,Fz,Cz,Pz,Marker0,class", (n, values) =>
                Invariant($"{(n / 100.0) + (n < 100 ? 0 : 5):0.00},{values},{(n == 150 ? 2 : 0)},{(n < 50 ? "a" : "b")}")
            )
        );
        Assert.Equal([(0, 1), (6, 1)], file.Segments);
        Assert.Equal([new Annotation(6.5, 0, "2")], file.Annotations);
        Assert.Equal(new Annotation(0, 0.5, "class a"), file.Events[0]);
    }

    [Fact]
    public void Summaries_at_one_row_a_second_are_not_EEG() =>
        Expect.Refusal(
            () => Open(Samples.Text("TimeStamp,RAW_TP9,RAW_AF7,RAW_AF8", (n, values) => $"{10 + (n / 60)}:{n % 60:00}.5,{values}")).Read(),
            "not raw EEG"
        );

    [Theory]
    [InlineData("0.50,50.25,", "0.50,5O.25,", "line 52, column 2: '5O.25' is not a number")]
    [InlineData("0.50,50.25,", "0.50,50,25,", "line 52 has more cells")]
    [InlineData("0.50,50.25,", "0.50,", "line 52 has only 3")]
    [InlineData("0.50,50.25,", "0.50,\"50.25,", "line 52 has a quotation mark")]
    public void A_faulty_row_is_named(string old, string faulty, string message) =>
        Expect.Refusal(() => Open(Clean.Replace(old, faulty)), "a.csv", message);

    [Fact]
    public void Numbers_that_could_mean_two_things_are_refused()
    {
        Expect.Refusal(() => Open(Samples.Text("Fz;Cz", (n, _) => $"1.{n:000};2.{n:000}")), "a fraction or thousands");
        Expect.Refusal(() => Open(Samples.Text("", (n, _) => $"{(n % 7) - 3},25")), "two channels, or one with decimal commas");
    }

    [Fact]
    public void A_blank_cell_is_missing_and_a_cut_last_line_is_dropped()
    {
        RecordingFile file = Open(Clean.Replace("0.50,50.25,", "0.50,,")[..^12]);
        Assert.True(float.IsNaN(file.Read().Channel(0)[50]));
        Assert.Equal(199, file.Length);
        Expect.Among(file.Warnings, "last line is cut off");
    }

    private static void AssertClean(string path)
    {
        Recording recording = RecordingFile.Open(path).Read();
        Assert.Equal(["Fz", "Cz", "Pz"], recording.Channels);
        Assert.Equal(100, recording.SampleRate);
        Assert.Single(recording.Segments);
        Expect.Values(Expected, recording);
        Assert.False(Cohort.IsCohort(path));
    }

    private RecordingFile Open(string text) => RecordingFile.Open(Write("a.csv", text));
}
