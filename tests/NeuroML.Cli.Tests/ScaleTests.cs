using System.Text.Json.Nodes;

namespace NeuroML.Cli.Tests;

public sealed class ScaleTests(Trained trained) : Scratch
{
    [Fact]
    public void A_window_answers_as_the_same_span_in_a_table_and_runs_of_one_answer_become_events()
    {
        // Twenty seconds each of a healthy person and of a stroke, and after a pause ten more of the stroke.
        Recording[] people = [.. ((int[])[60, 67]).Select(i => StrokeSimulator.Simulate(i, new() { Seconds = 30, Effect = 4 }).Recording)];
        float[] samples =
        [
            .. people[0].Channels.SelectMany((_, c) => people[0].Channel(c)[..5000].ToArray().Concat(people[1].Channel(c).ToArray())),
        ];
        EdfWriter.Write(PathOf("long.edf"), new Recording(samples, 250, people[0].Channels, [new(0, 10_000, 0), new(10_000, 2500, 100)]));

        JsonArray windows = Run.Of("predict", trained.Model, PathOf("long.edf"), "--window", "10", "--json").Json.AsArray();
        JsonArray spans = Run.Of(
                "predict",
                trained.Model,
                Write("spans.csv", "file,start,stop\nlong.edf,0,10\nlong.edf,10,20\nlong.edf,20,30\nlong.edf,30,40\nlong.edf,100,110\n"),
                "--json"
            )
            .Json.AsArray();

        Assert.Equal(spans.Select(Brief), windows.Select(Brief));

        // The stroke's first window is nearly a tie between its two kinds. Its two windows are one event exactly if they agree.
        string[] stroke = (string?)windows[2]!["label"] == (string?)windows[3]!["label"] ? ["20 40 2"] : ["20 30 1", "30 40 1"];
        Assert.Equal((string?)windows[3]!["label"], (string?)windows[4]!["label"]);
        Assert.Equal(
            ["0 20 2", .. stroke, "100 110 1"],
            windows.Select(row => $"{row!["event"]!["start"]} {row["event"]!["stop"]} {row["event"]!["windows"]}").Distinct()
        );
        Assert.Matches(
            @"^.*\[0 s to 20 s\] +healthy +2 windows.*\n"
                + string.Concat(stroke.Select(span => $@".*\[{span[..2]} s to {span[3..5]} s\].*\n"))
                + @".*\[100 s to 110 s\].*\n$",
            Run.Of("predict", trained.Model, PathOf("long.edf"), "--window", "10").Output.ReplaceLineEndings("\n")
        );

        static string Brief(JsonNode? row) => $"{row!["start"]} {row["stop"]} {row["probabilities"]}";
    }

    [Theory]
    [InlineData("notch: 50, band-pass: { low: 0.5, high: 40 }, average-reference")]
    [InlineData("band-pass: { low: 0.5, high: 40, method: fir }, resample: 100")]
    [InlineData("high-pass: 0.1")]
    public void With_their_margins_the_windows_give_the_features_of_the_whole_recording(string stages)
    {
        StrokeSimulator.Write(PathOf("a.edf"), StrokeSimulator.Simulate(1, new() { Seconds = 120 }));
        string pipeline = Write("p.yaml", $"signal: [{stages}, epoch: 2]\nfeatures: hjorth\n");

        string[][] whole = Rows();
        string[][] cut = Rows("--window", "10");

        Assert.Equal(whole.Select(row => row[..4]), cut.Select(row => row[..4]));
        Signals.AssertNear(Numbers(whole), Numbers(cut), 0, 2e-3);

        string[][] Rows(params string[] flags)
        {
            Run.Of(["features", PathOf("a.edf"), "--pipeline", pipeline, "--out", PathOf("f.csv"), .. flags]).Succeeds();
            return [.. File.ReadLines(PathOf("f.csv")).Skip(1).Select(line => line.Split(','))];
        }

        static IEnumerable<float> Numbers(string[][] rows) =>
            rows.SelectMany(row => row[4..]).Select(cell => float.Parse(cell, System.Globalization.CultureInfo.InvariantCulture));
    }

    [Fact]
    public void Another_persons_samples_in_the_same_file_never_reach_a_span()
    {
        Assert.Equal(Features(0, "b"), Features(500, "b"));
        Assert.NotEqual(Features(0, "a"), Features(500, "a"));

        string Features(float later, string subject)
        {
            Write(
                "two.csv",
                "time,Cz\n"
                    + string.Concat(
                        Signals
                            .Mixture(4000, 200)
                            .Select(
                                (value, i) => FormattableString.Invariant($"{i / 200.0:0.####},{value + (i < 2000 ? 0 : later):0.####}\n")
                            )
                    )
            );
            Run.Of(
                    "features",
                    Write("cohort.csv", $"file,subject,start,stop\ntwo.csv,a,0,10\ntwo.csv,{subject},10,20\n"),
                    "--out",
                    PathOf("f.csv")
                )
                .Succeeds();
            return File.ReadLines(PathOf("f.csv")).ElementAt(2);
        }
    }

    [Fact]
    public void A_second_run_computes_nothing_and_a_change_only_what_depends_on_it()
    {
        StrokeSimulator.WriteCohort(PathOf("cohort"), new() { Subjects = 6, Seconds = 10 }, cancellation: Cancellation);

        // For each of 6 recordings: conform, epoch, two feature stages, the mean spectrum and the audit.
        Assert.DoesNotContain("The cache", Train("hjorth"));
        Assert.Equal(36, (int)Run.Of("cache", "--cache", PathOf("cache"), "--json").Json["entries"]!);
        Assert.Contains("and 0 more were computed", Train("hjorth"));
        Assert.Contains("and 6 more were computed", Train("statistics"));
        StrokeSimulator.Write(PathOf("cohort/sim-001.edf"), StrokeSimulator.Simulate(9, new() { Seconds = 10 }));
        Assert.Contains("and 6 more were computed", Train("hjorth"));

        string before = File.ReadAllText(PathOf("out/metrics.json"));
        foreach ((int i, string entry) in Directory.GetFiles(PathOf("cache"), "*.bin", SearchOption.AllDirectories).Index())
        {
            File.WriteAllBytes(
                entry,
                i % 2 == 0 ? [] : [.. File.ReadAllBytes(entry).Select((value, at) => (byte)(at == 9 ? ~value : value))]
            );
        }

        Assert.DoesNotContain("The cache", Train("hjorth"));
        Assert.Equal(before, File.ReadAllText(PathOf("out/metrics.json")));

        string Train(string second) =>
            Run.Of(
                    "train",
                    PathOf("cohort"),
                    "--pipeline",
                    Write("p.yaml", $"signal: epoch\nfeatures: [band-power, {second}]\nmodel: {{ extra-trees: 5 }}"),
                    "--folds",
                    "2",
                    "--repeats",
                    "1",
                    "--cache",
                    PathOf("cache"),
                    "--out",
                    PathOf("out")
                )
                .Succeeds()
                .Error;
    }

    [Fact]
    public void Processes_share_a_cache_within_its_limit_and_clearing_it_spares_other_files()
    {
        string[] features =
        [
            .. Run.Program("NeuroML.Cli"),
            "features",
            trained.Cohort,
            "--cache",
            PathOf("cache"),
            "--cache-limit",
            "60KB",
            "--out",
        ];
        string mine = Write("cache/00/notes.bin", "mine");
        Parallel.For(0, 3, i => Run.Apart([.. features, PathOf($"{i}.csv")]).Succeeds());
        Run.Of("features", trained.Cohort, "--no-cache", "--out", PathOf("fresh.csv")).Succeeds();

        Assert.All([0, 1, 2], i => Assert.Equal(File.ReadAllText(PathOf("fresh.csv")), File.ReadAllText(PathOf($"{i}.csv"))));
        Assert.InRange((long)Run.Of("cache", "list", "--cache", PathOf("cache"), "--json").Json["bytes"]!, 10_000, 60_000);
        Assert.Contains("0 entries", Run.Of("cache", "clear", "--cache", PathOf("cache")).Succeeds().Output);
        Assert.Equal([mine], Directory.GetFiles(PathOf("cache"), "*", SearchOption.AllDirectories));
    }

    [Theory]
    [InlineData("--window 0", "too short")]
    [InlineData("--cache-limit 5", "with its unit")]
    public void Options_that_cannot_work_are_refused(string flags, string message) =>
        Run.Of(["features", trained.Newcomer, "--out", PathOf("f.csv"), .. flags.Split(' ')]).IsRefused(message);
}
