using System.Text;
using System.Text.Json;
using CsCheck;
using Json.Schema;

namespace NeuroML.Tests;

public sealed class PipelineTests : Scratch
{
    private const string Clean = "signal:\n  - band-pass: { low: 1, high: 40 }\n  - epoch: { seconds: 2 }\nfeatures:\n  - band-power\nmodel:\n  voting: [extra-trees, logistic]\n";

    public static TheoryData<string> Presets => [.. Pipeline.Presets];

    [Theory]
    [InlineData("\n", "\r\n")]
    [InlineData("signal:", "\uFEFF---\n# Größe\nSignal:")]
    [InlineData(" ", "\u00A0")]
    [InlineData("band-pass", "Band_Pass")]
    [InlineData("{ seconds: 2 }", "2.0")]
    [InlineData("{ low: 1, high: 40 }", "\n      high: '40'\n      low: 1e0")]
    [InlineData("\n  - band-power", " band-power")]
    [InlineData("  voting: [extra-trees, logistic]", "  - voting: { members: [extra-trees, logistic] }")]
    public void Every_ordinary_form_gives_the_clean_pipeline(string old, string variant) =>
        Assert.Equal(Pipeline.Parse(Clean).ToYaml(), Pipeline.Load(Write("p.yaml", Clean.Replace(old, variant))).ToYaml());

    [Theory]
    [InlineData("band-pass", "bandpas", "line 2: 'bandpas' is not a stage of `signal`. Did you mean `band-pass`?")]
    [InlineData("seconds", "secnds", "line 3: 'secnds' is not an option of `epoch`. Did you mean `seconds`?")]
    [InlineData("features", "feature", "line 4: 'feature' is not a key of a pipeline. Did you mean `features`?")]
    [InlineData("low: 1", "low: 0,5", "write decimals with a point")]
    [InlineData("low: 1", "low: 60", "`low` (60 Hz) must be below `high` (40 Hz)")]
    [InlineData("seconds: 2", "seconds: 2s", "must be a number")]
    [InlineData("seconds: 2", "seconds: -1", "must be from 0.01 to 86400")]
    [InlineData("  - epoch", "\t- epoch", "line 3: YAML does not allow tabs")]
    [InlineData("- band-power", "- notch", "`notch` belongs under `signal`")]
    [InlineData("- band-power", "- columns", "ready-made features")]
    [InlineData("- band-power", "- band-power: { bands: strok }", "Did you mean `stroke`?")]
    [InlineData("voting: [extra-trees, logistic]", "[smote, pool, logistic]", "in that order")]
    [InlineData("extra-trees, logistic", "smote, logistic", "`smote` cannot vote")]
    [InlineData("signal:", "version: 2\nsignal:", "Update NeuroML")]
    public void A_fault_gets_its_line_and_its_cure(string old, string faulty, string message) =>
        Assert.Contains(message, Assert.Throws<InvalidInputException>(() => Pipeline.Parse(Clean.Replace(old, faulty))).Message);

    [Fact]
    public void A_mutated_file_gives_a_pipeline_or_a_message() =>
        Gen.Select(Gen.Int[0, Clean.Length - 1], Gen.Char["{}[]:,-&*!|>'\"%#?\n\t 9e."]).Array[1, 4].ForAll(2000, edits =>
        {
            StringBuilder text = new(Clean);
            Array.ForEach(edits, edit => text[edit.Item1] = edit.Item2);
            Assert.True(Record.Exception(() => Pipeline.Parse(text.ToString())) is null or InvalidInputException);
        });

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

    [Fact]
    public void The_committed_schema_is_current() => Repository.AssertCurrent("data-schemas/pipeline.schema.json", Pipeline.JsonSchema());

    [Fact]
    public void The_page_of_stages_is_current()
    {
        StringBuilder page = new("# Stages\n\nEvery stage that a [pipeline file](pipelines.md) can name, generated from the stages' declarations.\n" +
            "An option in bold may follow the stage's name directly, as in `epoch: 2`.\n");
        foreach (PipelineSection section in Enum.GetValues<PipelineSection>())
        {
            page.Append("\n## Under `").Append(OptionType.Spell(section)).Append("`\n");
            page.AppendJoin("", StageNotation.In(section).Select(stage => $"\n### {stage.Id}\n\n{stage.Summary}\n" +
                (stage.Options.Count == 0 ? "" : "\n| Option | Default | Meaning |\n|---|---|---|\n") + string.Concat(stage.Options.Select(option => Describe(stage, option)))));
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
        string choices = (schema["enum"] ?? schema["anyOf"]?[1]?["enum"]) is { } list ? $" Choices: {string.Join(", ", list.AsArray())}." : "";
        return $"| {name} | {usual} | {option.Declared.Summary}{choices}{(option.Range is "" ? "" : $" Allowed: {option.Range}.")} |\n";
    }

    private static bool FitsSchema(string yaml)
    {
        object? tree = new YamlDotNet.Serialization.DeserializerBuilder().WithAttemptingUnquotedStringTypeDeserialization().Build().Deserialize(yaml);
        using JsonDocument json = JsonDocument.Parse(new YamlDotNet.Serialization.SerializerBuilder().JsonCompatible().Build().Serialize(tree));
        return JsonSchema.FromText(Pipeline.JsonSchema()).Evaluate(json.RootElement).IsValid;
    }
}
