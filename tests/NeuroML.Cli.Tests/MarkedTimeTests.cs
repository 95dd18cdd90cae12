using System.Globalization;
using System.Text;
using CsCheck;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace NeuroML.Cli.Tests;

/// <summary>Bad spans, padding and joins, from the file to the epochs, the cache and the output of <c>clean</c>.</summary>
public sealed class MarkedTimeTests : Scratch
{
    private const int Rate = 200;

    private static readonly string[] Montage = ["Fp1", "Fp2", "F3", "F4", "C3", "C4", "P3", "P4"];

    private static readonly double[] Rates = [95, 100, 173.61, 256, 487.5, 1024];

    // MNE keeps the same epochs.
    [Theory]
    [InlineData("BAD_movement", 10, 10, "0 5 20 25")]
    [InlineData("bad blink", 7, 5, "0 15 20 25")]
    [InlineData("Bad Interval/Userdefined", 12, 0, "0 5 15 20 25")]
    [InlineData("Comment/BAD_eye", 10, 5, "0 5 15 20 25")]
    [InlineData("not bad", 10, 10, "0 5 10 15 20 25")]
    public void A_bad_span_gives_no_epochs(string text, double onset, double duration, string starts)
    {
        (string found, string notes) = Epochs(Edf("r.edf", 1, new Annotation(onset, duration, text)));
        Assert.Equal(starts, found);
        Assert.Equal(text != "not bad", notes.Contains("marked as bad", StringComparison.Ordinal));
    }

    [Fact]
    public void Bad_spans_in_sidecars_count_and_a_change_to_them_is_not_hidden_by_the_cache()
    {
        string path = Edf("sub-1/eeg/sub-1_eeg.edf", 1);
        Write("sub-1/eeg/sub-1_events.tsv", "onset\tduration\ttrial_type\n0\t5\tBAD_a\n");
        Assert.Equal("5 10 15 20 25", Epochs(path).Starts);
        Write("sub-1/eeg/sub-1_events.tsv", "onset\tduration\ttrial_type\n5\t5\tBAD_a\n");
        Assert.Equal("0 10 15 20 25", Epochs(path).Starts);

        Write("marks.txt", "# MNE-Annotations\n# onset, duration, description\n21,1,BAD_b\n");
        Assert.Equal("10 15 25", Epochs(Write("cohort.csv", "file,start,annotation_file\nsub-1/eeg/sub-1_eeg.edf,5,marks.txt\n")).Starts);
    }

    [Fact]
    public void Bad_spans_move_with_their_file_in_a_joined_session()
    {
        Edf("a.edf", 1, new Annotation(25, 60, "bad"));
        Edf("b.edf", 2, new Annotation(10, 15, "bad"));
        Write("cohort.csv", "file,subject\na.edf,1\nb.edf,1\n");
        Assert.Equal("0 5 10 15 20 30 35 55", Epochs(Folder, "--join-sessions").Starts);
    }

    [Fact]
    public void Bad_spans_are_kept_where_they_are_labels_or_the_pipeline_says_so()
    {
        string path = Edf("r.edf", 1, new Annotation(10, 10, "BAD_movement"));
        Assert.Equal("10 15", Epochs(path, "--annotation", "BAD_*=artifact").Starts);

        string pipeline = Write("all.yaml", "signal:\n  - conform: { skip-bad: false }\n  - epoch\nfeatures: [hjorth]\n");
        Assert.Equal("0 5 10 15 20 25", Epochs(path, "--pipeline", pipeline).Starts);
    }

    [Fact]
    public void A_new_model_rejects_bad_epochs_of_its_input_and_a_stored_one_keeps_them()
    {
        MLContext ml = new(seed: 1);
        IDataView data = ml.Data.LoadFromEnumerable([EegInput.FromFile(Edf("r.edf", 1, new Annotation(10, 10, "BAD_movement")))]);
        var fitted = ml.Transforms.Eeg().Conform().AppendCacheCheckpoint(ml).Append(ml.Transforms.Eeg().Epoch()).Fit(data);
        ITransformer stored = ml.Model.Load(Repository.PathOf("tests/stored/1/NeuroML/epoch.zip"), out _);
        Assert.Equal(2, Rejected(fitted.Transform(data)));
        Assert.Equal(0, Rejected(stored.Transform(data)));

        static int Rejected(IDataView output) => output.GetColumn<int>("RejectedEpochs").Single();
    }

    [Theory]
    [InlineData(18, 30, "0 5 10", "the last 12 s")]
    [InlineData(0, 2, "2 7 12 17 22", "the first 2 s")]
    [InlineData(11, 14, "0 5 14 19 24", "3 s within")]
    public void Padding_gives_no_epochs(int from, int to, string starts, string warning)
    {
        float[] samples = [.. Eeg(1).Select((value, i) => i % (30 * Rate) / Rate >= from && i % (30 * Rate) / Rate < to ? 0 : value)];
        EdfWriter.Write(PathOf("r.edf"), new Recording(samples, Rate, Montage));
        (string found, string notes) = Epochs(PathOf("r.edf"));
        Assert.Equal(starts, found);
        Assert.Contains(warning, notes, StringComparison.Ordinal);

        MLContext ml = new(seed: 1);
        ITransformer stored = ml.Model.Load(Repository.PathOf("tests/stored/1/NeuroML/epoch.zip"), out _);
        IDataView kept = stored.Transform(ml.Data.LoadFromEnumerable([EegInput.FromFile(PathOf("r.edf"))]));
        Assert.Equal(samples.Length, kept.GetColumn<float[]>("Samples").Single().Length);
    }

    [Fact]
    public void What_lies_under_a_bad_span_does_not_change_the_unmixing()
    {
        Signals.AssertNear(Cleaned(1), Cleaned(50), 0.01);

        float[] Cleaned(float gain)
        {
            EegInput input = EegInput.From(new Recording(Eeg(1), Rate, Montage));
            input.Samples = [.. input.Samples.Select((value, i) => i % (30 * Rate) >= 20 * Rate ? gain * value : value)];
            input.BadSpans = [20, 30];
            MLContext ml = new(seed: 1);
            IDataView data = ml.Data.LoadFromEnumerable([input]);
            EegCatalog eeg = ml.Transforms.Eeg();
            IDataView output = eeg.Conform().Append(eeg.Stage(new IcaStage { Exclude = [0] })).Fit(data).Transform(data);

            // A component is removed about its mean over all the time, which moves a channel's level and nothing else.
            float[] sound = output.GetColumn<float[]>("Samples").Single()[..(20 * Rate)];
            return [.. sound.Select(value => value - sound[0])];
        }
    }

    // The first release gave these names to the channels of such files.
    [Theory]
    [InlineData("Fp1-LER|C3-LER", "Fp1-LER|C3-LER")]
    [InlineData("C3A2|C4A1", "C3A2|C4A1")]
    [InlineData("EEG|H.R.|NEW AIR", "EEG|H.R|NEW AIR")]
    [InlineData("Fz|Cz|Pz", "#0|#1|#2")]
    public void A_stored_model_finds_its_channels_under_the_names_that_they_had(string labels, string names)
    {
        string[] channels = labels.Split('|');
        float[] samples = Eeg(1)[..(channels.Length * 30 * Rate)];
        EdfWriter.Write(PathOf("r.edf"), new Recording(samples, Rate, channels));

        MLContext ml = new(seed: 1);
        Stage stage = new ConformStage { Channels = names.Split('|'), SampleRate = Rate }.AsStoredAt(1);
        using BinaryReader state = new(Stream.Null);
        IDataView output = stage.Restore(state, [], Workspace.Of(ml)).Transform(CohortView.Of(Cohort.OfFiles([PathOf("r.edf")])));
        Signals.AssertNear(samples, output.GetColumn<float[]>("Samples").Single(), 0.01);
    }

    [Fact]
    public void A_link_that_is_pointed_elsewhere_or_whose_target_changes_is_read_anew()
    {
        string link = PathOf("r.edf");
        File.CreateSymbolicLink(link, Edf("one.edf", 1));
        File.SetLastWriteTimeUtc(Edf("two.edf", 2), File.GetLastWriteTimeUtc(PathOf("one.edf")));
        CohortEntry entry = Cohort.OfFiles([link]).Entries[0];
        UInt128 first = entry.ContentKey();

        File.Delete(link);
        File.CreateSymbolicLink(link, "two.edf");
        Assert.NotEqual(first, entry.ContentKey());

        File.WriteAllBytes(PathOf("two.edf"), File.ReadAllBytes(PathOf("one.edf")));
        File.SetLastWriteTimeUtc(PathOf("two.edf"), new DateTime(2020, 1, 1));
        Assert.Equal(first, entry.ContentKey());
    }

    [Fact]
    public void Clean_does_not_write_over_the_target_of_its_input()
    {
        File.CreateSymbolicLink(PathOf("r.edf"), Edf("target.edf", 1));
        Run.Of("clean", PathOf("r.edf"), "--out", PathOf("target.edf")).IsRefused("one of the inputs");
    }

    [Fact]
    public void Any_recording_comes_back_from_clean_with_its_segments_events_and_values() =>
        Gen.Select(Gen.Int[0, Rates.Length - 1].Select(i => Rates[i]), Gen.Select(Gen.Int[150, 900], Gen.Int[-200, 400]).Array[1, 4])
            .ForAll(20, shape =>
            {
                // A stretch follows a pause of some samples, or a join without one.
                (double rate, (int Length, int Pause)[] stretches) = shape;
                float[] values = Signals.Mixture(stretches.Sum(stretch => stretch.Length), rate);
                StringBuilder text = new(Text($"# sample rate = {rate} Hz\ntime (s),Fz,marker\n"));
                List<Segment> segments = [];
                int clock = 0;
                foreach ((int length, int pause) in stretches)
                {
                    bool isJoin = segments.Count > 0 && pause < 3;
                    clock += segments.Count > 0 && !isJoin ? pause : 0;
                    segments.Add(new Segment(segments.Sum(segment => segment.Length), length, clock / rate));
                    for (int i = 0; i < length; i++, clock++)
                    {
                        string marker = i == 0 && isJoin ? "boundary" : "";
                        text.Append(Text($"{clock / rate:F9},{values[segments[^1].Start + i]},{(i == length / 2 ? "tone" : marker)}\n"));
                    }
                }

                RecordingFile source = RecordingFile.Open(Write("r.csv", text.ToString()));
                Run.Of("clean", source.Path, "--pipeline", Write("none.yaml", "signal: [conform]\n"), "--out", PathOf("c.edf")).Succeeds();

                RecordingFile cleaned = RecordingFile.Open(PathOf("c.edf"));
                Recording read = cleaned.Read();
                Assert.Equal(segments.Select(segment => segment.Length), read.Segments.Select(segment => segment.Length));
                Assert.All(segments.Zip(read.Segments), pair => Assert.Equal(pair.First.OnsetSeconds, pair.Second.OnsetSeconds, 1e-6));
                Assert.Equal(source.Annotations.Select(mark => mark.Text), cleaned.Annotations.Select(mark => mark.Text));
                Assert.All(source.Annotations.Zip(cleaned.Annotations), pair =>
                    Assert.Equal(pair.First.OnsetSeconds, pair.Second.OnsetSeconds, 1e-6)
                );
                Signals.AssertNear(values, read.Samples.ToArray(), (values.Max() - values.Min()) / 65_535);
            });

    [Fact]
    public void Resampling_adds_no_segment_to_the_output_of_clean()
    {
        string path = Edf("r.edf", 1, new Annotation(10.0125, 0, "boundary"));
        Run.Of("clean", path, "--pipeline", Write("up.yaml", "signal:\n  - resample: 2000\n"), "--out", PathOf("c.edf")).Succeeds();
        Assert.Equal([20_030, 39_970], RecordingFile.Open(PathOf("c.edf")).Read().Segments.Select(segment => segment.Length));
    }

    private static string Text(FormattableString text) => text.ToString(CultureInfo.InvariantCulture);

    private static float[] Eeg(int seed) => [.. Montage.SelectMany((_, c) => Signals.Mixture(30 * Rate, Rate, (10 * seed) + c))];

    private string Edf(string name, int seed, params Annotation[] annotations)
    {
        EdfWriter.Write(PathOf(name), new Recording(Eeg(seed), Rate, Montage), annotations);
        return PathOf(name);
    }

    private (string Starts, string Notes) Epochs(string input, params string[] options)
    {
        string[] pipeline = options.Contains("--pipeline") ? [] : ["--pipeline", "linear"];
        Run run = Run.Of(["features", input, "--out", PathOf("f.csv"), "--cache", PathOf(".cache"), .. pipeline, .. options]).Succeeds();
        string[][] rows = [.. File.ReadLines(PathOf("f.csv")).Select(line => line.Split(','))];
        int column = Array.IndexOf(rows[0], "start_seconds");
        return (string.Join(' ', rows.Skip(1).Select(row => row[column])), run.Error);
    }
}
