using YamlDotNet.RepresentationModel;

namespace NeuroML;

/// <summary>Reads and validates a pipeline file. <see cref="PipelineWriter"/> writes one.</summary>
internal static class PipelineFile
{
    // These bounds keep an ensemble's weighted mean and its tempered logarithms finite.
    private const double LeastWeight = 0.0001;
    private const double LeastTemperature = 0.01;
    private const double MostFactor = 1000;

    private static readonly string[] Sections = ["signal", "features", "model"];
    private static readonly string[] EnsembleKeys = ["temperature", "rebalance", "chosen-on", "model"];

    /// <summary>The kinds of stages under <c>model</c>, in the order in which they must be listed.</summary>
    private enum ModelStep
    {
        Augment,
        Pool,
        Smote,
        Trainer,
        Calibrate,
    }

    /// <summary>Checks that a file is a map, and of a version that can be read.</summary>
    public static YamlMappingNode Root(YamlNode? document)
    {
        if (document is null)
        {
            throw new InvalidYamlException(0, "it is empty. A pipeline has `signal`, `features` and `model`.");
        }

        if (document is not YamlMappingNode map)
        {
            throw new InvalidYamlException(
                document,
                "a pipeline begins with the keys `signal:`, `features:` and `model:`, each at the start of a line."
            );
        }

        // A later format may have other keys, so the version is checked before them.
        if (map.Children.TryGetValue("version", out YamlNode? versionNode))
        {
            int version = Yaml.Integer(versionNode, "version");
            if (version != Pipeline.FormatVersion)
            {
                throw new InvalidYamlException(
                    versionNode,
                    Say($"it has format version {version}, and this release reads version {Pipeline.FormatVersion}. Update NeuroML.")
                );
            }
        }

        return map;
    }

    public static Pipeline Read(YamlNode? document, string name)
    {
        YamlMappingNode root = Root(document);
        YamlNode? choice = root
            .AllNodes.OfType<YamlMappingNode>()
            .SelectMany(map => map.Children.Keys)
            .FirstOrDefault(key => key is YamlScalarNode { Value: "search" or "one-of" });
        if (choice is not null)
        {
            throw new InvalidYamlException(choice, $"`{choice}` is for a search. Give this file to `neuroml auto`.");
        }

        bool isEnsemble = root.Children.Keys.Any(key => Yaml.Normalize($"{key}") == "ensemble");
        string[] keys = ["version", "seed", "task", "ensemble", .. isEnsemble ? EnsembleKeys : Sections];
        Dictionary<string, YamlNode> entries = Yaml.Entries(root, keys, "a key of a pipeline").ToDictionary();
        int? seed = entries.TryGetValue("seed", out YamlNode? seedNode) ? Yaml.Integer(seedNode, "seed") : null;
        Pipeline Build(PredictionTask? task) =>
            isEnsemble ? ReadEnsemble(entries, name, seed, task) : ReadStages(entries, root, name, seed, task);

        return Build(ReadTask(entries) ?? InferTask(Build(task: null)));
    }

    /// <summary>Returns the task that a file states, or null.</summary>
    public static PredictionTask? ReadTask(Dictionary<string, YamlNode> entries) =>
        entries.TryGetValue("task", out YamlNode? node) ? (PredictionTask)OptionType.Of(typeof(PredictionTask)).Read(node, "task") : null;

    // A file that states no task classifies, unless it has a stage that can only regress.
    private static PredictionTask InferTask(Pipeline pipeline)
    {
        IEnumerable<Stage> stages = pipeline.Model.Concat(pipeline.Members.SelectMany(member => member.Pipeline.Model));
        return stages.Any(TaskConversion.NeedsRegression) ? PredictionTask.Regression : PredictionTask.Classification;
    }

    // Without a task, the stages are only being read to find it out.
    private static ListedStage[] ReadModel(Dictionary<string, YamlNode> entries, PredictionTask? task)
    {
        ListedStage[] model = ReadSection(entries, PipelineSection.Model);
        if (task is null)
        {
            return model;
        }

        foreach (ListedStage listed in model)
        {
            if (TaskConversion.FindConflict(listed.Stage, task.Value) is { } conflict)
            {
                throw new InvalidYamlException(listed.Node, conflict);
            }
        }

        return model;
    }

    // These keys correct probabilities, which a regression does not have.
    private static void RequireNoCorrection(Dictionary<string, YamlNode> entries, PredictionTask? task)
    {
        string? key = Array.Find(["temperature", "rebalance"], entries.ContainsKey);
        if (task == PredictionTask.Regression && key is not null)
        {
            throw new InvalidYamlException(entries[key], $"`{key}` is not for regression. Leave it out.");
        }
    }

    private static Pipeline ReadEnsemble(Dictionary<string, YamlNode> entries, string name, int? seed, PredictionTask? task)
    {
        RequireNoCorrection(entries, task);
        EnsembleMember[] members = [.. Yaml.Items(entries["ensemble"]).Select(item => ReadMember(item, name, task))];
        Stage[] calibration = StagesOf(ReadModel(entries, task));
        if (members.Length == 0)
        {
            throw new InvalidYamlException(entries["ensemble"], "`ensemble` is empty.");
        }

        if (calibration is not ([] or [CalibrationOptions or IntervalStage]))
        {
            throw new InvalidYamlException(entries["model"], "beside an `ensemble`, `model` can only be `calibrate` or `interval`.");
        }

        double temperature = ReadNumber(entries, "temperature", LeastTemperature, MostFactor) ?? 1;
        double rebalance = ReadNumber(entries, "rebalance", 0, MeanCorrection.MostRebalance) ?? 0;
        string? chosenOn = entries.TryGetValue("chosen-on", out YamlNode? hash) ? Yaml.Text(hash, "chosen-on") : null;
        return Pipeline.OfEnsemble(name, members, new MeanCorrection(temperature, rebalance), calibration, seed, chosenOn);
    }

    private static EnsembleMember ReadMember(YamlNode node, string name, PredictionTask? task)
    {
        const string Incomplete = "a member of an `ensemble` has its own `features` and `model`.";
        if (node is not YamlMappingNode { Children.Count: > 0 } map)
        {
            throw new InvalidYamlException(node, Incomplete);
        }

        Dictionary<string, YamlNode> entries = Yaml.Entries(map, ["weight", "temperature", .. Sections], "a key of a member")
            .ToDictionary();
        RequireNoCorrection(entries, task);
        Pipeline pipeline = ReadStages(entries, node, name, seed: null, task);
        if (pipeline.Model.Count == 0)
        {
            throw new InvalidYamlException(node, Incomplete);
        }

        double weight = ReadNumber(entries, "weight", LeastWeight, MostFactor) ?? 1;
        double temperature = ReadNumber(entries, "temperature", LeastTemperature, MostFactor) ?? 1;
        return new EnsembleMember(pipeline, weight, temperature);
    }

    /// <summary>Returns the number under a key, or null if the key is absent.</summary>
    private static double? ReadNumber(Dictionary<string, YamlNode> entries, string key, double least, double most)
    {
        if (!entries.TryGetValue(key, out YamlNode? node))
        {
            return null;
        }

        double value = Yaml.Number(node, key);
        if (value < least || value > most)
        {
            throw new InvalidYamlException(node, Say($"`{key}` must be from {least} to {most}."));
        }

        return value;
    }

    private static Pipeline ReadStages(Dictionary<string, YamlNode> entries, YamlNode root, string name, int? seed, PredictionTask? task)
    {
        ListedStage[] signal = ReadSection(entries, PipelineSection.Signal);
        ListedStage[] features = ReadSection(entries, PipelineSection.Features);
        ListedStage[] model = ReadModel(entries, task);

        // A file with signal stages alone is valid, since it can clean recordings.
        if (features.Length == 0 && (model.Length > 0 || signal.Length == 0))
        {
            throw new InvalidYamlException(
                entries.GetValueOrDefault("features") ?? root,
                "it lists no `features`. Add some, such as `features: [band-power]`."
            );
        }

        bool needsSignal =
            signal.Length > 0 || features.Skip(1).Any(item => item.Stage is not LearnedStage) || model is [{ Stage: AugmentOptions }, ..];
        if (needsSignal && features.FirstOrDefault(item => item.Stage is ColumnsStage) is { } columns)
        {
            throw new InvalidYamlException(
                columns.Node,
                "`columns` takes ready-made features, so there is no signal for other stages. Leave those out."
            );
        }

        if (signal.Skip(1).FirstOrDefault(item => item.Stage is ConformStage) is { } lateConform)
        {
            throw new InvalidYamlException(lateConform.Node, "`conform` must be the first stage.");
        }

        CheckModelOrder(model);
        return new Pipeline(name, StagesOf(signal), StagesOf(features), StagesOf(model), seed, task ?? PredictionTask.Classification);
    }

    private static void CheckModelOrder(ListedStage[] model)
    {
        if (model.Length == 0)
        {
            return;
        }

        ModelStep[] steps = Array.ConvertAll(model, item => StepOf(item.Stage));
        bool isEachOnceInOrder = steps.SequenceEqual(steps.Distinct().Order());
        if (!steps.Contains(ModelStep.Trainer) || !isEachOnceInOrder)
        {
            throw new InvalidYamlException(
                model[^1].Node,
                "`model` is one trainer, after any of `augment`, `pool` and `smote`, in that order, "
                    + "and before `calibrate`, `interval` or `dqn-thresholds`. "
                    + "To combine trainers, list them under `voting`."
            );
        }
    }

    private static ModelStep StepOf(Stage stage) =>
        stage switch
        {
            AugmentOptions => ModelStep.Augment,
            PoolStage => ModelStep.Pool,
            SmoteStage => ModelStep.Smote,
            CalibrationOptions or IntervalStage or ThresholdStage => ModelStep.Calibrate,
            _ => ModelStep.Trainer,
        };

    private static ListedStage[] ReadSection(Dictionary<string, YamlNode> entries, PipelineSection section)
    {
        if (!entries.TryGetValue(OptionType.Serialize(section), out YamlNode? node))
        {
            return [];
        }

        return [.. Yaml.Items(node).Select(item => new ListedStage(StageNotation.Read(item, section), item))];
    }

    private static Stage[] StagesOf(ListedStage[] listed) => Array.ConvertAll(listed, item => item.Stage);

    /// <summary>A stage, with the node that gives an error about it its line.</summary>
    private sealed record ListedStage(Stage Stage, YamlNode Node);
}
