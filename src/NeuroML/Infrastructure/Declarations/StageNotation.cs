using System.Text.Json.Nodes;
using YamlDotNet.RepresentationModel;

namespace NeuroML;

/// <summary>Reads and writes a stage as pipeline files have it: <c>name</c>, or <c>name: options</c>.</summary>
internal static class StageNotation
{
    public static Stage Read(YamlNode node, PipelineSection section)
    {
        (YamlNode name, YamlNode? options) = SplitNameAndOptions(node);
        string heading = OptionType.Serialize(section);
        Stage? named = StageRegistry.Find(Yaml.Normalize(Yaml.Text(name, heading)))?.CreateDefault();
        if (named?.Section is { } home && home != section)
        {
            throw new InvalidYamlException(name, $"`{named.Id}` belongs under `{OptionType.Serialize(home)}`, not under `{heading}`.");
        }

        string id = Yaml.Choose(name, [.. In(section).Select(known => known.Id)], $"a stage of `{heading}`");
        StageDescriptor descriptor = StageRegistry.Find(id)!;
        Stage stage = descriptor.Read(options);
        if (descriptor.Validate(stage) is { } error)
        {
            throw new InvalidYamlException(name, error);
        }

        return stage;
    }

    public static JsonNode Write(Stage stage)
    {
        JsonObject options = StageDescriptor.Of(stage).Write(stage);
        return options.Count > 0 ? new JsonObject { [stage.Id] = options } : JsonValue.Create(stage.Id);
    }

    /// <summary>Describes a stage to a reader by its name and the options that are not at their defaults.</summary>
    public static string Brief(Stage stage)
    {
        StageDescriptor descriptor = StageDescriptor.Of(stage);
        JsonObject defaults = descriptor.Write(descriptor.CreateDefault());
        string[] changed =
        [
            .. descriptor
                .Write(stage)
                .Where(option => !JsonNode.DeepEquals(option.Value, defaults[option.Key]))
                .Select(option => $"{option.Key} {Format(option.Value)}"),
        ];
        return changed.Length == 0 ? stage.Id : $"{stage.Id} ({string.Join(", ", changed)})";

        static string Format(JsonNode? value) =>
            value switch
            {
                JsonArray list => string.Join('/', list.Select(Format)),
                JsonObject map => string.Join('/', map.Select(entry => entry.Key)),
                _ => $"{value}",
            };
    }

    /// <summary>Returns the registered stages that belong in one section of a pipeline file.</summary>
    public static IEnumerable<StageDescriptor> In(PipelineSection section) =>
        StageRegistry.All.Where(descriptor => descriptor.CreateDefault().Section == section);

    private static (YamlNode Name, YamlNode? Options) SplitNameAndOptions(YamlNode node)
    {
        if (node is YamlScalarNode)
        {
            return (node, null);
        }

        if (node is not YamlMappingNode { Children.Count: > 0 } map)
        {
            throw new InvalidYamlException(node, "a stage is written as `name` or `name: { option: value }`.");
        }

        if (map.Children.Count > 1)
        {
            throw new InvalidYamlException(
                map.Children[1].Key,
                $"{Quoted(map.Children[1].Key.ToString())} stands beside {Quoted(map.Children[0].Key.ToString())}. "
                    + "Indent it further if it is an option, or begin both with `- ` if it is the next stage."
            );
        }

        return (map.Children[0].Key, map.Children[0].Value);
    }
}
