namespace NeuroML.Cli;

internal static class CleanCommand
{
    public static Command Create(Terminal terminal)
    {
        Command command = new("clean", "Write a recording as a pipeline's signal stages leave it.");
        Func<ParseResult, string> path = command.Operand("FILE", "The recording.");
        Func<ParseResult, string> output = command.Required("--out", "F.edf", "The EDF+ file to write.");
        Func<ParseResult, Pipeline> pipeline = TrainCommand.AddPipeline(command, "clean");
        InputFlags input = new(command);
        MachineFlags machine = new(command, runsModels: false);
        machine.SetAction(terminal, line =>
        {
            Pipeline recipe = pipeline(line);
            Cohort cohort = input.Load(line, [path(line)]);
            if (cohort.Entries.Count > 1 || !output(line).EndsWith(".edf", StringComparison.OrdinalIgnoreCase))
            {
                throw new InvalidInputException(
                    "`clean` writes one recording to one file that ends in .edf. For a cohort's quality, use `inspect --pipeline`."
                );
            }

            CleanedRecording.CheckDestination(output(line), cohort);
            CleanedRecording cleaned = CleanedRecording.Compute(
                machine.CreateContext(line),
                cohort,
                recipe,
                cancellation: terminal.Cancellation
            )[0];
            cleaned.Save(output(line));
            terminal.Note(cleaned.Notices);
            terminal.Warn([.. cohort.Warnings, .. cleaned.Warnings]);
            terminal.Print($"Wrote {output(line)}{(cohort.IsSimulated ? " (simulated)" : "")}: {cleaned.Quality}.");
        });
        return command;
    }
}
