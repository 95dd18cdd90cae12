using System.Text.Json.Nodes;

namespace NeuroML;

/// <summary>Derives the JSON Schema of pipeline files from the stages' declarations.</summary>
internal static class PipelineSchema
{
    public static string Write()
    {
        PipelineSection[] sections = Enum.GetValues<PipelineSection>();
        JsonObject properties = new()
        {
            ["version"] = new JsonObject { ["description"] = "The format's version.", ["const"] = Pipeline.FormatVersion },
            ["seed"] = new JsonObject { ["description"] = "Used unless --seed is given.", ["type"] = "integer" },
        };
        foreach (string section in sections.Select(section => OptionType.Serialize(section)))
        {
            properties[section] = AnyOf([
                new JsonObject { ["type"] = "array", ["items"] = Reference(section) },
                Reference(section),
                Null(),
            ]);
        }

        JsonObject member = new(properties.Skip(2).Select(section => KeyValuePair.Create(section.Key, section.Value?.DeepClone())))
        {
            ["weight"] = new JsonObject
            {
                ["description"] = "Its share of the mean.",
                ["type"] = "number",
                ["exclusiveMinimum"] = 0,
            },
            ["temperature"] = new JsonObject
            {
                ["description"] = "Above 1 it softens the probabilities.",
                ["type"] = "number",
                ["exclusiveMinimum"] = 0,
            },
        };
        properties["temperature"] = member["temperature"]!.DeepClone();
        properties["rebalance"] = new JsonObject
        {
            ["description"] = "An ensemble divides each class's probability by its share of the training recordings, to this power.",
            ["type"] = "number",
            ["minimum"] = 0,
            ["maximum"] = MeanCorrection.MostRebalance,
        };
        properties["chosen-on"] = new JsonObject
        {
            ["description"] = "The hash of the cohort on which a search chose the ensemble.",
            ["type"] = "string",
        };
        properties["ensemble"] = new JsonObject
        {
            ["description"] = "Whole pipelines, whose probabilities are averaged.",
            ["type"] = "array",
            ["items"] = new JsonObject
            {
                ["type"] = "object",
                ["required"] = new JsonArray("features", "model"),
                ["additionalProperties"] = false,
                ["properties"] = member,
            },
        };
        return JsonText.Of(
            new JsonObject
            {
                ["$schema"] = "https://json-schema.org/draft/2020-12/schema",
                ["title"] = "NeuroML pipeline",
                ["type"] = "object",
                ["dependentSchemas"] = new JsonObject
                {
                    ["model"] = AnyOf([
                        .. ((string[])["features", "ensemble"]).Select(key => new JsonObject { ["required"] = new JsonArray(key) }),
                    ]),
                },
                ["additionalProperties"] = false,
                ["properties"] = properties,
                ["$defs"] = new JsonObject(
                    sections.Select(section => KeyValuePair.Create(OptionType.Serialize(section), (JsonNode?)StagesOf(section)))
                ),
            }
        );
    }

    private static JsonObject StagesOf(PipelineSection section)
    {
        StageDescriptor[] stages = [.. StageNotation.In(section)];
        return AnyOf([
            new JsonObject
            {
                ["enum"] = new JsonArray([
                    .. stages.Where(stage => stage.Validate(stage.CreateDefault()) is null).Select(stage => (JsonNode)stage.Id),
                ]),
            },
            new JsonObject
            {
                ["type"] = "object",
                ["minProperties"] = 1,
                ["maxProperties"] = 1,
                ["additionalProperties"] = false,
                ["properties"] = new JsonObject(stages.Select(stage => KeyValuePair.Create(stage.Id, (JsonNode?)OptionsOf(stage)))),
            },
        ]);
    }

    private static JsonObject OptionsOf(StageDescriptor stage)
    {
        Stage defaults = stage.CreateDefault();
        JsonObject named = new()
        {
            ["type"] = "object",
            ["additionalProperties"] = false,
            ["properties"] = new JsonObject(
                stage.Options.Select(option =>
                {
                    JsonObject described = option.Schema();
                    described["description"] = option.Declared.Summary;
                    if (!option.Type.HoldsStages && option.Get(defaults) is { } value)
                    {
                        described["default"] = option.Type.Write(value);
                    }

                    return KeyValuePair.Create(option.Key, (JsonNode?)described);
                })
            ),
        };
        JsonObject schema = AnyOf([
            named,
            Null(),
            .. stage.MainOption is { } main ? [main.Type.Schema(main.Declared)] : Array.Empty<JsonNode>(),
        ]);
        schema.Insert(0, "description", stage.Summary);
        return schema;
    }

    private static JsonObject AnyOf(JsonNode[] choices) => new() { ["anyOf"] = new JsonArray(choices) };

    private static JsonObject Reference(string section) => new() { ["$ref"] = $"#/$defs/{section}" };

    private static JsonObject Null() => new() { ["type"] = "null" };
}
