using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using YamlDotNet.RepresentationModel;

namespace NeuroML;

/// <summary>The layout of a pipeline file.</summary>
internal static partial class PipelineFile
{
    private static readonly string[] Sections = ["signal", "features", "model"];

    /// <summary>Checks that a file is a map, and of a version that can be read.</summary>
    public static YamlMappingNode Root(YamlNode? document)
    {
        YamlNode root = document ?? throw new InvalidYamlException(0, "it is empty. A pipeline has `signal`, `features` and `model`.");
        if (root is not YamlMappingNode map)
        {
            throw new InvalidYamlException(root, "a pipeline begins with the keys `signal:`, `features:` and `model:`, each at the start of a line.");
        }

        // A later format may have other keys, so the version is checked before them.
        if (
            map.Children.TryGetValue("version", out YamlNode? version)
            && Yaml.Integer(version, "version") is not Pipeline.FormatVersion and var stated
        )
        {
            throw new InvalidYamlException(
                version,
                Say($"it has format version {stated}, and this release reads version {Pipeline.FormatVersion}. Update NeuroML.")
            );
        }

        return map;
    }

    public static Pipeline Read(YamlNode? document, string name)
    {
        YamlMappingNode root = Root(document);
        if (
            root
                .AllNodes.OfType<YamlMappingNode>()
                .SelectMany(map => map.Children.Keys)
                .FirstOrDefault(key => key is YamlScalarNode { Value: "search" or "one-of" }) is
            { } choice
        )
        {
            throw new InvalidYamlException(choice, $"`{choice}` is for a search. Give this file to `neuroml auto`.");
        }

        bool isEnsemble = root.Children.Keys.Any(key => Yaml.Normalize($"{key}") == "ensemble");
        Dictionary<string, YamlNode> entries = Yaml.Entries(
                root,
                ["version", "seed", "ensemble", .. isEnsemble ? ["temperature", "rebalance", "chosen-on", "model"] : Sections],
                "a key of a pipeline"
            )
            .ToDictionary();
        int? seed = entries.TryGetValue("seed", out YamlNode? stated) ? Yaml.Integer(stated, "seed") : null;
        return isEnsemble ? ReadEnsemble(entries, name, seed) : ReadStages(entries, root, name, seed);
    }

    public static string Write(Pipeline pipeline, int? seed)
    {
        StringBuilder text = new(Say($"version: {Pipeline.FormatVersion}\n"));
        text.Append(seed is null ? "" : Say($"seed: {seed}\n"))
            .Append(pipeline.ChosenOn is null ? "" : $"chosen-on: {Escaped(pipeline.ChosenOn)}\n");
        if (pipeline.Members.Count > 0)
        {
            (double temperature, double rebalance) = pipeline.Correction;
            text.Append(Say($"temperature: {temperature:R}\n"))
                .Append(rebalance == 0 ? "" : Say($"rebalance: {rebalance:R}\n"))
                .Append("ensemble:\n");
        }

        foreach (EnsembleMember member in pipeline.Members)
        {
            text.Append(Say($"  - weight: {member.Weight:R}\n    temperature: {member.Temperature:R}\n"));
            WriteSections(text, member.Pipeline, "    ");
        }

        WriteSections(text, pipeline, "");
        return text.ToString();
    }

    private static Pipeline ReadEnsemble(Dictionary<string, YamlNode> entries, string name, int? seed)
    {
        EnsembleMember[] members =
        [
            .. Yaml.Items(entries["ensemble"])
                .Select(item =>
                {
                    Dictionary<string, YamlNode> own = item is YamlMappingNode map
                        ? Yaml.Entries(map, ["weight", "temperature", .. Sections], "a key of a member").ToDictionary()
                        : [];
                    return own.Count > 0 && ReadStages(own, item, name, null) is { Model: [_, ..] } pipeline
                        ? new EnsembleMember(pipeline, Factor(own, "weight", 0.0001), Factor(own, "temperature", 0.01))
                        : throw new InvalidYamlException(item, "a member of an `ensemble` has its own `features` and `model`.");
                }),
        ];
        Stage[] after = entries.TryGetValue("model", out YamlNode? model)
            ? [.. Yaml.Items(model).Select(item => StageNotation.Read(item, PipelineSection.Model))]
            : [];
        return members.Length == 0 ? throw new InvalidYamlException(entries["ensemble"], "`ensemble` is empty.")
            : after is not ([] or [CalibrationOptions])
                ? throw new InvalidYamlException(model!, "beside an `ensemble`, `model` can only be `calibrate`.")
            : Pipeline.OfEnsemble(
                name,
                members,
                new(Factor(entries, "temperature", 0.01), Factor(entries, "rebalance", 0, MeanCorrection.MostRebalance, absent: 0)),
                after,
                seed,
                entries.TryGetValue("chosen-on", out YamlNode? hash) ? Yaml.Text(hash, "chosen-on") : null
            );

        static double Factor(Dictionary<string, YamlNode> own, string key, double least, double most = 1000, double absent = 1) =>
            !own.TryGetValue(key, out YamlNode? node) ? absent
            : Yaml.Number(node, key) is var value && value >= least && value <= most ? value
            : throw new InvalidYamlException(node, Say($"`{key}` must be from {least} to {most}."));
    }

    private static Pipeline ReadStages(Dictionary<string, YamlNode> entries, YamlNode root, string name, int? seed)
    {
        (Stage Stage, YamlNode Node)[] signal = Section(PipelineSection.Signal);
        (Stage Stage, YamlNode Node)[] features = Section(PipelineSection.Features);
        (Stage Stage, YamlNode Node)[] model = Section(PipelineSection.Model);
        if (features.Length == 0 && (model.Length > 0 || signal.Length == 0))
        {
            throw new InvalidYamlException(
                entries.GetValueOrDefault("features") ?? root,
                "it lists no `features`. Add some, such as `features: [band-power]`."
            );
        }

        if (
            features.FirstOrDefault(item => item.Stage is ColumnsStage).Node is { } columns
            && (signal.Length > 0 || features.Skip(1).Any(item => item.Stage is not LearnedStage) || model is [(AugmentOptions, _), ..])
        )
        {
            throw new InvalidYamlException(columns, "`columns` takes ready-made features, so there is no signal for other stages. Leave those out.");
        }

        if (signal.Skip(1).FirstOrDefault(item => item.Stage is ConformStage).Node is { } late)
        {
            throw new InvalidYamlException(late, "`conform` must be the first stage.");
        }

        int[] places =
        [
            .. model.Select(item =>
                item.Stage switch
                {
                    AugmentOptions => 0,
                    PoolStage => 1,
                    SmoteStage => 2,
                    CalibrationOptions or ThresholdStage => 4,
                    _ => 3,
                }
            ),
        ];
        if ((places.Length > 0 && !places.Contains(3)) || !places.SequenceEqual(places.Distinct().Order()))
        {
            throw new InvalidYamlException(
                model[^1].Node,
                "`model` is one trainer, after any of `augment`, `pool` and `smote`, in that order, "
                    + "and before `calibrate` or `dqn-thresholds`. "
                    + "To combine trainers, list them under `voting`."
            );
        }

        return new Pipeline(name, Stages(signal), Stages(features), Stages(model), seed);

        (Stage, YamlNode)[] Section(PipelineSection section) =>
            entries.TryGetValue(OptionType.Serialize(section), out YamlNode? node)
                ? [.. Yaml.Items(node).Select(item => (StageNotation.Read(item, section), item))]
                : [];

        static Stage[] Stages((Stage Stage, YamlNode Node)[] items) => [.. items.Select(item => item.Stage)];
    }

    private static void WriteSections(StringBuilder text, Pipeline pipeline, string indent)
    {
        foreach (
            (string section, IReadOnlyList<Stage> stages) in Sections
                .Zip([pipeline.Signal, pipeline.Features, pipeline.Model])
                .Skip(pipeline.Members.Count > 0 ? 2 : 0)
        )
        {
            text.Append(stages.Count == 0 ? "" : $"{indent}{section}:\n");
            WriteStages(text, stages.Select(StageNotation.Write), indent + "  ");
        }
    }

    private static void WriteStages(StringBuilder text, IEnumerable<JsonNode?> stages, string indent)
    {
        const int Width = 120;
        foreach (JsonNode? stage in stages)
        {
            (string name, JsonObject? options) = stage is JsonObject named
                ? (named.Single().Key, (JsonObject?)named.Single().Value)
                : (Flow(stage), null);
            string line = $"{indent}- {name}{(options is null ? "" : $": {Flow(options)}")}\n";
            text.Append(line.Length <= Width ? line : $"{indent}- {name}:\n");
            foreach ((string key, JsonNode? value) in line.Length <= Width ? [] : options!)
            {
                bool nested = value is JsonArray list && list.Any(item => item is JsonObject);
                text.Append(Say($"{indent}    {key}:{(nested ? "" : $" {Flow(value)}")}\n"));
                WriteStages(text, nested ? value!.AsArray() : [], indent + "      ");
            }
        }
    }

    private static string Flow(JsonNode? node) =>
        node switch
        {
            null => "null",
            JsonObject map => $"{{ {string.Join(", ", map.Select(entry => $"{Flow(entry.Key)}: {Flow(entry.Value)}"))} }}",
            JsonArray list => $"[{string.Join(", ", list.Select(Flow))}]",
            JsonValue value when value.TryGetValue(out string? text) => Plain().IsMatch(text) ? text : Escaped(text),
            _ => node.ToJsonString(),
        };

    // YAML has no surrogate escapes, so JSON's quoting will not do.
    private static string Escaped(string text) =>
        $"\"{string.Concat(text.Select(c => c is '"' or '\\' ? $"\\{c}" : char.IsControl(c) || c is '\u2028' or '\u2029' ? Say($"\\u{(int)c:x4}") : $"{c}"))}\"";

    [GeneratedRegex(
        @"^(?!(null|true|false|yes|no|on|off|y|n)$)[A-Z][A-Z0-9/_-]*\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Plain();
}
