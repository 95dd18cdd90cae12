using System.Text;

namespace NeuroML.Cli.Tests;

/// <summary>What follows from the declarations of all stages, the deep ones too.</summary>
public sealed class GeneratedFileTests
{
    public GeneratedFileTests() => DeepStages.TryRegister();

    public static TheoryData<string> Presets => [.. Pipeline.Presets];

    [Theory]
    [MemberData(nameof(Presets))]
    public void A_preset_and_its_written_form_fit_the_schema_and_mean_the_same(string name)
    {
        string written = Pipeline.Load(name).ToYaml(seed: 7);
        Assert.Equal(written, Pipeline.Parse(written).ToYaml());
        Assert.True(FitsSchema(written));
        Assert.True(FitsSchema(File.ReadAllText(Repository.PathOf($"pipelines/{name}.yaml"))));
        Assert.False(FitsSchema(written.Replace("low", "lov")));
    }

    [Theory]
    [InlineData("built-in")]
    [InlineData("deep")]
    public void A_search_space_fits_its_schema(string name) =>
        Schemas.AssertFits("search", Schemas.FromYaml(File.ReadAllText(Repository.PathOf($"pipelines/search/{name}.yaml"))));

    [Fact]
    public void The_core_knows_which_stages_need_the_deep_package() =>
        Assert.Equal(
            DeepStages.Ids,
            StageRegistry.All.Where(stage => stage.Type.Assembly == typeof(Deep.DeepCatalog).Assembly).Select(stage => stage.Id)
        );

    [Fact]
    public void The_committed_schema_is_current() => Repository.AssertCurrent("data-schemas/pipeline.schema.json", Pipeline.JsonSchema());

    [Fact]
    public void The_page_of_stages_is_current()
    {
        StringBuilder page = new(
            "# Stages\n\nEvery stage that a [pipeline file](pipelines.md) can name, generated from the stages' declarations.\n"
                + "An option in bold may follow the stage's name directly, as in `epoch: 2`.\n"
        );
        foreach (PipelineSection section in Enum.GetValues<PipelineSection>())
        {
            page.Append("\n## Under `").Append(OptionType.Serialize(section)).Append("`\n");
            page.AppendJoin(
                "",
                StageNotation
                    .In(section)
                    .Select(stage =>
                        $"\n### {stage.Id}\n\n{stage.Summary}\n"
                        + (stage.Options.Count == 0 ? "" : "\n| Option | Default | Meaning |\n|---|---|---|\n")
                        + string.Concat(stage.Options.Select(option => Describe(stage, option)))
                    )
            );
        }

        Repository.AssertCurrent("docs/stages.md", page.ToString());
    }

    private static string Describe(StageDescriptor stage, StageOption option)
    {
        string name = option.Declared.IsMain ? $"**`{option.Key}`**" : $"`{option.Key}`";
        string usual = option.Get(stage.CreateDefault()) switch
        {
            null => "",
            IEnumerable<Stage> members => $"`[{string.Join(", ", members.Select(member => member.Id))}]`",
            var value => $"`{option.Type.Write(value).ToJsonString().Replace("\"", "").Replace(",", ", ").Replace(":", ": ")}`",
        };
        System.Text.Json.Nodes.JsonObject schema = option.Schema();
        string choices = (schema["enum"] ?? schema["anyOf"]?[1]?["enum"]) is { } list
            ? $" Choices: {string.Join(", ", list.AsArray())}."
            : "";
        return $"| {name} | {usual} | {option.Declared.Summary}{choices}{(option.Range is "" ? "" : $" Allowed: {option.Range}.")} |\n";
    }

    private static bool FitsSchema(string yaml) => Schemas.Fits("pipeline", Schemas.FromYaml(yaml));
}
