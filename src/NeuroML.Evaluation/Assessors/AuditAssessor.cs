namespace NeuroML.Evaluation;

/// <summary>Reports the duplicates and confounds that the audit found before the folds were planned, and a sample that is small.</summary>
internal sealed class AuditAssessor : IAssessor
{
    public string Name => "Audit";

    public Assessment Assess(AssessmentContext context)
    {
        List<Finding> findings = [.. context.Audit!.Findings];
        if (context.Task.SmallSample(context.TaskScores) is { } smallSample)
        {
            findings.Add(smallSample);
        }

        return new Assessment { Findings = findings };
    }
}
