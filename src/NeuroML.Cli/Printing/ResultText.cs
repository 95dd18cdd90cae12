using NeuroML.Evaluation;
using NeuroML.Reports;

namespace NeuroML.Cli;

/// <summary>The output of the commands that score a cohort.</summary>
internal static class ResultText
{
    public static void SaveAndPrint(
        Terminal terminal,
        Microsoft.ML.MLContext ml,
        IReadOnlyList<(CohortResult Result, string Folder)> results
    )
    {
        ReportExtensions.SaveAll(results, terminal.Cancellation);
        ILookup<bool, string> findings = results
            .SelectMany(own => own.Result.Findings)
            .Distinct()
            .ToLookup(finding => finding.Kind is "leak-gap" or "search", finding => finding.Message);
        terminal.Note([
            .. results.SelectMany(own => own.Result.Features.Notices).Distinct(),
            .. findings[true],
            .. MachineFlags.CacheUse(ml),
        ]);
        terminal.Warn(findings[false]);
        foreach ((CohortResult result, string folder) in results)
        {
            Print(terminal, result, folder);
            terminal.Print();
        }

        terminal.Print(Product.Disclaimer);
    }

    private static void Print(Terminal terminal, CohortResult result, string folder)
    {
        HeldOutScores scores = result.Scores;
        ClassCensus census = result.Census;
        TrainingResult? training = result as TrainingResult;
        string recordings =
            $"{Counted(census.Classes.Sum(count => count.Rows), result.Cohort.IsSimulated ? "simulated recording" : "recording")} "
            + $"of {Counted(census.Subjects, "subject")}";
        terminal.Print(
            training is null
                ? $"Scored `{result.Cohort.LabelColumn}` in {recordings}."
                : $"Learned `{result.Cohort.LabelColumn}` from {recordings}, with {training.Pipeline.Name}."
        );
        terminal.Print(result.Verdict);
        terminal.Print();
        terminal.Print([
            [training?.CrossValidation.Design ?? "", "balanced accuracy", "AUC"],
            ["this model", $"{scores.BalancedAccuracy}", $"{scores.Auc}"],
            .. training?.Variants.Select(own => new[] { $"  {own.Key}", $"{own.Value.BalancedAccuracy}", $"{own.Value.Auc}" }) ?? [],
            .. training?.Baselines.Select(own => new[] { $"{own.Key} baseline", $"{own.Value.BalancedAccuracy}", $"{own.Value.Auc}" })
                ?? [],
            [
                "chance",
                Say($"{scores.Chance:0.000}"),
                "0.500" + (result.PermutationTest is { } test ? Say($", permutation p = {test.P:0.####}") : ""),
            ],
        ]);
        terminal.Print();
        string?[] answers = [.. scores.Classes, .. scores.Predictions.Any(row => row.Predicted is null) ? [null] : Array.Empty<string?>()];
        terminal.Print([
            ["true \\ answered", .. answers.Select(answer => answer ?? "no answer")],
            .. scores.Classes.Select(label => answers.Select(answer => Say($"{scores.Confusion(label, answer):0.0}")).Prepend(label)),
        ]);
        terminal.Print();
        terminal.Print(
            $"The report is {Path.Combine(folder, ResultFiles.Report)}, "
                + $"with {(training is null ? "the tables" : ResultFiles.Model)} beside it."
        );
    }
}
