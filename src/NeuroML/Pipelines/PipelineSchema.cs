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
            ["task"] = new JsonObject
            {
                ["description"] = "What the model predicts. The default is classes, unless a stage can only predict a number.",
                ["enum"] = JsonText.Array(Enum.GetValues<PredictionTask>().Select(task => OptionType.Serialize(task))),
            },
        };
        JsonObject member = [];
        foreach (string section in sections.Select(section => OptionType.Serialize(section)))
        {
            properties[section] = ListOfStages(section);
            member[section] = ListOfStages(section);
        }

        const string TemperatureSummary = "Above 1 it softens the probabilities.";
        member["weight"] = PositiveNumber("Its share of the mean.");
        member["temperature"] = PositiveNumber(TemperatureSummary);
        properties["temperature"] = PositiveNumber(TemperatureSummary);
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
            ["description"] = "Whole pipelines, whose probabilities or values are averaged.",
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
                ["dependentSchemas"] = new JsonObject { ["model"] = AnyOf([Requires("features"), Requires("ensemble")]) },
                ["additionalProperties"] = false,
                ["properties"] = properties,
                ["$defs"] = new JsonObject(
                    sections.Select(section => KeyValuePair.Create(OptionType.Serialize(section), (JsonNode?)StagesOf(section)))
                ),
            }
        );
    }

    private static JsonObject ListOfStages(string section) =>
        AnyOf([new JsonObject { ["type"] = "array", ["items"] = Reference(section) }, Reference(section), Null()]);

    /// <summary>Describes a stage of one section, which is either a bare name or a map from its name to its options.</summary>
    private static JsonObject StagesOf(PipelineSection section)
    {
        StageDescriptor[] stages = [.. StageNotation.In(section)];
        IEnumerable<string> bareNames = stages.Where(stage => stage.Validate(stage.CreateDefault()) is null).Select(stage => stage.Id);
        return AnyOf([
            new JsonObject { ["enum"] = JsonText.Array(bareNames) },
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
        JsonObject properties = [];
        foreach (StageOption option in stage.Options)
        {
            JsonObject described = option.Schema();
            described["description"] = option.Declared.Summary;
            if (!option.Type.HoldsStages && option.Get(defaults) is { } value)
            {
                described["default"] = option.Type.Write(value);
            }

            properties.Add(option.Key, described);
        }

        JsonObject byName = new()
        {
            ["type"] = "object",
            ["additionalProperties"] = false,
            ["properties"] = properties,
        };
        List<JsonNode> forms = [byName, Null()];
        if (stage.MainOption is { } main)
        {
            forms.Add(main.Type.Schema(main.Declared));
        }

        JsonObject schema = AnyOf([.. forms]);
        schema.Insert(0, "description", stage.Summary);
        return schema;
    }

    private static JsonObject PositiveNumber(string description) =>
        new()
        {
            ["description"] = description,
            ["type"] = "number",
            ["exclusiveMinimum"] = 0,
        };

    private static JsonObject Requires(string key) => new() { ["required"] = new JsonArray(key) };

    private static JsonObject AnyOf(JsonNode[] choices) => new() { ["anyOf"] = new JsonArray(choices) };

    private static JsonObject Reference(string section) => new() { ["$ref"] = $"#/$defs/{section}" };

    private static JsonObject Null() => new() { ["type"] = "null" };
}
