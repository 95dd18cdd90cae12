namespace NeuroML.Evaluation;

/// <summary>Makes one section of a result from the cohort and the held-out predictions.</summary>
/// <remarks>
/// Add your own to <see cref="AssessmentOptions.Assessors"/>. It then runs in training, in a search and in an evaluation.
/// </remarks>
public interface IAssessor
{
    /// <summary>Its heading in the report, and its key in <see cref="CohortResult.Assessments"/> and in metrics.json.</summary>
    string Name { get; }

    /// <summary>Returns its section, or null if it has nothing to say about this result.</summary>
    Assessment? Assess(AssessmentContext context);
}
