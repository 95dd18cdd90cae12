namespace NeuroML.Reports;

/// <summary>report.html: the verdict and the findings first, and then the evidence.</summary>
internal static class ResultPage
{
    public static string Of(CohortResult result) =>
        Page(
                $"A model of “{result.Cohort.LabelColumn}”, {(result is TrainingResult ? "learned from" : "tested on")} "
                    + $"{Name(result.Cohort)}",
                Markup($"<p class=\"verdict\">{result.Verdict}</p>"),
                ScoreSections.Headline(result),
                Section(
                    "Findings",
                    Findings(result.Findings),
                    result.IsAudited ? None : Note("The audit was switched off, so duplicates and confounds were not looked for.")
                ),
                PeopleSections.Flow(result),
                ScoreSections.Confusion(result.Scores),
                ScoreSections.Curves(result.Scores),
                ScoreSections.All(result),
                result is TrainingResult trained ? Markup($"{NetworkSections.Variants(trained)}{NetworkSections.Curves(trained)}") : None,
                result.Spectra is null ? None : SpectraSection.Of(result.Spectra, result.Scores.Classes),
                result.Explanation is null ? None : ExplanationSections.OfCohort(result.Explanation),
                (result as TrainingResult)?.Search is { } search ? Leaderboard(search.Leaderboard, search.Reason) : None,
                AssessmentSections.Of(result),
                PeopleSections.Mistakes(result),
                PeopleSections.Quality(result.Features),
                Section(
                    "Methods",
                    Markup($"<p>{result.Methods}</p>"),
                    result.Model.Card["pipeline"] is { } recipe
                        ? Markup(
                            $"<details><summary>The complete recipe, as in pipeline.yaml</summary><pre>{recipe.ToString()}</pre></details>"
                        )
                        : None
                )
            )
            .ToString();

    public static Html Findings(IReadOnlyList<Finding> findings) =>
        findings.Count == 0
            ? Markup($"<p>None.</p>")
            : Markup(
                $"<ul "
                    + $"class=\"findings\">{findings.Select(finding => Markup($"<li class=\"{finding.Kind}\"><b>{finding.Kind}</b> {Code(finding.Message)}</li>\n"))}</ul>"
            );

    private static Html Leaderboard(Microsoft.Data.Analysis.DataFrame trials, string reason) =>
        Section(
            "The search",
            Markup($"<p>{reason}</p>"),
            Grid(
                ["Family", "Loss", "Balanced accuracy", "AUC", "Weight", "Verdict and pipeline"],
                trials
                    .Rows.Where((row, rank) => row[2] is not null && (rank < 6 || row[5] is > 0.0))
                    .Select(row =>
                        new object[]
                        {
                            row[1],
                            Say($"{row[2]:0.000}"),
                            Say($"{row[3]:0.00}"),
                            Say($"{row[4]:0.00}"),
                            Say($"{row[5]:0.00}"),
                            Markup($"{row[8]}<br><span class=\"note\">{row[7]}</span>"),
                        }
                    )
            ),
            Note(
                $"The model's members, and the best of {Counted(trials.Rows.Count, "trial")}; leaderboard.csv has them all. "
                    + $"These scores are optimistic, since the same people chose "
                    + "among them. Every other score on this page is of the whole search, on subjects that it never saw."
            )
        );

    private static IEnumerable<Html> Code(string message) =>
        message.Split('`') is { Length: > 2 } parts && parts.Length % 2 == 1
            ? parts.Select((part, i) => i % 2 == 0 ? Markup($"{part}") : Markup($"<code>{part}</code>"))
            : [Markup($"{message}")];

    // The folder's name, and not its path, since a report is passed on.
    private static string Name(Cohort cohort)
    {
        string path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(cohort.Origin));
        string name = Path.GetFileName(
            Path.GetFileNameWithoutExtension(path) is "cohort" or "participants" && File.Exists(path) ? Path.GetDirectoryName(path)! : path
        );
        return cohort.IsSimulated ? $"{name} (simulated)" : name;
    }
}
