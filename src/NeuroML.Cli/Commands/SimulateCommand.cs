namespace NeuroML.Cli;

internal static class SimulateCommand
{
    public static Command Create(Terminal terminal)
    {
        Command command = new("simulate", "Write a simulated stroke cohort as EDF files and cohort.csv.");
        Func<ParseResult, string> folder = command.Operand("DIR", "Where to write it.");
        Func<ParseResult, SimulationOptions> options = AddOptions(command);
        Func<ParseResult, PredictionTask?> task = command.Choice<PredictionTask>(
            "--task",
            "With regression, everyone has a stroke, and the label is its severity from 0 to 20.",
            PredictionTask.Classification
        );
        Func<ParseResult, int?> threads = MachineFlags.ThreadsOf(command);
        command.SetAction(line =>
        {
            SimulationOptions chosen = options(line) with { ContinuousTarget = task(line) == PredictionTask.Regression };
            MachineFlags.Within(threads(line), terminal, () => Run(terminal, folder(line), chosen));
        });
        return command;
    }

    public static Func<ParseResult, SimulationOptions> AddOptions(Command command)
    {
        SimulationOptions defaults = new();
        Func<ParseResult, int?> subjects = command.Number<int>(
            "--subjects",
            "N",
            Say($"How many people. The default is {defaults.Subjects}.")
        );
        Func<ParseResult, int?> seconds = command.Number<int>(
            "--seconds",
            "S",
            Say($"The length of each recording. The default is {defaults.Seconds}.")
        );
        Func<ParseResult, double?> effect = command.Number<double>(
            "--effect",
            "X",
            "How strongly a stroke shows; 0 for not at all. The default is 1."
        );
        Func<ParseResult, int?> seed = command.Number<int>(
            "--seed",
            "N",
            Say($"The same seed gives the same files. The default is {defaults.Seed}.")
        );
        return line => new SimulationOptions
        {
            Subjects = subjects(line) ?? defaults.Subjects,
            Seconds = seconds(line) ?? defaults.Seconds,
            Effect = effect(line) ?? defaults.Effect,
            Seed = seed(line) ?? defaults.Seed,
        };
    }

    public static void Run(Terminal terminal, string folder, SimulationOptions options)
    {
        terminal.Track("Simulation", progress => StrokeSimulator.WriteCohort(folder, options, progress, terminal.Cancellation));
        terminal.Print(
            Say($"Wrote {Counted(options.Subjects, "simulated recording")} of {options.Seconds} s, and cohort.csv, to {folder}")
        );
    }
}
