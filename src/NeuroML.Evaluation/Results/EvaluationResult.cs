namespace NeuroML.Evaluation;

/// <summary>How a frozen model does on another cohort.</summary>
public sealed class EvaluationResult : CohortResult
{
    internal const string Design = "a frozen model";

    // How many of the scored recordings the model was trained on, or null if it cannot tell.
    private readonly int? _trainingRecordings;

    internal EvaluationResult(
        AssessmentContext context,
        EegModel model,
        AssessmentSet assessments,
        IEnumerable<Finding> findings,
        int? trainingRecordings
    )
        : base(context, assessments, assessments.Findings.Concat(findings))
    {
        Model = model;
        _trainingRecordings = trainingRecordings;
    }

    /// <inheritdoc/>
    public override EegModel Model { get; }

    internal override string SplitDesign => Design;

    /// <summary>Fails now, rather than after the work, if the evaluation of a cohort could not be saved in a folder.</summary>
    /// <exception cref="InvalidInputException">The folder cannot be written, or holds a model's own results or a user's file.</exception>
    public static void CheckDestination(string folder, Cohort cohort)
    {
        if (File.Exists(Path.Combine(folder, ResultFiles.Model)))
        {
            throw new InvalidInputException(
                $"{folder}: it holds a model, whose own results would be overwritten. Choose another {Parameter("folder")}."
            );
        }

        ResultFiles.Check(folder, cohort);
    }

    internal override string Judge()
    {
        if (_trainingRecordings is null)
        {
            return $"{base.Judge()} This holds only if none of these people was in its training data, which the model cannot tell.";
        }

        if (_trainingRecordings == 0)
        {
            return base.Judge();
        }

        int scored = TaskScores.Predictions.Count;
        string overlap =
            _trainingRecordings == scored
                ? "These are the model's own training recordings"
                : Say($"The model's own training recordings make up {_trainingRecordings} of these {scored}");
        string verdict =
            $"{overlap}, so no claim can be made about it. Its {LearningTask.MainScoreHere(this)}, "
            + "says nothing about new people. Evaluate it on people that it was not trained on.";
        return Cohort.IsSimulated ? $"{verdict} The recordings are simulated." : verdict;
    }
}
