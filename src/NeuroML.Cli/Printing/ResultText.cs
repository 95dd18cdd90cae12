using NeuroML.Evaluation;

namespace NeuroML.Cli;

/// <summary>The output of <c>train</c>.</summary>
internal static class ResultText
{
    public static void Print(Terminal terminal, TrainingResult result, string folder)
    {
        (CrossValidationResult scores, ClassCensus census) = (result.CrossValidation, result.Cohort.Census());
        string recordings = Counted(census.Classes.Sum(count => count.Rows), result.Cohort.IsSimulated ? "simulated recording" : "recording");
        terminal.Print($"Learned `{result.Cohort.LabelColumn}` from {recordings} of {Counted(census.Subjects, "subject")}, with {result.Pipeline.Name}.");
        terminal.Print(Say($"On people that it had not seen ({scores.Folds} folds, {Counted(scores.Repeats, "repeat")}), with 95% intervals:"));
        terminal.Print(
        [
            ["balanced accuracy", $"{scores.BalancedAccuracy}", Say($"chance is {1.0 / scores.Classes.Count:0.000}")],
            ["AUC", $"{scores.Auc}", "chance is 0.500"],
        ]);
        terminal.Print();
        string?[] answers = [.. scores.Classes, .. scores.Predictions.Any(row => row.Predicted is null) ? [null] : Array.Empty<string?>()];
        terminal.Print(
        [
            ["true \\ answered", .. answers.Select(answer => answer ?? "no answer")],
            .. scores.Classes.Select(label => answers.Select(answer => Say($"{scores.Confusion(label, answer):0.0}")).Prepend(label)),
        ]);
        terminal.Print();
        terminal.Print($"The model is {Path.Combine(folder, TrainingResult.ModelFile)}, with the results beside it.");
    }
}
