using System.Text.Json.Nodes;

namespace NeuroML.Cli.Tests;

/// <summary>What a release wrote for a small simulated cohort still opens whole.</summary>
public sealed class StoredFileTests : Scratch
{
    private static readonly string Stored = Repository.PathOf("tests/stored/1");

    public StoredFileTests()
    {
        foreach (string file in Directory.GetFiles(Path.Combine(Stored, "search"), "*", SearchOption.AllDirectories))
        {
            Write(Path.GetRelativePath(Path.Combine(Stored, "search"), file), File.ReadAllBytes(file));
        }
    }

    public static TheoryData<string> Pipelines => [.. Repository.StoredNames("pipelines", "*")];

    [Theory]
    [MemberData(nameof(Pipelines))]
    public void A_pipeline_file_keeps_every_value(string name)
    {
        string path = Repository.StoredPath("pipelines", name);
        AssertHolds(Schemas.FromYaml(File.ReadAllText(path)), Schemas.FromYaml(Pipeline.Load(path).ToYaml()));
    }

    [Fact]
    public void Every_preset_has_a_stored_pipeline_file() => Assert.All(Pipeline.Presets, preset =>
        {
            string path = Repository.StoredPath("pipelines", $"{preset}.yaml");
            if (Environment.GetEnvironmentVariable("NEUROML_UPDATE") == "1" && !File.Exists(path))
            {
                File.WriteAllText(path, Pipeline.Load(preset).ToYaml(seed: 42));
            }

            Assert.True(File.Exists(path), "Run the tests with NEUROML_UPDATE=1 to store one.");
        });

    [Fact]
    public void A_searchs_model_gives_the_answers_that_it_gave()
    {
        JsonArray then = JsonNode.Parse(File.ReadAllText(PathOf("answers.json")))!.AsArray();
        JsonArray now = Run.Of("predict", PathOf("results/model.zip"), PathOf("cohort"), "--json").Json.AsArray();

        Assert.Equal(then.Select(answer => (string?)answer!["label"]), now.Select(answer => (string?)answer!["label"]));
        Assert.Empty(then[0]!.AsObject().Select(entry => entry.Key).Except(now[0]!.AsObject().Select(entry => entry.Key)));
        Signals.AssertNear(Probabilities(then), Probabilities(now), 1e-3);

        static IEnumerable<float> Probabilities(JsonArray answers) =>
            answers.SelectMany(answer => answer!["probabilities"]!.AsObject().Select(entry => (float)entry.Value!));
    }

    [Fact]
    public void Its_results_fit_the_schemas_and_compare_with_a_run_of_its_pipeline()
    {
        Schemas.AssertResults(PathOf("results"));
        Run.Of(
                "train",
                PathOf("cohort"),
                "--pipeline",
                PathOf("results/pipeline.yaml"),
                "--folds",
                "3",
                "--repeats",
                "1",
                "--no-cache",
                "--out",
                PathOf("new")
            )
            .Succeeds();
        Assert.Equal(3, Run.Of("compare", PathOf("results"), PathOf("new"), "--json").Json["tests"]!.AsArray().Count);
    }

    [Fact]
    public void Its_journal_resumes_it_without_a_new_fit()
    {
        string journal = File.ReadAllText(PathOf("results/journal.jsonl"));
        Run.Of(
                "auto",
                PathOf("cohort"),
                "--pipeline",
                PathOf("space.yaml"),
                "--trials",
                "3",
                "--folds",
                "3",
                "--no-cache",
                "--out",
                PathOf("results")
            )
            .Succeeds();
        Assert.Equal(journal, File.ReadAllText(PathOf("results/journal.jsonl")));
    }

    // A later release may write more options.
    private static void AssertHolds(JsonNode? then, JsonNode? now)
    {
        switch (then)
        {
            case JsonObject options:
                Assert.All(options, option => AssertHolds(option.Value, now![option.Key]));
                break;
            case JsonArray items:
                Assert.Equal(items.Count, now!.AsArray().Count);
                Assert.All(items, (item, i) => AssertHolds(item, now[i]));
                break;
            default:
                Assert.Equal(then?.ToString(), now is JsonObject { Count: 1 } stage ? stage.Single().Key : now?.ToString());
                break;
        }
    }
}
