using System.Text.Json.Nodes;

namespace NeuroML;

/// <summary>Turns a stage for classes into its counterpart for a regression, and back.</summary>
internal static class TaskConversion
{
    /// <summary>Returns the stage that does the same for a task, or null if that task has no use for it.</summary>
    public static Stage? Convert(Stage stage, PredictionTask task)
    {
        bool isRegression = task == PredictionTask.Regression;
        return stage switch
        {
            TrainerOptions trainer when trainer.Task != task => trainer.ConvertTo(task),
            VotingStage vote => vote with { Members = Convert(vote.Members, task) },
            ConsensusOptions consensus when isRegression => new VotingStage { Members = Convert(consensus.Members, task) },
            ConsensusOptions consensus => consensus with { Members = Convert(consensus.Members, task) },
            SmoteStage or CalibrationOptions or ThresholdStage when isRegression => null,
            IntervalStage when !isRegression => null,
            LearnedStage learned => learned with { Task = isRegression ? task : null },
            _ => stage,
        };
    }

    public static Stage[] Convert(IEnumerable<Stage> stages, PredictionTask task) =>
        [.. stages.Select(stage => Convert(stage, task)).OfType<Stage>()];

    /// <summary>Converts a stage that the user has chosen for this very task.</summary>
    /// <exception cref="InvalidInputException">The stage, or an option that was set, is for the other task.</exception>
    public static Stage Require(Stage stage, PredictionTask task)
    {
        if (FindConflict(stage, task) is { } conflict)
        {
            throw new InvalidInputException(conflict);
        }

        return Convert(stage, task)!;
    }

    /// <summary>Says why a stage cannot serve a task as it is written, or returns null.</summary>
    public static string? FindConflict(Stage stage, PredictionTask task) =>
        Differences(stage, task)
            .Select(difference => $"{difference.Subject} is not for {NameOf(task)}. {difference.Advice}")
            .FirstOrDefault();

    /// <summary>Describes in sentences what <see cref="Convert(Stage, PredictionTask)"/> changes in a stage.</summary>
    public static IEnumerable<string> Describe(Stage stage, PredictionTask task) =>
        Differences(stage, task).Select(difference => $"{difference.Subject} is not for {NameOf(task)}, so {difference.Outcome}.");

    /// <summary>Tells a user what to do with a stage that cannot serve a task.</summary>
    public static string AdviceFor(Stage stage, PredictionTask task) =>
        (stage, Convert(stage, task)) switch
        {
            (CalibrationOptions, _) => "For limits around each prediction, use `interval`.",
            (IntervalStage, _) => "To correct the probabilities, use `calibrate`.",
            (_, { } counterpart) => $"Use `{counterpart.Id}`.",
            _ => "Leave it out.",
        };

    /// <summary>Returns whether a stage, or one of its members, exists only for a regression.</summary>
    public static bool NeedsRegression(Stage stage) => stage is RidgeOptions or IntervalStage || MembersOf(stage).Any(NeedsRegression);

    private static string NameOf(PredictionTask task) => OptionType.Serialize(task);

    private static IReadOnlyList<Stage> MembersOf(Stage stage) =>
        stage switch
        {
            VotingStage vote => vote.Members,
            ConsensusOptions consensus => consensus.Members,
            _ => [],
        };

    private static IEnumerable<Difference> Differences(Stage stage, PredictionTask task)
    {
        Stage? converted = Convert(stage, task);
        if (converted?.GetType() != stage.GetType())
        {
            string outcome = converted is null ? "it is left out" : $"`{converted.Id}` takes its place";
            yield return new Difference($"`{stage.Id}`", outcome, AdviceFor(stage, task));
        }
        else if (stage is TrainerOptions)
        {
            foreach (string key in OptionsLost(stage, converted))
            {
                yield return new Difference($"`{key}` of `{stage.Id}`", "it is reset", "Leave it out.");
            }
        }

        foreach (Difference difference in MembersOf(stage).SelectMany(member => Differences(member, task)))
        {
            yield return difference;
        }
    }

    // An option at its default was never chosen, so resetting it loses nothing.
    private static IEnumerable<string> OptionsLost(Stage stage, Stage converted)
    {
        StageDescriptor descriptor = StageDescriptor.Of(stage);
        JsonObject defaults = descriptor.Write(descriptor.CreateDefault());
        JsonObject after = descriptor.Write(converted);
        return descriptor
            .Write(stage)
            .Where(option =>
                !JsonNode.DeepEquals(option.Value, after[option.Key]) && !JsonNode.DeepEquals(option.Value, defaults[option.Key])
            )
            .Select(option => option.Key);
    }

    private sealed record Difference(string Subject, string Outcome, string Advice);
}
