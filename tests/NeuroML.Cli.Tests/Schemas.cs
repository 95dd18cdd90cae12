using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Json.Schema;
using YamlDotNet.Serialization;

namespace NeuroML.Cli.Tests;

/// <summary>Checks files against data-schemas/.</summary>
internal static class Schemas
{
    public static bool Fits(string schema, JsonNode value) => Evaluate(schema, value).IsValid;

    public static void AssertFits(string schema, JsonNode value)
    {
        EvaluationResults result = Evaluate(schema, value);
        Assert.True(result.IsValid, JsonSerializer.Serialize(result.Details?.Where(detail => detail.Errors is not null)));
    }

    /// <summary>Every file of a result folder but its report.</summary>
    public static void AssertResults(string folder)
    {
        Assert.Contains("metrics.json", Directory.GetFiles(folder).Select(Path.GetFileName));
        foreach (string path in Directory.GetFiles(folder))
        {
            string name = Path.GetFileNameWithoutExtension(path);
            IEnumerable<JsonNode> values = Path.GetExtension(path) switch
            {
                ".csv" => Rows(path),
                ".json" => [JsonNode.Parse(File.ReadAllText(path))!],
                ".jsonl" => File.ReadLines(path).Select(line => JsonNode.Parse(line)!),
                ".yaml" => [FromYaml(File.ReadAllText(path))],
                ".zip" => [EegModel.Load(new(), path).Card],
                _ => [],
            };
            Assert.All(values, value => AssertFits(name == "model" ? "model-card" : name, value));
        }
    }

    public static JsonNode FromYaml(string yaml)
    {
        object? tree = new DeserializerBuilder().WithAttemptingUnquotedStringTypeDeserialization().Build().Deserialize(yaml);
        return JsonNode.Parse(new SerializerBuilder().JsonCompatible().Build().Serialize(tree))!;
    }

    /// <summary>A blank cell has no key, and a number is a number.</summary>
    public static JsonObject[] Rows(string path)
    {
        string[][] lines = [.. File.ReadLines(path).Select(line => Regex.Split(line, ",(?=(?:[^\"]*\"[^\"]*\")*[^\"]*$)"))];
        return [.. lines.Skip(1).Select(cells => new JsonObject(lines[0].Zip(cells, Cell).Where((_, i) => cells[i].Length > 0)))];

        static KeyValuePair<string, JsonNode?> Cell(string column, string text) =>
            new(column, double.TryParse(text, CultureInfo.InvariantCulture, out double number) ? number : text);
    }

    private static EvaluationResults Evaluate(string schema, JsonNode value) =>
        JsonSchema
            .FromText(File.ReadAllText(Repository.PathOf($"data-schemas/{schema}.schema.json")))
            .Evaluate(JsonSerializer.SerializeToElement(value), new() { OutputFormat = OutputFormat.List });
}
