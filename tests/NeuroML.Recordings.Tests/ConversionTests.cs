using System.Numerics;
using System.Text;
using CsCheck;

namespace NeuroML.Recordings.Tests;

public sealed class ConversionTests : Scratch
{
    private static readonly TestSignal Signal = TestSignal.Of(["Fz", "Cz", "Pz"], rate: 100, seconds: 4);
    private static readonly ConversionOptions WithDetails = new() { KeepPatientDetails = true };

    public static TheoryData<string> Endings => [".edf", ".vhdr"];

    [Theory]
    [MemberData(nameof(Endings))]
    public void Every_format_keeps_its_values_and_joins_and_its_events_stay_over_their_samples(string ending) =>
        Assert.All(
            FormatVariant.All,
            pair =>
            {
                (string name, FormatVariant variant) = pair;
                RecordingFile source = RecordingFile.Open(variant.Save(PathOf(name), Signal), variant.Options(Signal));

                RecordingFile file = Convert(source, name + ending, out IReadOnlyList<string> warnings);

                // Each channel spans under 60 µV, of which 16 bits keep half a step.
                Signals.AssertNear(
                    Signal.ByChannel().Select(TestSignal.Microvolts),
                    file.Read().Samples.ToArray(),
                    ending == ".edf" ? 30.0 / 65534 : 0,
                    2e-7
                );
                Assert.Equal(Signal.Names, file.EegNames);
                Assert.Equal(variant.PauseSeconds is null ? [(0, 4)] : [(0, 2), (2, 2)], file.Segments);
                Assert.Equal(
                    variant.PauseSeconds > 0,
                    warnings.Any(warning => warning.Contains("pauses of 3 s", StringComparison.Ordinal))
                );
                Assert.Null(file.StartTime?.Year is 1985 ? null : file.StartTime);
                Assert.Equal(
                    Signal.Events.Where(_ => variant.HasEvents).Select(item => (item.Frame, Invariant($"{item.Code}"))),
                    file.Annotations.Where(item => char.IsDigit(item.Text[^1]))
                        .Select(item => ((int)Math.Round(100 * item.OnsetSeconds), item.Text[^1..]))
                );
            }
        );

    [Theory]
    [MemberData(nameof(Endings))]
    public void The_date_is_written_only_if_asked_for_and_the_name_never(string ending)
    {
        RecordingFile source = RecordingFile.Open(FormatVariant.All["micromed"].Save(PathOf("in"), Signal));

        RecordingConverter.Convert(source, PathOf($"plain/a{ending}"), cancellation: Cancellation);
        RecordingConverter.Convert(source, PathOf($"dated/a{ending}"), WithDetails, Cancellation);

        Assert.Equal(TestSignal.Start, RecordingFile.Open(PathOf($"dated/a{ending}")).StartTime);
        Assert.DoesNotMatch(@"2021|04\.03\.21|05\.06\.07", AllText("plain"));
        Assert.DoesNotContain(TrcBytes.Surname, AllText("plain") + AllText("dated"), StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(Endings))]
    public void Other_channels_keep_their_types_and_a_trigger_its_codes(string ending)
    {
        Write("in/a.eeg", new ByteWriter().Put(Enumerable.Range(0, 6 * 200).Select(i => i % 6 == 3 ? i % 255 : i / 7f)).ToArray());
        string header = Write(
            "in/a.vhdr",
            "Brain Vision Data Exchange Header File\n[Common Infos]\nNumberOfChannels=6\nSamplingInterval=10000\n[Binary Infos]\n"
                + "BinaryFormat=IEEE_FLOAT_32\n[Channel Infos]\nCh1=EEG Fz-LE,,1,µV\nCh2=Fz,,1,µV\nCh3=ECG\\1 left arm to right,,1,mV\n"
                + "Ch4=Trigger,,1,n/a\nCh5=Skin,,1,%\nCh6=DC01,,0.1,V\n"
        );
        RecordingFile source = RecordingFile.Open(header);

        RecordingFile file = Convert(source, "a" + ending, out _);

        Assert.Equal(source.Channels.Select(channel => channel.Type), file.Channels.Select(channel => channel.Type));
        Assert.Equal("EEG Fz-LE", file.Channels[0].Label);
        Assert.Equal(ending == ".edf" ? "%" : "percent", file.Units[4]);
        Assert.Equal(source.ReadChannel(3), file.ReadChannel(3));
        Assert.All(
            Enumerable.Range(0, 6),
            c => Signals.AssertNear(source.ReadChannel(c), file.ReadChannel(c), source.ReadChannel(c).Max() / 65534)
        );
    }

    [Theory]
    [MemberData(nameof(Endings))]
    public void Any_text_of_an_annotation_stays_one_annotation(string ending)
    {
        string[] texts = ["eyes, closed", "öffnen 目", "two\nMk9=Stimulus,x,1,1,0", "Stimulus/S  1", "BAD_blink"];
        Annotation[] notes = [.. texts.Select((text, index) => new Annotation(0.5 * index, 0.25, text))];
        EdfWriter.Write(PathOf("in.edf"), new Recording(Signals.Noise(400, 1), 100, ["Fz"]), notes);

        RecordingFile file = Convert(RecordingFile.Open(PathOf("in.edf")), "a" + ending, out _);

        string[] asMarkers =
        [
            "Comment/eyes, closed",
            "Comment/öffnen 目",
            "Comment/two Mk9=Stimulus,x,1,1,0",
            texts[3],
            "Comment/BAD_blink",
        ];
        Assert.Equal(notes.Zip(ending == ".edf" ? texts : asMarkers, (note, text) => note with { Text = text }), file.Annotations);
        Assert.Single(file.Marks.BadSpans);
    }

    [Fact]
    public void A_numbered_cap_keeps_its_positions_in_BrainVision_and_in_BIDS()
    {
        Vector3[] positions = [.. HydroCelNets.Standard.Select(name => TenFiveSystem.Positions[name])];
        FormatVariant net = new("EGI MFF", signal => EgiBytes.Mff(signal, positions: [.. positions.Select(point => 9 * point)]));
        string path = net.Save(Folder, TestSignal.Of(HydroCelNets.Standard, rate: 100, seconds: 2));

        ConversionResult bids = RecordingConverter.ConvertToBids(
            Cohort.OfFiles([path]),
            PathOf("bids"),
            new() { Format = ConversionFormat.Edf },
            cancellation: Cancellation
        );
        Convert(RecordingFile.Open(path), "a.edf", out IReadOnlyList<string> warnings);

        Expect.Among(warnings, "no room for its electrodes' positions");
        foreach (
            RecordingFile file in (RecordingFile[])
                [Convert(RecordingFile.Open(path), "a.vhdr", out _), RecordingFile.Open(bids.Recordings[0].Path)]
        )
        {
            Assert.Equal(positions.Select((_, index) => Invariant($"E{index + 1}")), file.Positions.Select(electrode => electrode.Name));
            Assert.All(positions.Zip(file.Positions), pair => Assert.InRange(Vector3.Distance(pair.First, pair.Second.Position), 0, 1e-4));
        }
    }

    [Fact]
    public void Only_its_own_earlier_output_is_replaced()
    {
        RecordingFile source = RecordingFile.Open(FormatVariant.All["nihon-kohden"].Save(Folder, Signal));
        Write("theirs.edf", Files.Edf);
        Write("theirs.vmrk", "notes");
        Convert(source, "ours.vhdr", out _);
        RecordingFile ours = Convert(source, "ours.vhdr", out _);
        string before = AllText("");

        Expect.Refusal(() => Convert(source, "theirs.edf", out _), "did not write this file");
        Expect.Refusal(() => Convert(source, "theirs.vhdr", out _), "theirs.vmrk", "did not write this file");
        Expect.Refusal(() => Convert(source, "a.vhdr", out _), "a.eeg", "the recording itself");
        Expect.Refusal(() => Convert(ours, "ours.vhdr", out _), "the recording itself");
        Expect.Refusal(() => Convert(source, "a.fif", out _), ".edf or .vhdr");
        Expect.Refusal(() => RecordingConverter.ConvertToBids(Cohort.OfFiles([source.Path]), Folder), "not an empty folder");
        Assert.Throws<OperationCanceledException>(() =>
            RecordingConverter.Convert(source, PathOf("stopped.vhdr"), null, new(canceled: true))
        );
        Assert.Equal(before, AllText(""));
    }

    [Theory]
    [InlineData(ConversionFormat.Edf)]
    [InlineData(ConversionFormat.BrainVision)]
    public void A_cohort_comes_back_from_BIDS_with_its_subjects_labels_and_spans(ConversionFormat format)
    {
        Cohort cohort = MixedCohort();

        ConversionResult result = RecordingConverter.ConvertToBids(
            cohort,
            PathOf("bids"),
            new() { Format = format, KeepColumns = ["Age"] },
            cancellation: Cancellation
        );

        Cohort read = Cohort.Load(PathOf("bids"));
        Assert.Equal(
            ["sub-001 =awake 70", "sub-001 asleep 70", "sub-002 \"asleep\" 65"],
            read.Entries.Select(entry => $"{entry.Subject} {entry.Label} {entry.Metadata["age"]}")
        );
        Assert.Equal(read.Entries.Select(entry => entry.Source!.Path), result.Recordings.Select(written => written.Path));
        Assert.All(
            cohort.Entries.Zip(read.Entries),
            pair => Signals.AssertNear(pair.First.Read().Samples.ToArray(), pair.Second.Read().Samples.ToArray(), 1e-3)
        );
        Assert.Equal([new Annotation(0.4, 0, "9")], read.Entries[1].Source!.Events);
        Assert.Empty(read.Warnings);
        Assert.DoesNotMatch("(?i)smith|2021|ward", AllText("bids"));
        Assert.Contains("\t'=awake", AllText("bids"), StringComparison.Ordinal);
        Expect.Among(result.Warnings, "may identify a patient: ward");
    }

    [Fact]
    public void Ids_that_are_kept_stay_apart()
    {
        RecordingConverter.ConvertToBids(MixedCohort(), PathOf("bids"), WithDetails, cancellation: Cancellation);

        Cohort read = Cohort.Load(PathOf("bids"));
        Assert.Equal(
            ["sub-ASmith north", "sub-ASmith north", "sub-ASmithx2 south"],
            read.Entries.Select(entry => $"{entry.Subject} {entry.Metadata["ward"]}")
        );
        Assert.Equal(TestSignal.Start.AddSeconds(2), read.Entries[1].Source!.StartTime);
    }

    [Fact]
    public void Samples_that_pass_through_small_windows_give_the_same_file() =>
        Gen.Select(Gen.Int[1, 9000], Gen.Int[2, 3000])
            .ForAll(
                20,
                sizes =>
                {
                    (int length, int windowValues) = sizes;
                    Recording recording = new(Signals.Noise(2 * length, 1), 100, ["Fz", "Cz"]);
                    OutputRecording whole = OutputRecording.Of(recording);
                    using MemoryStream expected = new();
                    using MemoryStream actual = new();

                    EdfWriter.Write(expected, whole);
                    EdfWriter.Write(
                        actual,
                        whole with
                        {
                            Samples = new SampleWindow(2, length, (first, count) => recording.Block(first, count), windowValues),
                        }
                    );

                    Assert.Equal(expected.ToArray(), actual.ToArray());
                }
            );

    private Cohort MixedCohort()
    {
        FormatVariant.All["micromed"].Save(PathOf("smith"), Signal);
        FormatVariant.All["gdf-2"].Save(PathOf("smith"), Signal);
        return Cohort.Load(
            Write(
                "cohort.csv",
                "file,subject,label,start,stop,age,ward,session\nsmith/a.TRC,A. Smith,=awake,0,2,70,north,2021-03-04\n"
                    + "smith/a.TRC,A. Smith,asleep,2,4,70,north,2021-03-04\nsmith/a.gdf,A Smith,\"\"\"asleep\"\"\",,,65,south,2021-03-05\n"
            )
        );
    }

    private RecordingFile Convert(RecordingFile source, string name, out IReadOnlyList<string> warnings)
    {
        warnings = RecordingConverter.Convert(source, PathOf(name), cancellation: Cancellation).Warnings;
        return RecordingFile.Open(PathOf(name));
    }

    /// <summary>Returns the names and the bytes of all files in a folder.</summary>
    private string AllText(string folder) =>
        string.Concat(
            Directory
                .GetFiles(PathOf(folder), "*", SearchOption.AllDirectories)
                .Order(StringComparer.Ordinal)
                .Select(path => Path.GetRelativePath(Folder, path) + Encoding.Latin1.GetString(File.ReadAllBytes(path)))
        );
}
