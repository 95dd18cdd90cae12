using System.Text.Json.Nodes;
using YamlDotNet.RepresentationModel;

namespace NeuroML;

/// <summary>A stage as pipeline files write it: <c>name</c>, or <c>name: options</c>.</summary>
internal static class StageNotation
{
    public static Stage Read(YamlNode node, PipelineSection section)
    {
        (YamlNode name, YamlNode? options) = node switch
        {
            YamlScalarNode => (node, null),
            YamlMappingNode { Children.Count: 1 } map => (map.Children[0].Key, map.Children[0].Value),
            YamlMappingNode { Children.Count: > 1 } map => throw new InvalidYamlException(
                map.Children[1].Key,
                $"{Quoted(map.Children[1].Key.ToString())} stands beside {Quoted(map.Children[0].Key.ToString())}. "
                    + "Indent it further if it is an option, or begin both with `- ` if it is the next stage."
            ),
            _ => throw new InvalidYamlException(node, "a stage is written as `name` or `name: { option: value }`."),
        };
        string heading = OptionType.Serialize(section);
        if (
            StageRegistry.Find(Yaml.Normalize(Yaml.Text(name, heading)))?.CreateDefault() is { Section: { } home } misplaced
            && home != section
        )
        {
            throw new InvalidYamlException(name, $"`{misplaced.Id}` belongs under `{OptionType.Serialize(home)}`, not under `{heading}`.");
        }

        StageDescriptor descriptor = StageRegistry.Find(
            Yaml.Choose(name, [.. In(section).Select(known => known.Id)], $"a stage of `{heading}`")
        )!;
        Stage stage = descriptor.Read(options);
        return descriptor.Validate(stage) is { } fault ? throw new InvalidYamlException(name, fault) : stage;
    }

    public static JsonNode Write(Stage stage) =>
        StageDescriptor.Of(stage).Write(stage) is { Count: > 0 } options
            ? new JsonObject { [stage.Id] = options }
            : JsonValue.Create(stage.Id);

    /// <summary>For people: its name, and the options that are not at their defaults.</summary>
    public static string Brief(Stage stage)
    {
        StageDescriptor descriptor = StageDescriptor.Of(stage);
        JsonObject usual = descriptor.Write(descriptor.CreateDefault());
        string[] changed =
        [
            .. descriptor
                .Write(stage)
                .Where(option => !JsonNode.DeepEquals(option.Value, usual[option.Key]))
                .Select(option => $"{option.Key} {Spell(option.Value)}"),
        ];
        return changed.Length == 0 ? stage.Id : $"{stage.Id} ({string.Join(", ", changed)})";

        static string Spell(JsonNode? value) =>
            value switch
            {
                JsonArray list => string.Join('/', list.Select(Spell)),
                JsonObject map => string.Join('/', map.Select(entry => entry.Key)),
                _ => $"{value}",
            };
    }

    public static IEnumerable<StageDescriptor> In(PipelineSection section) =>
        StageRegistry.All.Where(descriptor => descriptor.CreateDefault().Section == section);
}
