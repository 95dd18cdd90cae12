namespace NeuroML.Evaluation;

/// <summary>A result in words. They go into the model's card too, so they name no file and no subject.</summary>
internal static class ResultProse
{
    public static string Verdict(CohortResult result)
    {
        Estimate score = result.Scores.BalancedAccuracy;
        double chance = result.Scores.Chance;
        (string Name, Estimate Score)[] rivals =
        [
            .. (result as TrainingResult)?.Baselines.Select(baseline => (baseline.Key, baseline.Value.BalancedAccuracy)) ?? [],
        ];
        bool Found(string kind) => result.Findings.Any(finding => finding.Kind == kind);
        return Join(
            chance == 1 ? "The cohort has one class, so it shows only how often that class is found."
                : score.Low > chance ? "The model does better than chance."
                : score.High < GuessingAmongAnswers(result.Scores) ? "The model does worse than chance."
                : "The model cannot be told from chance.",
            Say(
                $"On {(Found("overlap") ? "these people" : "people that it had not seen")}, "
                    + $"its balanced accuracy is {score.Value:0%}, with a 95% interval of {score.Low:0%} to {score.High:0%}"
            ),
            chance < 1 ? Say($"Guessing gives {chance:0%}") : null,
            result
                .Scores.ByRecording.Classes.Where(own => own.Sensitivity.Value < 0.5)
                .OrderBy(own => own.Sensitivity.Value)
                .Select(own =>
                    Say(
                        $"It finds {(own.Sensitivity.Value == 0 ? "none" : Say($"only {own.Sensitivity.Value:0%}"))} of the class "
                            + $"{Quoted(own.Name)}"
                    )
                )
                .FirstOrDefault(),
            rivals
                .Where(rival => rival.Score.Value > score.Value + 0.005)
                .OrderByDescending(rival => rival.Score.Value)
                .Select(rival => Say($"The {rival.Name} baseline does at least as well, at {rival.Score.Value:0%}"))
                .FirstOrDefault(),
            score.Value > 0.95 && !result.Cohort.IsSimulated ? "A score this high is rare in EEG, so look for a leak" : null,
            Found("confound") ? "Something other than the EEG predicts the label too: see the findings" : null,
            Found("optimistic") ? "The pipeline was chosen on these people, so the score is optimistic" : null,
            result.Cohort.IsSimulated ? "The recordings are simulated" : null
        );
    }

    public static string Methods(CohortResult result)
    {
        ClassCensus census = result.Census;
        TrainingResult? training = result as TrainingResult;
        HeldOutScores scores = result.Scores;
        return Join(
            $"We analysed {Counted(census.Classes.Sum(count => count.Rows), result.Cohort.IsSimulated ? "simulated recording" : "recording")} "
                + $"of {Counted(census.Subjects, "subject")} "
                + $"({Listed(census.Classes.Select(count => Say($"{count.Name}: {count.Subjects}")), 50)})"
                + (
                    result.Cohort.Channels.Count == 0
                        ? ""
                        : Say($", with {Counted(result.Cohort.Channels.Count, "channel")} at {result.Cohort.SampleRate} Hz")
                ),
            training is null ? "A model that had been fitted beforehand scored them, unchanged" : Recipe(training.Pipeline),
            training?.Search?.Method,
            training is null
                ? null
                : $"Performance was estimated by cross-validation ({training.CrossValidation.Design}). "
                    + $"No subject stood on both sides of any split, "
                    + "and all that learns was fitted on the training side alone. The final model was then fitted on every subject",
            Say($"The 95% intervals come from {Scores.Resamples:N0} Bayesian bootstrap resamples of whole subjects, ")
                + "with one pseudo-subject in each class"
                + (
                    training is null
                        ? ""
                        : Say($", widened by a factor of {scores.ByRecording.Widening:0.00} for the variance of training ")
                            + "(after Nadeau and Bengio 2003)"
                ),
            "A recording without an answer counted as wrong",
            $"By recording, the balanced accuracy was {scores.BalancedAccuracy} and the macro AUC {scores.Auc}",
            result.PermutationTest is { } test
                ? Say($"A subject-level permutation test of the AUC, with {test.Shuffled.Count:N0} permutations, gave p = {test.P:0.####}")
                : null,
            result.IsAudited
                ? Say($"An audit found {Counted(Count("duplicate"), "duplicate")} and {Counted(Count("confound"), "possible confound")}")
                : null,
            Say(
                $"The analysis used NeuroML {Product.Version} on ML.NET {Product.VersionOf(typeof(MLContext))} and .NET "
                    + $"{Environment.Version}, "
            ) + Say($"with the seed {result.Seed}, on data with the XXH128 hash {result.DataHash}")
        );

        int Count(string kind) => result.Findings.Count(finding => finding.Kind == kind);
    }

    // A model that withholds answers, or knows classes that the cohort lacks, falls short of chance without being worse than a guess.
    private static double GuessingAmongAnswers(HeldOutScores scores)
    {
        HashSet<string?> labels = [.. scores.Predictions.Select(row => row.Label)];
        return scores.Chance
            * scores.Predictions.GroupBy(row => row.Label).Average(rows => rows.Average(row => labels.Contains(row.Predicted) ? 1 : 0));
    }

    private static string Join(params string?[] sentences) =>
        string.Join(' ', sentences.OfType<string>().Select(sentence => sentence.TrimEnd('.') + "."));

    private static string Recipe(Pipeline pipeline) =>
        pipeline.Members.Count > 0
            ? $"The model was the weighted mean of {Counted(pipeline.Members.Count, "pipeline")}, "
                + $"each with its own preprocessing and features: "
                + string.Join(
                    "; ",
                    pipeline.Members.Select(member =>
                        Say(
                            $"{member.Pipeline.Trainer!.Id} on "
                                + $"{string.Join(", ", member.Pipeline.Features.Select(stage => stage.Id))} ({member.Weight:0.##})"
                        )
                    )
                )
            : Steps(pipeline);

    private static string Steps(Pipeline pipeline) =>
        Join(
            pipeline.Signal.Count == 0 ? null : $"Each recording passed through these steps: {Stages(pipeline.Signal)}",
            $"The features were: {Stages(pipeline.Features)}",
            $"The model was: {Stages(pipeline.Model)}"
                + (
                    pipeline.Model.Any(stage => stage is PoolStage)
                        ? ""
                        : ", fitted on single epochs, whose probabilities were averaged over each recording"
                )
        );

    private static string Stages(IEnumerable<Stage> stages) =>
        string.Join(
            "; ",
            stages.Select(stage =>
                stage switch
                {
                    BandPassStage filter => Say(
                        $"a zero-phase {OptionType.Serialize(filter.Method)} band-pass from {filter.LowHz} to {filter.HighHz} Hz"
                    ),
                    CutEpochsStage epochs => Say($"epochs of {epochs.Seconds} s")
                        + (epochs.Overlap > 0 ? Say($" that overlap by {epochs.Overlap:0%}") : ""),
                    NotchStage { Hz: null } => "a notch at any mains frequency that it showed",
                    VotingStage voting => $"a soft vote of {string.Join(", ", voting.Members.Select(StageNotation.Brief))}",
                    ConsensusOptions consensus => $"a consensus by the {OptionType.Serialize(consensus.Rule)} rule of "
                        + $"{string.Join(", ", consensus.Members.Select(StageNotation.Brief))}",
                    PoolStage pool =>
                        $"each recording's {string.Join(" and ", pool.Methods.Select(method => OptionType.Serialize(method)))} features",
                    _ => StageNotation.Brief(stage),
                }
            )
        );
}
