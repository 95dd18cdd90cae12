namespace NeuroML.Evaluation;

/// <summary>The list of assessors. A new built-in one is registered here.</summary>
internal static class Assessors
{
    /// <summary>Runs the built-in assessors that the options ask for, and then the user's.</summary>
    public static AssessmentSet Run(AssessmentContext context, AssessmentOptions options)
    {
        Assessment[] builtIn = [.. BuiltIn(options).Select(assessor => assessor.Assess(context)).OfType<Assessment>()];
        OrderedDictionary<string, Assessment> added = [];
        foreach (IAssessor assessor in options.Assessors)
        {
            if (assessor.Assess(context) is { } assessment)
            {
                added[assessor.Name] = assessment;
            }
        }

        return new AssessmentSet(builtIn, added);
    }

    private static IEnumerable<IAssessor> BuiltIn(AssessmentOptions options)
    {
        if (options.Explain)
        {
            yield return new BaselineAssessor();
            yield return new ExplanationAssessor();
        }

        if (options.Audit)
        {
            yield return new AuditAssessor();
            yield return new LeakGapAssessor();
        }

        if (options.Permutations > 0)
        {
            yield return new PermutationAssessor(options.Permutations);
        }
    }
}

/// <summary>The assessments of one result.</summary>
/// <param name="BuiltIn">The result and the report know these by their types.</param>
/// <param name="Added">These come from the user's assessors, under their names.</param>
internal sealed record AssessmentSet(IReadOnlyList<Assessment> BuiltIn, IReadOnlyDictionary<string, Assessment> Added)
{
    public IEnumerable<Finding> Findings => BuiltIn.Concat(Added.Values).SelectMany(assessment => assessment.Findings);

    /// <summary>Returns the built-in assessment of a type, or null if it was not made.</summary>
    public T? Find<T>()
        where T : Assessment => BuiltIn.OfType<T>().FirstOrDefault();
}
