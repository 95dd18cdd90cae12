using Microsoft.Data.Analysis;

namespace NeuroML.Reports;

/// <summary>report.html, which has the verdict and the findings first, and then the evidence.</summary>
internal static class ResultPage
{
    private const int BestTrials = 6;

    public static string Of(CohortResult result)
    {
        TrainingResult? training = result as TrainingResult;
        RegressionScores? regression = result.Regression;
        string title =
            $"A model of “{result.Cohort.LabelColumn}”, {(training is null ? "tested on" : "learned from")} {Name(result.Cohort)}";
        Html auditNote = result.IsAudited ? None : Note("The audit was switched off, so duplicates and confounds were not looked for.");
        Html page = Page(
            title,
            Markup($"<p class=\"verdict\">{result.Verdict}</p>"),
            regression is null ? ScoreSections.Headline(result) : RegressionSections.Headline(result),
            Section("Findings", Findings(result.Findings), auditNote),
            FlowSection.Of(result),
            Scores(result),
            training is null ? None : Join(NetworkSections.Variants(training), NetworkSections.Curves(training)),
            Spectra(result),
            result.Explanation is null ? None : ExplanationSections.OfCohort(result.Explanation, ExplanationWords.For(result.Task)),
            training?.Search is { } search ? Leaderboard(search, result.Task) : None,
            AssessmentSections.Of(result),
            regression is null ? MistakesSection.Of(result.Scores) : MistakesSection.Of(regression),
            QualitySection.Of(result),
            Methods(result)
        );
        return page.ToString();
    }

    public static Html Findings(IReadOnlyList<Finding> findings)
    {
        if (findings.Count == 0)
        {
            return Markup($"<p>None.</p>");
        }

        static Html Item(Finding finding) =>
            Markup($"<li class=\"{finding.Kind}\"><b>{finding.Kind}</b> {WithCode(finding.Message)}</li>\n");
        return Markup($"<ul class=\"findings\">{findings.Select(Item)}</ul>");
    }

    private static Html Scores(CohortResult result) =>
        result.Task == PredictionTask.Regression
            ? Join(RegressionSections.Predictions(result), RegressionSections.Gap(result))
            : Join(ScoreSections.Confusion(result.Scores), ScoreSections.Curves(result.Scores), ScoreSections.All(result));

    private static Html Spectra(CohortResult result)
    {
        if (result.Spectra is not { } spectra)
        {
            return None;
        }

        return result.Task == PredictionTask.Regression
            ? SpectraSection.Of(
                $"The EEG at low and high {result.Cohort.LabelColumn}",
                spectra,
                [.. result.Census.Classes.Select(half => half.Name)]
            )
            : SpectraSection.Of("The EEG of each class", spectra, result.Scores.Classes);
    }

    private static Html Methods(CohortResult result)
    {
        string? recipe = result.Model.Card["pipeline"]?.ToString();
        return Section(
            "Methods",
            Markup($"<p>{result.Methods}</p>"),
            recipe is null
                ? None
                : Markup($"<details><summary>The complete recipe, as in pipeline.yaml</summary><pre>{recipe}</pre></details>")
        );
    }

    private static Html Leaderboard(SearchRecord search, PredictionTask task)
    {
        DataFrame trials = search.Leaderboard;
        (string Column, string Heading)[] scores =
            task == PredictionTask.Regression
                ? [("optimistic_mae", "Mean absolute error"), ("optimistic_r2", "R²")]
                : [("optimistic_balanced_accuracy", "Balanced accuracy"), ("optimistic_auc", "AUC")];
        bool IsShown(DataFrameRow trial, int rank) =>
            trial["optimistic_loss"] is not null && (rank < BestTrials || trial["weight"] is > 0.0);
        object[] Cells(DataFrameRow trial) =>
            [
                trial["family"],
                Say($"{trial["optimistic_loss"]:0.000}"),
                .. scores.Select(score => Say($"{trial[score.Column]:0.00}")),
                Say($"{trial["weight"]:0.00}"),
                Markup($"{trial["verdict"]}<br><span class=\"note\">{trial["pipeline"]}</span>"),
            ];
        return Section(
            "The search",
            Markup($"<p>{search.Reason}</p>"),
            Grid(
                ["Family", "Loss", .. scores.Select(score => score.Heading), "Weight", "Verdict and pipeline"],
                trials.Rows.Where(IsShown).Select(Cells)
            ),
            Note(
                $"The model's members, and the best of {Counted(trials.Rows.Count, "trial")}; leaderboard.csv has them all. "
                    + "These scores are optimistic, since the same people chose among them. "
                    + "Every other score on this page is of the whole search, on subjects that it never saw."
            )
        );
    }

    /// <summary>Shows what a message has between backticks as code.</summary>
    private static IEnumerable<Html> WithCode(string message)
    {
        string[] parts = message.Split('`');
        if (parts.Length % 2 == 0)
        {
            return [Markup($"{message}")];
        }

        return parts.Select((part, index) => index % 2 == 0 ? Markup($"{part}") : Markup($"<code>{part}</code>"));
    }

    // A report is passed on, so it gives the folder's name and not its path.
    private static string Name(Cohort cohort)
    {
        string path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(cohort.Origin));
        bool isUsualTable = Path.GetFileNameWithoutExtension(path) is "cohort" or "participants" && File.Exists(path);
        string name = Path.GetFileName(isUsualTable ? Path.GetDirectoryName(path)! : path);
        return cohort.IsSimulated ? $"{name} (simulated)" : name;
    }
}
