namespace NeuroML.Cli.Tests;

public sealed class UserFileTests(Trained trained) : Scratch
{
    private const string Mine = "My own work, of which there is no other copy.\n";

    [Theory]
    [InlineData("report.html", Mine)]
    [InlineData("metrics.json", Mine)]
    [InlineData("predictions.csv", Mine)]
    [InlineData("recordings.csv", Mine)]
    [InlineData("pipeline.yaml", Mine)]
    [InlineData("model.zip", Mine)]
    [InlineData("report.html", "<p>I wrote that NeuroML is a research tool, not a medical device.</p>")]
    [InlineData("metrics.json", """{ "format_version": 1, "accuracy": 0.9 }""")]
    [InlineData("metrics.json", "[1]")]
    [InlineData("predictions.csv", "repeat,fold,subject,file,label,predicted,p_a,p_b,my_note\n")]
    [InlineData("recordings.csv", "file,subject,label\na.edf,a,x\n")]
    [InlineData("pipeline.yaml", "version: 1\nseed: 42\nfeatures: hjorth\nmodel: logistic\n")]
    public void Training_refuses_a_folder_with_a_users_file_before_the_work(string name, string text)
    {
        AssertKept(Write(name, text), Train);
        Assert.Single(Directory.GetFileSystemEntries(Folder));
    }

    [Fact]
    public void A_zip_that_is_no_model_of_NeuroML_is_kept()
    {
        Write("inside/notes.txt", Mine);
        System.IO.Compression.ZipFile.CreateFromDirectory(PathOf("inside"), PathOf("model.zip"));
        AssertKept(PathOf("model.zip"), Train);
    }

    [Fact]
    public void Earlier_results_are_replaced_until_their_pipeline_is_edited()
    {
        foreach (string stored in Directory.GetFiles(Repository.PathOf("tests/stored/1/search/results")))
        {
            File.Copy(stored, PathOf(Path.GetFileName(stored)));
        }

        Train().Succeeds();
        File.Delete(PathOf("model.zip"));
        Train().Succeeds();
        Assert.False(File.Exists(PathOf("leaderboard.csv")));

        string pipeline = Write("pipeline.yaml", File.ReadAllText(PathOf("pipeline.yaml")).Replace("trees: 30", "trees: 31"));
        AssertKept(pipeline, Train);
        Run.Of("train", trained.Cohort, "--pipeline", pipeline, "--repeats", "1", "--no-explain", "--out", Folder).Succeeds();
        Assert.Contains("trees: 31", File.ReadAllText(pipeline));
    }

    [Fact]
    public void The_other_commands_that_write_a_folder_keep_a_users_file()
    {
        AssertKept(Write("metrics.json", Mine), () => Run.Of("evaluate", trained.Model, trained.Cohort, "--out", Folder));
        AssertKept(Write("a/leaderboard.csv", Mine), () => Run.Of("auto", trained.Cohort, "--trials", "2", "--out", PathOf("a")));
        AssertKept(Write("s/sim-002.edf", Mine), () => Run.Of("simulate", PathOf("s")));
        string extended = "file,subject,label,side,severity,source,mine\nsim-001.edf,sim-001,healthy,,,simulated,1\n";
        AssertKept(Write("t/cohort.csv", extended), () => Run.Of("simulate", PathOf("t")));
    }

    [Theory]
    [InlineData("features", "f.csv")]
    [InlineData("features", "f.parquet")]
    [InlineData("explain", "e.html")]
    [InlineData("clean", "c.edf")]
    public void A_command_replaces_its_own_file_and_an_empty_one_but_no_other(string command, string name)
    {
        string[] inputs = command == "explain" ? [trained.Model, trained.Newcomer] : [trained.Newcomer];
        Run Command() => Run.Of([command, .. inputs, "--out", PathOf(name)]);

        AssertKept(Write(name, Mine), Command);
        Write(name, "");
        Command().Succeeds();
        Command().Succeeds();
    }

    [Fact]
    public void A_feature_table_to_which_labels_were_added_is_kept()
    {
        Run Features() => Run.Of("features", trained.Newcomer, "--pipeline", trained.Quick, "--out", PathOf("f.csv"));
        Features().Succeeds();
        File.WriteAllLines(PathOf("f.csv"), File.ReadAllLines(PathOf("f.csv")).Select((line, i) => line + (i == 0 ? ",group" : ",1")));
        AssertKept(PathOf("f.csv"), Features);
    }

    [Fact]
    public void A_cleaned_recording_does_not_replace_one_from_an_amplifier()
    {
        byte[] edf = File.ReadAllBytes(trained.Newcomer);
        "Startdate X X X Amplifier        "u8.CopyTo(edf.AsSpan(88));
        AssertKept(Write("other.edf", edf), () => Run.Of("clean", trained.Newcomer, "--out", PathOf("other.edf")));
    }

    [Fact]
    public void An_explanation_does_not_replace_a_report()
    {
        File.Copy(trained.PathOf("results/report.html"), PathOf("report.html"));
        AssertKept(PathOf("report.html"), () => Run.Of("explain", trained.Model, trained.Newcomer, "--out", PathOf("report.html")));
    }

    [Theory]
    [InlineData("> /dev/full", 2, 1)]
    [InlineData("--json > /dev/full", 2, 1)]
    [InlineData("--json > /dev/full 2> /dev/full", 2, 0)]
    [InlineData("--json 1< /dev/null", 2, 1)]
    [InlineData("--json | true", 0, 0)]
    public void Output_that_cannot_be_written_is_at_most_one_line(string redirection, int code, int lines)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It needs /dev/full.");

        Run run = Run.Apart(["/bin/sh", "-c", $"\"$@\" {redirection}", "sh", .. Run.Program("NeuroML.Cli"), "inspect", trained.Newcomer]);

        string[] said = run.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.Equal((code, lines), (run.Code, said.Length));
        Assert.All(said, line => Assert.StartsWith("error: The output could not be written", line));
    }

    private static void AssertKept(string path, Func<Run> command)
    {
        byte[] before = File.ReadAllBytes(path);

        Run run = command();

        run.IsRefused(path, "would be overwritten");
        Assert.DoesNotContain("done: ", run.Error);
        Assert.Equal(before, File.ReadAllBytes(path));
    }

    private Run Train() => Run.Of("train", trained.Cohort, "--pipeline", trained.Quick, "--repeats", "1", "--no-explain", "--out", Folder);
}
