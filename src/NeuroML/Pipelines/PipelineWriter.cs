using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace NeuroML;

/// <summary>Writes a pipeline as YAML that <see cref="PipelineFile"/> reads back.</summary>
internal static partial class PipelineWriter
{
    // A stage whose line would be longer gets a line for each option.
    private const int LongestLine = 120;

    public static string Write(Pipeline pipeline, int? seed)
    {
        StringBuilder text = new(Say($"version: {Pipeline.FormatVersion}\n"));
        if (seed is not null)
        {
            text.Append(Say($"seed: {seed}\n"));
        }

        if (pipeline.Task == PredictionTask.Regression)
        {
            text.Append("task: regression\n");
        }

        if (pipeline.ChosenOn is not null)
        {
            text.Append(Say($"chosen-on: {DoubleQuoted(pipeline.ChosenOn)}\n"));
        }

        if (pipeline.Members.Count > 0)
        {
            WriteEnsemble(text, pipeline);
        }

        WriteSections(text, pipeline, indent: "");
        return text.ToString();
    }

    private static void WriteEnsemble(StringBuilder text, Pipeline pipeline)
    {
        bool hasTemperatures = pipeline.Task == PredictionTask.Classification;
        if (hasTemperatures)
        {
            text.Append(Say($"temperature: {pipeline.Correction.Temperature:R}\n"));
        }

        if (pipeline.Correction.Rebalance != 0)
        {
            text.Append(Say($"rebalance: {pipeline.Correction.Rebalance:R}\n"));
        }

        text.Append("ensemble:\n");
        foreach (EnsembleMember member in pipeline.Members)
        {
            text.Append(Say($"  - weight: {member.Weight:R}\n"));
            if (hasTemperatures)
            {
                text.Append(Say($"    temperature: {member.Temperature:R}\n"));
            }

            WriteSections(text, member.Pipeline, indent: "    ");
        }
    }

    private static void WriteSections(StringBuilder text, Pipeline pipeline, string indent)
    {
        // An ensemble's own signal and feature stages only repeat those of one member.
        if (pipeline.Members.Count == 0)
        {
            WriteSection(text, "signal", pipeline.Signal, indent);
            WriteSection(text, "features", pipeline.Features, indent);
        }

        WriteSection(text, "model", pipeline.Model, indent);
    }

    private static void WriteSection(StringBuilder text, string heading, IReadOnlyList<Stage> stages, string indent)
    {
        if (stages.Count == 0)
        {
            return;
        }

        text.Append(Say($"{indent}{heading}:\n"));
        foreach (Stage stage in stages)
        {
            WriteStage(text, StageNotation.Write(stage), indent + "  ");
        }
    }

    private static void WriteStage(StringBuilder text, JsonNode? stage, string indent)
    {
        if (stage is not JsonObject nameAndOptions)
        {
            text.Append(Say($"{indent}- {Flow(stage)}\n"));
            return;
        }

        (string name, JsonNode? options) = nameAndOptions.Single();
        string line = $"{indent}- {name}: {Flow(options)}\n";
        if (line.Length <= LongestLine)
        {
            text.Append(line);
            return;
        }

        text.Append(Say($"{indent}- {name}:\n"));
        foreach ((string key, JsonNode? value) in options!.AsObject())
        {
            WriteOption(text, key, value, indent + "    ");
        }
    }

    private static void WriteOption(StringBuilder text, string key, JsonNode? value, string indent)
    {
        if (value is not JsonArray members || !members.Any(member => member is JsonObject))
        {
            text.Append(Say($"{indent}{key}: {Flow(value)}\n"));
            return;
        }

        text.Append(Say($"{indent}{key}:\n"));
        foreach (JsonNode? member in members)
        {
            WriteStage(text, member, indent + "  ");
        }
    }

    /// <summary>Returns a value on one line, in YAML's flow style.</summary>
    private static string Flow(JsonNode? node) =>
        node switch
        {
            null => "null",
            JsonObject map => $"{{ {string.Join(", ", map.Select(entry => $"{Flow(entry.Key)}: {Flow(entry.Value)}"))} }}",
            JsonArray list => $"[{string.Join(", ", list.Select(Flow))}]",
            JsonValue value when value.TryGetValue(out string? text) => SafeWithoutQuotes().IsMatch(text) ? text : DoubleQuoted(text),
            _ => node.ToJsonString(),
        };

    // YAML has no surrogate escapes, so JSON's quoting will not do.
    private static string DoubleQuoted(string text) => $"\"{string.Concat(text.Select(Escape))}\"";

    private static string Escape(char letter)
    {
        if (letter is '"' or '\\')
        {
            return $"\\{letter}";
        }

        bool isControlOrLineBreak = char.IsControl(letter) || letter is '\u2028' or '\u2029';
        return isControlOrLineBreak ? Say($"\\u{(int)letter:x4}") : letter.ToString();
    }

    [GeneratedRegex(
        @"^(?!(null|true|false|yes|no|on|off|y|n)$)[A-Z][A-Z0-9/_-]*\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex SafeWithoutQuotes();
}
