using System.Text.Json.Nodes;

namespace NeuroML.Cli.Tests;

/// <summary>The commands give no answer for a file without EEG, and say what a stored model cannot check.</summary>
public sealed class NoSignalTests(Trained trained) : Scratch
{
    private static readonly string Stored = Repository.PathOf("tests/stored/1/search");

    [Theory]
    [InlineData("flat")]
    [InlineData("flat after a third")]
    [InlineData("one signal")]
    [InlineData("white noise")]
    [InlineData("clipped")]
    public void Neither_a_new_nor_a_stored_model_answers(string kind)
    {
        string file = Broken(trained.Newcomer, kind);
        JsonArray answers = Run.Of("predict", trained.Model, $"{Stored}/results/model.zip", file, "--json").Json.AsArray();
        Assert.Equal(2, answers.Count);
        Assert.All(answers, answer =>
        {
            Assert.Null(answer!["label"]);
            Assert.Empty(answer["probabilities"]!.AsObject());
            Assert.Contains(Breakage.Ruinous[kind], (string)answer["status"]!);
        });
        Run.Of("explain", trained.Model, file, "--out", PathOf("why.html")).IsRefused("nothing to explain", Breakage.Ruinous[kind]);
    }

    [Fact]
    public void Only_the_windows_after_the_signal_ends_lose_their_answer()
    {
        JsonArray windows = Run.Of("predict", trained.Model, Broken(trained.Newcomer, "flat after a third"), "--window", "2", "--json")
            .Json.AsArray();
        Assert.Equal([true, true, false, false, false], windows.Select(window => window!["label"] is not null));
    }

    [Fact]
    public void A_stored_model_does_not_call_short_windows_unfamiliar()
    {
        JsonArray windows = Run.Of("predict", $"{Stored}/results/model.zip", $"{Stored}/cohort", "--window", "2", "--json").Json.AsArray();
        Assert.All(windows, window => Assert.NotNull(window!["label"]));
        Assert.InRange(windows.Count(window => window!["warnings"]!.ToJsonString().Contains("unlike the training")), 0, windows.Count / 20);
    }

    [Fact]
    public void A_result_names_the_dead_recording_in_its_cohort()
    {
        foreach (string file in Directory.GetFiles(trained.Cohort))
        {
            Write($"cohort/{Path.GetFileName(file)}", File.ReadAllBytes(file));
        }

        File.Move(Broken(PathOf("cohort/sim-004.edf"), "flat"), PathOf("cohort/sim-004.edf"), overwrite: true);
        Run.Of("train", PathOf("cohort"), "--pipeline", trained.Quick, "--repeats", "1", "--out", PathOf("result")).Succeeds();

        JsonArray findings = JsonNode.Parse(File.ReadAllText(PathOf("result/metrics.json")))!["findings"]!.AsArray();
        Assert.Contains("sim-004.edf", Assert.Single(findings, finding => (string?)finding!["kind"] == "no-answer")!.ToJsonString());
        Assert.Contains("sim-004.edf", Assert.Single(File.ReadLines(PathOf("result/recordings.csv")), line => line.Contains("no answer")));
    }

    private string Broken(string path, string kind)
    {
        Recording sound = RecordingFile.Open(path).Read();
        float[] samples = Breakage.Apply(kind, sound.Samples.ToArray(), sound.Channels.Count, sound.SampleRate, seed: 1);
        EdfWriter.Write(PathOf("broken.edf"), new Recording(samples, sound.SampleRate, sound.Channels));
        return PathOf("broken.edf");
    }
}
