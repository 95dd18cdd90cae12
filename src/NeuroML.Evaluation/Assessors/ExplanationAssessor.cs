namespace NeuroML.Evaluation;

/// <summary>Sums up what the models relied on for the people that they were tested on.</summary>
internal sealed class ExplanationAssessor : IAssessor
{
    public string Name => "Explanation";

    public Assessment? Assess(AssessmentContext context)
    {
        if (context.Explained.Length == 0)
        {
            return null;
        }

        return new ExplanationAssessment(new CohortExplanation(((HeldOutScores)context.TaskScores).Classes, context.Explained));
    }
}

/// <summary>Holds <see cref="CohortResult.Explanation"/>.</summary>
internal sealed record ExplanationAssessment(CohortExplanation Explanation) : Assessment;
