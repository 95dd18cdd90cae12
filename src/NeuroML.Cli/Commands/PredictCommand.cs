using Microsoft.ML;

namespace NeuroML.Cli;

internal static class PredictCommand
{
    public static Command Create(Terminal terminal)
    {
        Command command = new("predict", "Score recordings with one or more models.");
        Func<ParseResult, string[]> paths = command.Operands("MODEL... FILE...|COHORT", "Models (.zip), and then recordings or one cohort.");
        Func<ParseResult, bool> json = command.Switch("--json", "Print JSON.");
        (InputFlags input, MachineFlags machine) = (new(command, settlesLayout: false), new(command));
        machine.SetAction(terminal, line =>
        {
            string[] given = paths(line), models = [.. given.TakeWhile((path, i) => i == 0 || IsZip(path))], files = given[models.Length..];
            if (files.Length == 0 || files.Any(IsZip))
            {
                throw new InvalidInputException("Give the models first, and then what to score: neuroml predict model.zip recording.edf");
            }

            Answer[] answers = Score(terminal, machine.CreateContext(line), models, input.Load(line, files), input.Options(line).Metadata.Keys);
            if (json(line))
            {
                terminal.Output.Write(AnswerText.ToJson(answers));
            }
            else
            {
                AnswerText.Print(terminal, answers);
            }
        });
        return command;
    }

    /// <summary>Every model's answer for the first recording, then for the second.</summary>
    public static Answer[] Score(Terminal terminal, MLContext ml, string[] paths, Cohort cohort, params IEnumerable<string> metadata)
    {
        EegModel[] models = Array.ConvertAll(paths, path => EegModel.Load(ml, path));
        InputFlags.RequireUsed(metadata, models);
        IReadOnlyList<EegPrediction>[] predictions = Array.ConvertAll(models, model => cohort.Entries.Count == 1
            ? model.Predict(cohort, cancellation: terminal.Cancellation)
            : terminal.Track("Scoring", progress => model.Predict(cohort, progress, terminal.Cancellation)));
        terminal.Warn(cohort.SkippedNotes);
        return [.. cohort.Entries.SelectMany((entry, row) =>
            models.Select((model, m) => new Answer(entry, paths[m], model.IsSimulated, predictions[m][row])))];
    }

    private static bool IsZip(string path) => path.EndsWith(".zip", StringComparison.OrdinalIgnoreCase);
}
