using Microsoft.ML;
using NeuroML.Evaluation;
using NeuroML.Reports;

namespace NeuroML.Cli;

/// <summary>The output of the commands that score a cohort.</summary>
internal static class ResultText
{
    public static void SaveAndPrint(Terminal terminal, MLContext ml, IReadOnlyList<(CohortResult Result, string Folder)> results)
    {
        results.SaveAllWithReports(terminal.Cancellation);
        Finding[] findings = [.. results.SelectMany(saved => saved.Result.Findings).Distinct()];
        terminal.Note(results.SelectMany(saved => saved.Result.Features.Notices).Distinct());
        terminal.Note(findings.Where(IsNote).Select(finding => finding.Message));
        terminal.Note(MachineFlags.CacheUse(ml));
        terminal.Warn(findings.Where(finding => !IsNote(finding)).Select(finding => finding.Message));
        foreach ((CohortResult result, string folder) in results)
        {
            Print(terminal, result, folder);
            terminal.Print();
        }

        terminal.Print(Product.Disclaimer);
    }

    // These findings inform, and nothing is wrong.
    private static bool IsNote(Finding finding) => finding.Kind is "leak-gap" or "search" or "pipeline";

    private static void Print(Terminal terminal, CohortResult result, string folder)
    {
        terminal.Print(Heading(result));
        terminal.Print(result.Verdict);
        terminal.Print();
        if (result.Regression is { } regression)
        {
            RegressionScoreText.Print(terminal, result, regression);
        }
        else
        {
            ClassScoreText.Print(terminal, result);
        }

        terminal.Print();
        string others = result is TrainingResult ? TrainingJob.ModelFile : "the tables";
        terminal.Print($"The report is {Path.Combine(folder, TrainingJob.ReportFile)}, with {others} beside it.");
    }

    private static string Heading(CohortResult result)
    {
        string noun = result.Cohort.IsSimulated ? "simulated recording" : "recording";
        string recordings =
            $"{Counted(result.Census.Classes.Sum(count => count.Rows), noun)} of {Counted(result.Census.Subjects, "subject")}";
        return result is TrainingResult training
            ? $"Learned `{result.Cohort.LabelColumn}` from {recordings}, with {training.Pipeline.Name}."
            : $"Scored `{result.Cohort.LabelColumn}` in {recordings}.";
    }
}
