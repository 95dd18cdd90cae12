using NeuroML.Evaluation;

namespace NeuroML.Cli;

internal static class PredictCommand
{
    public static Command Create(Terminal terminal)
    {
        Command command = new("predict", "Score recordings with one or more models.");
        Func<ParseResult, string[]> paths = command.Operands(
            "MODEL... FILE...|COHORT",
            "Models (.zip), and then recordings or one cohort."
        );
        Func<ParseResult, bool> json = command.Switch("--json", "Print JSON.");
        Func<ParseResult, double?> window = command.Number<double>(
            "--window",
            "SECONDS",
            "Score each recording as a series of windows, and give its timeline."
        );
        InputFlags input = new(command, settlesLayout: false);
        MachineFlags machine = new(command);
        machine.SetAction(terminal, line =>
        {
            string[] given = paths(line);
            string[] models = [.. given.TakeWhile((path, i) => i == 0 || IsZip(path))];
            string[] files = given[models.Length..];
            if (files.Length == 0 || files.Any(IsZip))
            {
                throw new InvalidInputException("Give the models first, and then what to score: neuroml predict model.zip recording.edf");
            }

            RecordingAnswer[] answers = Score(
                terminal,
                machine.CreateContext(line, onePass: true),
                models,
                () => window(line) is { } seconds ? input.Load(line, files).InWindows(seconds) : input.Load(line, files),
                input.Options(line).Metadata.Keys
            );
            if (json(line))
            {
                terminal.Output.Write(JsonText.Of(JsonText.Array(answers.Select(answer => answer.ToJson()))));
            }
            else
            {
                AnswerText.Print(terminal, answers);
            }
        });
        return command;
    }

    public static RecordingAnswer[] Score(
        Terminal terminal,
        Microsoft.ML.MLContext ml,
        string[] paths,
        Func<Cohort> load,
        params IEnumerable<string> metadata
    )
    {
        // From a cold start, both are mostly the compiling of their code, which two threads can share.
        object[] loaded = Compute.Current.Map<object>(2, part =>
            part == 0 ? load() : Array.ConvertAll(paths, path => EegModel.Load(ml, path))
        );
        Cohort cohort = (Cohort)loaded[0];
        EegModel[] models = (EegModel[])loaded[1];
        RecordingAnswer.RequireUsed(metadata, models);
        RecordingAnswer[] answers = RecordingAnswer.Of(cohort, [.. paths.Zip(models)], model =>
            cohort.Entries.Count == 1
                ? model.Predict(cohort, cancellation: terminal.Cancellation)
                : terminal.Track("Scoring", progress => model.Predict(cohort, progress, terminal.Cancellation))
        );
        terminal.Warn(cohort.SkippedNotes);
        return answers;
    }

    private static bool IsZip(string path) => path.EndsWith(".zip", StringComparison.OrdinalIgnoreCase);
}
