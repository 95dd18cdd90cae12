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
    /// <summary>Whether the option's values are trainers, which a saved model holds as parts and not as options.</summary>
    public bool HoldsStages { get; init; }

    public static OptionType Of(Type declared)
    {
        Type type = Nullable.GetUnderlyingType(declared) ?? declared;
        return type switch
        {
            _ when type == typeof(double) => Number(),
            _ when type == typeof(int) => Integer(),
            _ when type == typeof(bool) => Flag(),
            _ when type == typeof(string) => Text(),
            { IsEnum: true } => Choice(type),
            _ when type == typeof(Stage) => NestedModelStage(),
            _ when type == typeof(FeatureStage) => NestedFeatureStage(),
            _ when type == typeof(IReadOnlyList<FeatureGroup>) => FeatureGroups(),
            _ when type == typeof(IReadOnlyDictionary<string, double>) => NamedNumbers(),
            _ when type == typeof(IReadOnlyList<FrequencyBand>) => Bands(),
            _ when type == typeof(IReadOnlyList<ElectrodePosition>) => Positions(),
            { IsGenericType: true } when type.GetGenericTypeDefinition() == typeof(IReadOnlyList<>) => List(type.GetGenericArguments()[0]),
            _ => throw new InvalidInputException(
                $"An option cannot be a {type.Name}. Use int, double, bool, string, an enum, or an IReadOnlyList of one."
            ),
        };
    }

    /// <summary>Returns an enum's member as files write it: <c>ZeroCrossingRate</c> is <c>zero-crossing-rate</c>.</summary>
    public static string Serialize(Enum choice) => JsonNamingPolicy.KebabCaseLower.ConvertName(choice.ToString());

    private static OptionType Number() =>
        new(Read: (node, key) => Yaml.Number(node, key), Write: value => (double)value, Schema: range => NumericSchema("number", range));

    private static OptionType Integer() =>
        new(Read: (node, key) => Yaml.Integer(node, key), Write: value => (int)value, Schema: range => NumericSchema("integer", range));

    private static OptionType Flag() =>
        new(Read: (node, key) => ReadFlag(node, key), Write: value => (bool)value, Schema: _ => new() { ["type"] = "boolean" });

    private static OptionType Text() =>
        new(Read: Yaml.Text, Write: value => (string)value, Schema: _ => new() { ["type"] = new JsonArray("string", "number") });

    private static OptionType NestedModelStage() =>
        new(
            Read: (node, _) => StageNotation.Read(node, PipelineSection.Model),
            Write: value => StageNotation.Write((Stage)value),
            Schema: _ => new() { ["$ref"] = "#/$defs/model" }
        )
        {
            HoldsStages = true,
        };

    private static OptionType NestedFeatureStage() =>
        new(
            Read: ReadFeatureStage,
            Write: value => StageNotation.Write((Stage)value),
            Schema: _ => new() { ["$ref"] = "#/$defs/features" }
        );

    private static OptionType FeatureGroups() =>
        Map(
            List(typeof(string)),
            form: "[feature, …]",
            create: entries => entries.Select(entry => new FeatureGroup(entry.Name, (string[])entry.Value)).ToArray(),
            split: groups => ((IEnumerable<FeatureGroup>)groups).Select(group => (group.Name, (object)group.Features))
        );

    private static OptionType NamedNumbers() =>
        Map(
            Number(),
            form: "number",
            create: entries => entries.ToDictionary(entry => entry.Name, entry => (double)entry.Value),
            split: numbers => ((IReadOnlyDictionary<string, double>)numbers).Select(entry => (entry.Key, (object)entry.Value))
        );

    private static OptionType Positions() =>
        NamedVectors(
            form: "[x, y, z]",
            count: 3,
            create: (name, xyz) => new ElectrodePosition(name, new((float)xyz[0], (float)xyz[1], (float)xyz[2])),
            split: electrode => (electrode.Name, [Widen(electrode.Position.X), Widen(electrode.Position.Y), Widen(electrode.Position.Z)])
        );

    /// <summary>Converts a float by way of its shortest digits, so that 0.1f is written as 0.1 and not as 0.10000000149.</summary>
    private static double Widen(float value) => double.Parse(value.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private static JsonObject NumericSchema(string type, OptionAttribute range)
    {
        JsonObject schema = new() { ["type"] = type };
        if (double.IsFinite(range.Min))
        {
            schema["minimum"] = range.Min;
        }

        if (double.IsFinite(range.Max))
        {
            schema["maximum"] = range.Max;
        }

        return schema;
    }

    private static bool ReadFlag(YamlNode node, string key) =>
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
            Read: (node, key) => choices[Yaml.Choose(node, choices.Keys, $"a choice for `{key}`")],
            Write: value => Serialize((Enum)value),
            Schema: _ => new() { ["enum"] = JsonText.Array(choices.Keys) }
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
            throw new InvalidYamlException(
                node,
                $"`{key}` takes stages that compute features from one signal. Put `{stage.Id}` after it instead."
            );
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

    // Bands are given either by the name of a set, or as a map from names to edges.
    private static OptionType Bands()
    {
        OptionType edges = NamedVectors(
            form: "[low, high]",
            count: 2,
            create: (name, hz) => new FrequencyBand(name, hz[0], hz[1]),
            split: band => (band.Name, [band.LowHz, band.HighHz])
        );
        return new(Read, edges.Write, Schema);

        object Read(YamlNode node, string key)
        {
            if (node is not YamlScalarNode)
            {
                return edges.Read(node, key);
            }

            return FrequencyBand.Sets[Yaml.Choose(node, [.. FrequencyBand.Sets.Keys], "a set of bands")];
        }

        JsonObject Schema(OptionAttribute range) =>
            new() { ["anyOf"] = new JsonArray(new JsonObject { ["enum"] = JsonText.Array(FrequencyBand.Sets.Keys) }, edges.Schema(range)) };
    }

    // Each entry of such a map is a name with a fixed count of numbers.
    private static OptionType NamedVectors<T>(
        string form,
        int count,
        Func<string, double[], T> create,
        Func<T, (string Name, double[] Numbers)> split
    )
    {
        return new(Read, Write, Schema);

        T[] Read(YamlNode node, string key)
        {
            if (node is not YamlMappingNode map || !map.Children.Values.All(IsVector))
            {
                throw new InvalidYamlException(node, $"`{key}` must be written as {{ name: {form}, … }}.");
            }

            return [.. map.Children.Select(entry => create(Yaml.Text(entry.Key, key), ReadVector(entry.Value, key)))];
        }

        bool IsVector(YamlNode node) => node is YamlSequenceNode list && list.Children.Count == count;

        static double[] ReadVector(YamlNode node, string key) => [.. Yaml.Items(node).Select(number => Yaml.Number(number, key))];

        JsonObject Write(object items)
        {
            JsonObject map = [];
            foreach ((string name, double[] numbers) in ((IEnumerable<T>)items).Select(split))
            {
                map.Add(name, JsonText.Array(numbers.Select(number => (JsonNode)number)));
            }

            return map;
        }

        JsonObject Schema(OptionAttribute _) =>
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
            };
    }
}
