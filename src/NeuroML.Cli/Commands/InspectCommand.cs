namespace NeuroML.Cli;

internal static class InspectCommand
{
    public static Command Create(Terminal terminal)
    {
        Command command = new("inspect", "Say what is in a recording or a cohort, and what is wrong with it.");
        Func<ParseResult, string> path = command.Operand("FILE|COHORT", "What to inspect.");
        Func<ParseResult, bool> json = command.Switch("--json", "Print JSON.");
        Func<ParseResult, string?> label = command.Text("--label", "COLUMN", "A cohort's label column. The default is label.");
        InputFlags input = new(command);
        Func<ParseResult, int?> threads = MachineFlags.ThreadsOf(command);
        command.SetAction(line => MachineFlags.Within(threads(line), terminal, () =>
        {
            CohortOptions options = input.Options(line) with { LabelColumn = label(line) };
            bool isCohort = Cohort.IsCohort(path(line));

            // Some options mean something only for a cohort, so they make one of a single file.
            if (isCohort || options is not { AnnotationLabels: [], UnannotatedLabel: null, Positions: [], SkipUnreadable: false })
            {
                InspectCohort(terminal, isCohort ? Cohort.Scan(path(line), options) : Cohort.OfFiles([path(line)], options), json(line));
                return;
            }

            options.RequireNoTable(path(line));
            FileInspection file = new(RecordingFile.Open(path(line), options.Read));
            if (json(line))
            {
                terminal.Output.Write(file.ToJson());
            }
            else
            {
                InspectionText.Print(terminal, file);
            }
        }));
        return command;
    }

    private static void InspectCohort(Terminal terminal, Cohort cohort, bool json)
    {
        CohortInspection inspection = terminal.Track("Reading", progress => new CohortInspection(cohort, progress, terminal.Cancellation));
        if (json)
        {
            terminal.Output.Write(inspection.ToJson());
        }
        else
        {
            InspectionText.Print(terminal, inspection);
        }

        if (inspection.Problems is [var first, ..] problems)
        {
            throw new InvalidInputException(problems.Count == 1 ? first : $"{cohort.Origin}: it has {Counted(problems.Count, "problem")}. The first: {first}");
        }
    }
}
