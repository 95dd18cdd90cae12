using System.Text;
using CsCheck;

namespace NeuroML.Tests;

public sealed class PipelineTests : Scratch
{
    private const string Clean =
        "signal:\n  - band-pass: { low: 1, high: 40 }\n  - epoch: { seconds: 2 }\nfeatures:\n  - band-power\nmodel:\n  voting: "
        + "[extra-trees, logistic]\n";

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
        Gen.Select(Gen.Int[0, Clean.Length - 1], Gen.Char["{}[]:,-&*!|>'\"%#?\n\t 9e."])
            .Array[1, 4]
            .ForAll(2000, edits =>
            {
                StringBuilder text = new(Clean);
                Array.ForEach(edits, edit => text[edit.Item1] = edit.Item2);
                Assert.True(Record.Exception(() => Pipeline.Parse(text.ToString())) is null or InvalidInputException);
            });
}
