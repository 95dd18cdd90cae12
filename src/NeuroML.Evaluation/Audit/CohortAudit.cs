namespace NeuroML.Evaluation;

/// <summary>The checks that look at a cohort's raw recordings and its table, and at no model.</summary>
internal sealed class CohortAudit
{
    private const int FewSubjects = 30;

    /// <param name="ml">Its cache keeps what is measured in each recording.</param>
    /// <param name="cohort">The rows.</param>
    /// <param name="metadata">The metadata that the pipeline reads, or null if there is no pipeline yet.</param>
    /// <param name="progress">The share of the recordings that have been read.</param>
    public CohortAudit(MLContext ml, Cohort cohort, IEnumerable<string>? metadata, IProgress<double>? progress)
    {
        Surveys = RawSurvey.Of(ml, cohort, progress);
        Duplicates = new Duplicates(cohort, Surveys);
        Findings = [.. Duplicates.Findings, .. Confounds.Find(cohort, Surveys, Duplicates, metadata)];
        Census = new ClassCensus(
            cohort.Entries.Where(entry => entry.Label is not null).Select(entry => (Duplicates.Person(entry.Subject), entry.Label!))
        );
    }

    public RawSurvey[] Surveys { get; }

    public Duplicates Duplicates { get; }

    public Finding[] Findings { get; }

    /// <summary>The classes, with the subjects who share a signal counted as one.</summary>
    public ClassCensus Census { get; }

    public static IEnumerable<Finding> SmallSample(HeldOutScores scores)
    {
        ClassCensus census = new(scores.Predictions.Select(row => (row.Person ?? row.Subject, row.Label)));
        ClassCensus.Count fewest = census.Classes.MinBy(count => count.Subjects)!;
        Estimate score = scores.BalancedAccuracy;
        return fewest.Subjects >= FewSubjects && score.High - score.Low <= 0.2
            ? []
            :
            [
                new Finding(
                    "small-sample",
                    Say(
                        $"With {Counted(census.Subjects, "subject")} tested, and {fewest.Subjects} in the smallest class, "
                            + $"the balanced accuracy may lie anywhere from {score.Low:0.00} to {score.High:0.00}. "
                            + $"Four times as many would halve that range."
                    )
                ),
            ];
    }
}
