namespace NeuroML.Evaluation;

/// <summary>Says what was done, for a paper. The paragraph goes into the model's card too, so it names no file and no subject.</summary>
internal static class MethodsParagraph
{
    public static string Of(CohortResult result)
    {
        List<string> sentences = [Subjects(result)];
        if (result is TrainingResult training)
        {
            sentences.AddRange(Training(training));
        }
        else
        {
            sentences.Add("A model that had been fitted beforehand scored them, unchanged");
        }

        sentences.AddRange(result.LearningTask.DescribeScores(result));
        if (result.IsAudited)
        {
            int Count(string kind) => result.Findings.Count(finding => finding.Kind == kind);
            sentences.Add(
                $"An audit found {Counted(Count("duplicate"), "duplicate")} and {Counted(Count("confound"), "possible confound")}"
            );
        }

        sentences.Add(
            Say(
                $"The analysis used NeuroML {Product.Version} on ML.NET {Product.VersionOf(typeof(MLContext))} and .NET "
                    + $"{Environment.Version}, "
            ) + Say($"with the seed {result.Seed}, on data with the XXH128 hash {result.DataHash}")
        );
        return Sentences(sentences);
    }

    private static string Subjects(CohortResult result)
    {
        Cohort cohort = result.Cohort;
        string recordings = Counted(
            result.Census.Classes.Sum(count => count.Rows),
            cohort.IsSimulated ? "simulated recording" : "recording"
        );
        string sentence =
            $"We analysed {recordings} of {Counted(result.Census.Subjects, "subject")} ({result.LearningTask.DescribeSubjects(result)})";
        if (cohort.Channels.Count > 0)
        {
            sentence += Say($", with {Counted(cohort.Channels.Count, "channel")} at {cohort.SampleRate} Hz");
        }

        return sentence;
    }

    private static IEnumerable<string> Training(TrainingResult result)
    {
        Pipeline pipeline = result.Pipeline;
        if (pipeline.Members.Count > 0)
        {
            yield return Ensemble(pipeline);
        }
        else
        {
            if (pipeline.Signal.Count > 0)
            {
                yield return $"Each recording passed through these steps: {Stages(pipeline.Signal)}";
            }

            yield return $"The features were: {Stages(pipeline.Features)}";
            yield return result.IsOfEstimator ? "The model was an ML.NET estimator that was built in code" : Model(pipeline);
        }

        if (result.Cohort.WeightColumn is { } weights)
        {
            yield return $"Training rows were weighted by the column {Quoted(weights)}, and the scores were not";
        }

        if (result.Search is { } search)
        {
            yield return search.Method;
        }

        yield return $"Performance was estimated by cross-validation ({result.SplitDesign})";
        yield return "No subject stood on both sides of any split, and all that learns was fitted on the training side alone";
        yield return "The final model was then fitted on every subject";
    }

    private static string Ensemble(Pipeline pipeline)
    {
        return $"The model was the weighted mean of {Counted(pipeline.Members.Count, "pipeline")}, "
            + $"each with its own preprocessing and features: {string.Join("; ", pipeline.Members.Select(Member))}";

        static string Member(EnsembleMember member)
        {
            string features = string.Join(", ", member.Pipeline.Features.Select(stage => stage.Id));
            return Say($"{member.Pipeline.Trainer!.Id} on {features} ({member.Weight:0.##})");
        }
    }

    private static string Model(Pipeline pipeline)
    {
        string model = $"The model was: {Stages(pipeline.Model, pipeline.Task == PredictionTask.Regression)}";
        if (pipeline.Model.Any(stage => stage is PoolStage))
        {
            return model;
        }

        string outputs = pipeline.Task == PredictionTask.Regression ? "predictions" : "probabilities";
        return $"{model}, fitted on single epochs, whose {outputs} were averaged over each recording";
    }

    private static string Stages(IEnumerable<Stage> stages, bool isRegression = false) =>
        string.Join("; ", stages.Select(stage => Describe(stage, isRegression)));

    private static string Describe(Stage stage, bool isRegression) =>
        stage switch
        {
            BandPassStage filter => Say(
                $"a zero-phase {OptionType.Serialize(filter.Method)} band-pass from {filter.LowHz} to {filter.HighHz} Hz"
            ),
            CutEpochsStage { Overlap: > 0 } epochs => Say($"epochs of {epochs.Seconds} s that overlap by {epochs.Overlap:0%}"),
            CutEpochsStage epochs => Say($"epochs of {epochs.Seconds} s"),
            NotchStage { Hz: null } => "a notch at any mains frequency that it showed",
            VotingStage voting when isRegression => $"the mean of {Brief(voting.Members)}",
            VotingStage voting => $"a soft vote of {Brief(voting.Members)}",
            ConsensusOptions consensus => $"a consensus by the {OptionType.Serialize(consensus.Rule)} rule of {Brief(consensus.Members)}",
            PoolStage pool =>
                $"each recording's {string.Join(" and ", pool.Methods.Select(method => OptionType.Serialize(method)))} features",
            _ => StageNotation.Brief(stage),
        };

    private static string Brief(IEnumerable<Stage> stages) => string.Join(", ", stages.Select(StageNotation.Brief));
}
