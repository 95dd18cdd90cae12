using Microsoft.ML;
using NeuroML.Evaluation;

namespace NeuroML.Cli;

internal static class TrainCommand
{
    public static Command Create(Terminal terminal)
    {
        Command command = new("train", "Cross-validate a pipeline by subject, then fit it on the whole cohort.");
        Func<ParseResult, string> cohort = command.Operand("COHORT", "A table, a BIDS folder, or a folder with one sub-folder for each class.");
        Func<ParseResult, string> output = command.Required("--out", "DIR", "Where the model and the results go.");
        Func<ParseResult, Pipeline> pipeline = AddPipeline(command);
        Func<ParseResult, string[]> labels = command.Texts("--label", "COLUMN", "The column to learn. With several (a,b), each gets DIR/<column>. The default is label.");
        Func<ParseResult, int?> folds = command.Number<int>("--folds", "N", "The number of folds. The default is 5.");
        Func<ParseResult, int?> repeats = command.Number<int>("--repeats", "N", "How often the subjects are dealt anew. The default is 3.");
        Func<ParseResult, int?> seed = command.Number<int>("--seed", "N", "Decides the folds and the model. The default is the pipeline's, else 42.");
        (InputFlags input, MachineFlags machine) = (new(command), new(command));
        machine.SetAction(terminal, line =>
        {
            CrossValidationOptions usual = new(), options = new() { Folds = folds(line) ?? usual.Folds, Repeats = repeats(line) ?? usual.Repeats };
            Pipeline recipe = pipeline(line);
            MLContext ml = machine.CreateContext(line, seed(line) ?? recipe.Seed);
            string?[] columns = [.. labels(line)
                .SelectMany(text => text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)).DefaultIfEmpty()];
            Cohort[] cohorts = [.. columns.Select(column => Cohort.Load(cohort(line), input.Options(line) with { LabelColumn = column, OtherLabelColumns = [.. columns.OfType<string>()] }))
                .DistinctBy(loaded => loaded.LabelColumn)];
            Run(terminal, [.. cohorts.Select(loaded => (
                new TrainingRun(ml, loaded, recipe, options),
                cohorts.Length == 1 ? output(line) : Path.Combine(output(line), FolderName(loaded.LabelColumn!))))]);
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

        TrainingResult[] results = [.. jobs.Select(job => terminal.Track(progress => job.Run.Run(progress, terminal.Cancellation)))];
        TrainingResult.SaveAll([.. results.Zip(jobs, (result, job) => (result, job.Folder))], terminal.Cancellation);
        terminal.Note(results.SelectMany(result => result.Features.Notices).Distinct());
        terminal.Warn(results.SelectMany(result => result.Findings).Select(finding => finding.Message).Distinct());
        foreach ((int index, TrainingResult result) in results.Index())
        {
            ResultText.Print(terminal, result, jobs[index].Folder);
            terminal.Print();
        }

        terminal.Print(Product.Disclaimer);
    }

    private static string FolderName(string column) =>
        column.Trim('.').Length > 0 && !column.AsSpan().ContainsAny([.. Path.GetInvalidFileNameChars(), '\\'])
            ? column
            : throw new InvalidInputException($"The column {Quoted(column)} cannot name a folder. Rename it, or train on it alone.");
}
