using System.Text.Json.Nodes;
using NeuroML.Evaluation;

namespace NeuroML.Cli;

internal static class CompareCommand
{
    public static Command Create(Terminal terminal)
    {
        Command command = new("compare", "Test whether results on one cohort differ.");
        Func<ParseResult, string[]> folders = command.Operands("DIR DIR...", "Folders of results.");
        Func<ParseResult, bool> json = command.Switch("--json", "Print JSON.");
        command.SetAction(line =>
        {
            ResultComparison comparison = ResultComparison.Of(folders(line));
            terminal.Warn(comparison.Warnings);
            if (json(line))
            {
                terminal.Output.Write(
                    JsonText.Of(
                        new JsonObject
                        {
                            ["tests"] = JsonText.Array(comparison.Tests.Select(ToJson)),
                            ["warnings"] = JsonText.Array(comparison.Warnings),
                        }
                    )
                );
            }
            else
            {
                Print(terminal, comparison);
            }
        });
        return command;
    }

    private static JsonObject ToJson(PairedTest test) =>
        new()
        {
            ["first"] = test.First,
            ["second"] = test.Second,
            ["test"] = test.Test,
            ["score"] = test.Score,
            ["difference"] = test.Difference,
            ["p"] = test.P,
            ["adjusted_p"] = test.AdjustedP,
            ["p_with_training"] = test.PWithTraining,
            ["better"] = test.Better,
        };

    private static void Print(Terminal terminal, ResultComparison comparison)
    {
        foreach (IGrouping<(string First, string Second), PairedTest> pair in comparison.Tests.GroupBy(test => (test.First, test.Second)))
        {
            terminal.Print($"{pair.Key.First} less {pair.Key.Second}:");
            terminal.Print(
                pair.Select(test =>
                        new[]
                        {
                            test.Test,
                            test.Score.Replace('_', ' '),
                            Say($"{test.Difference:+0.000;-0.000}"),
                            FormatP(test.P),
                            FormatP(test.AdjustedP),
                            FormatP(test.PWithTraining),
                            test.Better is null ? "no clear difference" : $"{test.Better} is better",
                        }
                    )
                    .Prepend(["test", "score", "difference", "p", "adjusted p", "p with training", ""])
            );
            terminal.Print();
        }

        string tests = comparison.Tests.Any(test => test.Test == "paired-t") ? "The paired t-tests" : "McNemar's and DeLong's tests";
        terminal.Print($"{tests} take the fitted models as given. Every verdict allows for training too.");

        static string FormatP(double p) => p < 0.0001 ? "<0.0001" : Say($"{p:0.0000}");
    }
}
