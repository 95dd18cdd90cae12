using System.Collections;
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using YamlDotNet.RepresentationModel;

namespace NeuroML;

/// <summary>How the values of one .NET type are read from a pipeline file, written to one, and described in its schema.</summary>
internal sealed record OptionType(
    Func<YamlNode, string, object> Read,
    Func<object, JsonNode> Write,
    Func<OptionAttribute, JsonObject> Schema
)
{
    public bool HoldsStages { get; init; }

    public static OptionType Of(Type declared) =>
        (Nullable.GetUnderlyingType(declared) ?? declared) switch
        {
            var type when type == typeof(double) => new(
                (node, key) => Yaml.Number(node, key),
                value => (double)value,
                range => Numeric("number", range)
            ),
            var type when type == typeof(int) => new(
                (node, key) => Yaml.Integer(node, key),
                value => (int)value,
                range => Numeric("integer", range)
            ),
            var type when type == typeof(bool) => new(
                (node, key) => Flag(node, key),
                value => (bool)value,
                _ => new() { ["type"] = "boolean" }
            ),
            var type when type == typeof(string) => new(
                Yaml.Text,
                value => (string)value,
                _ => new() { ["type"] = new JsonArray("string", "number") }
            ),
            { IsEnum: true } type => Choice(type),
            var type when type == typeof(Stage) => new(
                (node, _) => StageNotation.Read(node, PipelineSection.Model),
                value => StageNotation.Write((Stage)value),
                _ => new() { ["$ref"] = "#/$defs/model" }
            )
            {
                HoldsStages = true,
            },
            var type when type == typeof(FeatureStage) => new(
                ReadFeatureStage,
                value => StageNotation.Write((Stage)value),
                _ => new() { ["$ref"] = "#/$defs/features" }
            ),
            var type when type == typeof(IReadOnlyList<FeatureGroup>) => Map(
                List(typeof(string)),
                "[feature, …]",
                entries => entries.Select(entry => new FeatureGroup(entry.Name, (string[])entry.Value)).ToArray(),
                groups => ((IEnumerable<FeatureGroup>)groups).Select(group => (group.Name, (object)group.Features))
            ),
            var type when type == typeof(IReadOnlyDictionary<string, double>) => Map(
                Of(typeof(double)),
                "number",
                entries => entries.ToDictionary(entry => entry.Name, entry => (double)entry.Value),
                numbers => ((IReadOnlyDictionary<string, double>)numbers).Select(entry => (entry.Key, (object)entry.Value))
            ),
            var type when type == typeof(IReadOnlyList<FrequencyBand>) => Bands(),
            var type when type == typeof(IReadOnlyList<ElectrodePosition>) => Named(
                "[x, y, z]",
                3,
                (name, at) => new ElectrodePosition(name, new((float)at[0], (float)at[1], (float)at[2])),
                electrode =>
                    (electrode.Name, [Shortest(electrode.Position.X), Shortest(electrode.Position.Y), Shortest(electrode.Position.Z)])
            ),
            { IsGenericType: true } type when type.GetGenericTypeDefinition() == typeof(IReadOnlyList<>) => List(
                type.GetGenericArguments()[0]
            ),
            var type => throw new InvalidInputException(
                $"An option cannot be a {type.Name}. Use int, double, bool, string, an enum, or an IReadOnlyList of one."
            ),
        };

    /// <summary>An enum's member as files spell it: <c>ZeroCrossingRate</c> is <c>zero-crossing-rate</c>.</summary>
    public static string Serialize(Enum choice) => JsonNamingPolicy.KebabCaseLower.ConvertName(choice.ToString());

    private static double Shortest(float value) => double.Parse(value.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private static JsonObject Numeric(string type, OptionAttribute range) =>
        new(
            new KeyValuePair<string, double>[] { new("minimum", range.Min), new("maximum", range.Max) }
                .Where(bound => double.IsFinite(bound.Value))
                .Select(bound => KeyValuePair.Create(bound.Key, (JsonNode?)bound.Value))
                .Prepend(new("type", type))
        );

    private static bool Flag(YamlNode node, string key) =>
        Yaml.Text(node, key).ToUpperInvariant() switch
        {
            "TRUE" or "YES" or "ON" => true,
            "FALSE" or "NO" or "OFF" => false,
            _ => throw new InvalidYamlException(node, $"`{key}` must be true or false, and is {Quoted(Yaml.Text(node, key))}."),
        };

    private static OptionType Choice(Type type)
    {
        Dictionary<string, Enum> choices = Enum.GetValues(type).Cast<Enum>().ToDictionary(Serialize);
        return new(
            (node, key) => choices[Yaml.Choose(node, choices.Keys, $"a choice for `{key}`")],
            value => Serialize((Enum)value),
            _ => new() { ["enum"] = new JsonArray([.. choices.Keys.Select(choice => (JsonNode)choice)]) }
        );
    }

    // One item may stand for a list of one.
    private static OptionType List(Type itemType)
    {
        OptionType item = Of(itemType);
        return new(Read, value => new JsonArray([.. ((IEnumerable)value).Cast<object>().Select(item.Write)]), Schema)
        {
            HoldsStages = item.HoldsStages,
        };

        Array Read(YamlNode node, string key)
        {
            object[] values = [.. Yaml.Items(node).Select(child => item.Read(child, key))];
            Array typed = Array.CreateInstance(itemType, values.Length);
            Array.Copy(values, typed, values.Length);
            return typed;
        }

        JsonObject Schema(OptionAttribute range) =>
            new() { ["anyOf"] = new JsonArray(new JsonObject { ["type"] = "array", ["items"] = item.Schema(range) }, item.Schema(range)) };
    }

    private static FeatureStage ReadFeatureStage(YamlNode node, string key)
    {
        Stage stage = StageNotation.Read(node, PipelineSection.Features);
        if (stage is not FeatureStage features)
        {
            throw new InvalidYamlException(node, $"`{key}` takes stages that compute features from one signal. Put `{stage.Id}` after it instead.");
        }

        return features;
    }

    // The user chooses the keys of such a map, and its values all have one type.
    private static OptionType Map(
        OptionType values,
        string form,
        Func<IEnumerable<(string Name, object Value)>, object> create,
        Func<object, IEnumerable<(string Name, object Value)>> split
    )
    {
        return new(Read, Write, range => new() { ["type"] = "object", ["additionalProperties"] = values.Schema(range) });

        object Read(YamlNode node, string key)
        {
            if (node is not YamlMappingNode map)
            {
                throw new InvalidYamlException(node, $"`{key}` must be written as {{ name: {form}, … }}.");
            }

            return create(map.Children.Select(entry => (Yaml.Text(entry.Key, key), values.Read(entry.Value, key))));
        }

        JsonObject Write(object map) =>
            new(split(map).Select(entry => KeyValuePair.Create(entry.Name, (JsonNode?)values.Write(entry.Value))));
    }

    private static OptionType Bands()
    {
        OptionType edges = Named(
            "[low, high]",
            2,
            (name, hz) => new FrequencyBand(name, hz[0], hz[1]),
            band => (band.Name, [band.LowHz, band.HighHz])
        );
        return new(
            (node, key) =>
                node is YamlScalarNode
                    ? FrequencyBand.Sets[Yaml.Choose(node, [.. FrequencyBand.Sets.Keys], "a set of bands")]
                    : edges.Read(node, key),
            edges.Write,
            range =>
                new()
                {
                    ["anyOf"] = new JsonArray(new JsonObject { ["enum"] = JsonText.Array(FrequencyBand.Sets.Keys) }, edges.Schema(range)),
                }
        );
    }

    private static OptionType Named<T>(
        string form,
        int count,
        Func<string, double[], T> create,
        Func<T, (string Name, double[] Numbers)> split
    ) =>
        new(
            (node, key) =>
                node is YamlMappingNode map
                && map.Children.Values.All(value => value is YamlSequenceNode list && list.Children.Count == count)
                    ? map
                        .Children.Select(entry =>
                            create(Yaml.Text(entry.Key, key), [.. Yaml.Items(entry.Value).Select(number => Yaml.Number(number, key))])
                        )
                        .ToArray()
                    : throw new InvalidYamlException(node, $"`{key}` must be written as {{ name: {form}, … }}."),
            value => new JsonObject(
                ((IEnumerable<T>)value)
                    .Select(split)
                    .Select(item =>
                        KeyValuePair.Create(item.Name, (JsonNode?)new JsonArray([.. item.Numbers.Select(number => (JsonNode)number)]))
                    )
            ),
            _ =>
                new()
                {
                    ["type"] = "object",
                    ["additionalProperties"] = new JsonObject
                    {
                        ["type"] = "array",
                        ["items"] = new JsonObject { ["type"] = "number" },
                        ["minItems"] = count,
                        ["maxItems"] = count,
                    },
                }
        );
}
