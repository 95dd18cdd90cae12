namespace NeuroML.Evaluation;

/// <summary>Checks before the work that each training fold can be split again, where the pipeline does that.</summary>
internal static class InnerSplits
{
    /// <summary>Calibration leaves each subject out of one inner fit, and that fit needs two classes.</summary>
    public static void Require(FoldPlan plan, Pipeline pipeline, string origin)
    {
        if (plan.Task is not ClassificationTask || !Calibrates(pipeline))
        {
            return;
        }

        foreach (FoldPlan.Split split in plan.Splits)
        {
            IReadOnlyList<ClassCount> classes = new ClassCensus(split.Train.Select(row => (row.Subject, row.Label))).Classes;
            if (classes.Count == 2 && classes.FirstOrDefault(count => count.Subjects == 1) is { } lone)
            {
                throw new InvalidInputException(
                    $"{origin}: `calibrate` needs two subjects of the class {Quoted(lone.Name)} in each training fold, "
                        + "and so at least three in all. Add subjects, use more folds, or leave `calibrate` out."
                );
            }
        }
    }

    private static bool Calibrates(Pipeline pipeline) =>
        pipeline.Model.Any(stage => stage is CalibrationOptions) || pipeline.Members.Any(member => Calibrates(member.Pipeline));
}
