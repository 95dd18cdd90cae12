namespace NeuroML.Recordings.Tests;

public sealed class DeviceTests : Scratch
{
    private const int Rows = 600;

    // The widths, columns and rates are those of BrainFlow's board descriptions.
    [Theory]
    [InlineData(24, 1, 8, 250, "EXG Channel 0")]
    [InlineData(32, 1, 16, 125, "EXG Channel 0")]
    [InlineData(32, 1, 16, 250, "EXG Channel 0")]
    [InlineData(15, 1, 4, 200, "EXG Channel 0")]
    [InlineData(8, 1, 4, 256, "TP9")]
    [InlineData(7, 1, 4, 256, "TP9")]
    [InlineData(12, 1, 8, 256, "CP3")]
    [InlineData(12, 1, 4, 250, "EXG Channel 0")]
    [InlineData(19, 0, 8, 250, "Fz")]
    [InlineData(35, 1, 32, 512, "EXG Channel 0")]
    public void BrainFlow_files_give_their_boards_EEG_and_markers(int width, int firstColumn, int channels, double hz, string firstName)
    {
        RecordingFile file = RecordingFile.Open(Write("session.csv", BrainFlow(width, firstColumn, channels, n => n / hz)));
        Assert.Equal((hz, firstName), (file.SampleRate, file.Channels[0].Name));
        Expect.Values(Samples.Ramp(channels, to: Rows), file.Read());
        Assert.Equal([new Annotation(500 / hz, 0, "3")], file.Annotations);
        Assert.Empty(file.Warnings);
    }

    [Fact]
    public void Stamps_that_come_in_bursts_are_no_pauses()
    {
        RecordingFile file = RecordingFile.Open(Write("a.csv", BrainFlow(24, 1, 8, n => (n / 120 * 0.48) + (n % 120 * 1e-5), rows: 4800)));
        Assert.Equal([(0, 19.2)], file.Segments);
    }

    [Fact]
    public void An_early_BrainFlow_file_has_commas_and_no_marker()
    {
        IEnumerable<string> rows = BrainFlow(24, 1, 8, n => n / 250.0).Split('\n').Select(row => string.Join(',', row.Split('\t')[..^1]));
        RecordingFile file = RecordingFile.Open(Write("a.csv", string.Join('\n', rows)));
        Assert.Equal(250, file.SampleRate);
        Expect.Values(Samples.Ramp(8, to: Rows), file.Read());
    }

    [Fact]
    public void A_faulty_first_row_is_not_dropped_in_silence() =>
        Expect.Among(RecordingFile.Open(Write("a.csv", "x" + BrainFlow(24, 1, 8, n => n / 250.0))).Warnings, "line 1 is left out");

    [Fact]
    public void An_unknown_board_gets_a_warning() =>
        Expect.Among(RecordingFile.Open(Write("a.csv", BrainFlow(21, 1, 8, n => n / 250.0))).Warnings, "board whose columns are unknown");

    [Theory]
    [InlineData(8, "\n")]
    [InlineData(8, " \r")]
    [InlineData(16, "\r\n")]
    public void An_SD_card_holds_24_bit_counts_and_its_rate_in_a_footer(int channels, string lineEnd)
    {
        string text = $"%START AT\n000003E8\n{Card(channels, 0, 200)}%STOP AT\n00000708\n%START AT\n00001770\n{Card(channels, 200, 300)}"
            + "2C,00\n%SamplingFreq:\n000FA\n%Total time mS:\n00001900\n\0\0\0what the card held before\n";
        RecordingFile file = RecordingFile.Open(Write("OBCI_01.TXT", text.Replace("\n", lineEnd)));
        Assert.Equal([(0, 0.8), (5, 0.4)], file.Segments);
        Signals.AssertNear(Counts(channels, 300).Select(count => 0.022351744 * count), file.Read().Samples.ToArray(), 0, 1e-6);
    }

    [Fact]
    public void An_SD_card_without_a_footer_needs_its_rate_and_a_broken_row_is_named()
    {
        string path = Write("x/OBCI_01.TXT", Card(8, 0, 100) + "64,00A\0\0\0\0");
        Expect.Refusal(() => RecordingFile.Open(path).Read(), "ReadOptions.SampleRate");
        Assert.Equal(0.4, Cohort.Load(Folder, new() { Read = new() { SampleRate = 250 } }).Entries[0].Seconds);
        Expect.Refusal(() => RecordingFile.Open(Write("b.txt", Card(8, 0, 50) + "32,00A\n" + Card(8, 51, 99))), "line 51");
    }

    [Theory]
    [InlineData(8)]
    [InlineData(16)]
    public void A_converted_SD_card_has_its_acceleration_on_some_rows_only(int channels)
    {
        IEnumerable<string> rows = Enumerable
            .Range(0, Rows)
            .Select(n => $"{n % 256},{string.Join(',', Enumerable.Range(0, channels).Select(c => (1000 * c) + n))}")
            .Select((row, n) => n % 10 == 0 ? row + ",0.1,0.2,1.0" : row);
        RecordingFile file = RecordingFile.Open(Write("converted.csv", string.Join('\n', rows)), new() { SampleRate = 250 });
        Expect.Values(Samples.Ramp(channels, to: Rows), file.Read());
        Assert.Empty(file.Warnings);
    }

    private static string BrainFlow(int width, int firstColumn, int channels, Func<int, double> seconds, int rows = Rows)
    {
        return string.Join('\n', Enumerable.Range(0, rows).Select(n => string.Join('\t', Row(n).Select(Cell))));

        static string Cell(double value) => Invariant($"{value:F6}");

        double[] Row(int n)
        {
            double[] row = [n % 256, .. Enumerable.Repeat(192.0, width - 4), n * n % 7, 1.6e9 + seconds(n), n == 500 ? 3 : 0];
            for (int c = 0; c < channels; c++)
            {
                row[firstColumn + c] = (1000 * c) + n;
            }

            return row;
        }
    }

    private static int Count(int channel, int n) => (channel % 2 == 0 ? 1 : -1) * ((500_000 * channel) + n);

    private static IEnumerable<int> Counts(int channels, int rows) =>
        Enumerable.Range(0, channels).SelectMany(c => Enumerable.Range(0, rows).Select(n => Count(c, n)));

    private static string Card(int channels, int from, int to) =>
        string.Concat(
            Enumerable
                .Range(from, to - from)
                .Select(n =>
                    $"{n % 256:X2}{string.Concat(Enumerable.Range(0, channels).Select(c => $",{Count(c, n) & 0xFFFFFF:X6}"))}"
                    + (n % 10 == 0 ? ",0010,FFE0,1F40\n" : "\n")
                )
        );
}
