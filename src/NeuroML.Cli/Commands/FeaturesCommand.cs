namespace NeuroML.Cli;

internal static class FeaturesCommand
{
    public static Command Create(Terminal terminal)
    {
        Command command = new("features", "Write a pipeline's features, one row for each epoch.");
        Func<ParseResult, string[]> paths = command.Operands("FILE|COHORT", "Recordings, or one cohort.");
        Func<ParseResult, string> output = command.Required("--out", "F.csv|F.parquet", "The table to write.");
        Func<ParseResult, Pipeline> pipeline = TrainCommand.AddPipeline(command);
        (InputFlags input, MachineFlags machine) = (new(command), new(command, runsModels: false));
        machine.SetAction(terminal, line =>
        {
            (Pipeline recipe, Cohort cohort) = (pipeline(line), input.Load(line, paths(line)));
            FeatureTable.CheckDestination(output(line), cohort);
            FeatureTable table = terminal.Track("Features", progress =>
                FeatureTable.Compute(machine.CreateContext(line, recipe.Seed), cohort, recipe, progress, terminal.Cancellation));
            int epochs = table.Recordings.Sum(recording => recording.Epochs.Count);
            if (epochs == 0)
            {
                throw new InvalidInputException(table.Refusals.First());
            }

            table.Save(output(line), terminal.Cancellation);
            terminal.Note(table.Notices);
            terminal.Warn([.. cohort.SkippedNotes, .. cohort.Warnings, .. table.Refusals, .. table.Warnings, .. table.Leak is { } leak ? [leak] : Array.Empty<string>()]);
            string recordings = Counted(table.Recordings.Count(row => row.Epochs.Count > 0), cohort.IsSimulated ? "simulated recording" : "recording");
            terminal.Print($"Wrote {Counted(table.Names.Count, "feature")} for {Counted(epochs, "epoch")} of {recordings} to {output(line)}");
        });
        return command;
    }
}
