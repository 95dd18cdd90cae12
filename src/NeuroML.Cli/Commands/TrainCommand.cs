using Microsoft.ML;
using NeuroML.Evaluation;

namespace NeuroML.Cli;

internal static class TrainCommand
{
    public static Command Create(Terminal terminal)
    {
        Command command = new("train", "Cross-validate a pipeline by subject, then fit it on the whole cohort.");
        Func<ParseResult, Pipeline> pipeline = AddPipeline(command);
        Func<ParseResult, AssessmentOptions> assessment = TrainingFlags.AddAssessment(command);
        (TrainingFlags training, MachineFlags machine) = (new(command), new(command));
        machine.SetAction(terminal, line =>
        {
            (CrossValidationOptions split, Pipeline recipe) = (training.Split(line), pipeline(line));
            MLContext ml = machine.CreateContext(line, training.Seed(line) ?? recipe.Seed);
            Run(terminal, [.. training.Load(line).Select(job => (new TrainingRun(ml, job.Cohort, recipe, split, assessment(line)), job.Folder))]);
        });
        return command;
    }

    public static Func<ParseResult, Pipeline> AddPipeline(Command command, string usual = Pipeline.Default)
    {
        Func<ParseResult, string?> name = command.Text(
            "--pipeline", "P", $"A pipeline file, or a preset: {Listed(Pipeline.Presets)}. The default is {usual}.");
        return line => Pipeline.Load(name(line) ?? usual);
    }

    public static void Run(Terminal terminal, IReadOnlyList<(TrainingRun Run, string Folder)> jobs)
    {
        foreach ((TrainingRun run, string folder) in jobs)
        {
            run.CheckDestination(folder);
        }

        ResultText.SaveAndPrint(terminal, [.. jobs.Select(job => (terminal.Track(progress => job.Run.Run(progress, terminal.Cancellation)), job.Folder))]);
    }
}
