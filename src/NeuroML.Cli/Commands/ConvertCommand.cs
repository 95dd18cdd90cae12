namespace NeuroML.Cli;

/// <summary>The command <c>convert</c>, with its options.</summary>
internal sealed class ConvertCommand
{
    private readonly Terminal _terminal;
    private readonly Command _command = new("convert", "Write a recording as EDF+ or BrainVision, or a cohort as BIDS.");
    private readonly Func<ParseResult, string> _path;
    private readonly Func<ParseResult, string> _output;
    private readonly Func<ParseResult, string?> _format;
    private readonly Func<ParseResult, string?> _label;
    private readonly Func<ParseResult, string[]> _columns;
    private readonly Func<ParseResult, bool> _details;
    private readonly InputFlags _input;

    private ConvertCommand(Terminal terminal)
    {
        _terminal = terminal;
        _path = _command.Operand("FILE|COHORT", "What to convert.");
        _output = _command.Required("--out", "F.edf|F.vhdr|DIR", "The file to write, or a new folder for a cohort.");
        _format = _command.Text("--format", "brainvision|edf", "The format of a cohort's recordings. The default is brainvision.");
        _label = _command.Text("--label", "COLUMN", "A cohort's label column, which is always written. The default is label.");
        _columns = _command.Texts("--keep", "COLUMNS", "Further columns of a cohort to write: age,sex.");
        _details = _command.Switch(
            "--keep-patient-details",
            "Also write the recordings' dates, and a cohort's own ids and all its columns."
        );
        _input = new InputFlags(_command);
        Func<ParseResult, int?> threads = MachineFlags.ThreadsOf(_command);
        _command.SetAction(line => MachineFlags.Within(threads(line), terminal, () => Run(line)));
    }

    public static Command Create(Terminal terminal) => new ConvertCommand(terminal)._command;

    // These options make a cohort of a single file, such as one of its labelled spans, or are refused with the reason.
    private static bool NeedsCohort(CohortOptions options) =>
        options.AnnotationLabels.Count > 0
        || options.Where.Count > 0
        || options.JoinSessions
        || options.SkipUnreadable
        || (options.UnannotatedLabel ?? options.EventColumn ?? options.LabelColumn ?? options.Encoding) is not null;

    private static ConversionFormat? ParseFormat(string? name) =>
        name?.ToUpperInvariant() switch
        {
            null => null,
            "BRAINVISION" => ConversionFormat.BrainVision,
            "EDF" => ConversionFormat.Edf,
            _ => throw new InvalidInputException($"--format has no choice {Quoted(name)}. There are: brainvision, edf."),
        };

    private void Run(ParseResult line)
    {
        string path = _path(line);
        CohortOptions reading = _input.Options(line) with { LabelColumn = _label(line) };
        ConversionOptions options = new()
        {
            Format = ParseFormat(_format(line)),
            KeepColumns = [.. _columns(line).SelectMany(names => names.Split(',', StringSplitOptions.TrimEntries))],
            KeepPatientDetails = _details(line),
            Positions = reading.Positions,
        };

        if (Cohort.IsCohort(path))
        {
            ConvertCohort(Cohort.Load(path, reading), _output(line), options);
        }
        else if (NeedsCohort(reading))
        {
            ConvertCohort(Cohort.OfFiles([path], reading), _output(line), options);
        }
        else
        {
            ConvertFile(RecordingFile.Open(path, reading.Read), _output(line), options);
        }
    }

    private void ConvertFile(RecordingFile recording, string output, ConversionOptions options)
    {
        _terminal.Warn(RecordingConverter.Convert(recording, output, options, _terminal.Cancellation).Warnings);
        _terminal.Print($"Wrote {output}{(recording.IsSimulated ? " (simulated)" : "")}");
    }

    private void ConvertCohort(Cohort cohort, string folder, ConversionOptions options)
    {
        ConversionResult result = _terminal.Track(
            "Converting",
            progress => RecordingConverter.ConvertToBids(cohort, folder, options, progress, _terminal.Cancellation)
        );
        _terminal.WarnOfSkipped(cohort);
        _terminal.Warn(cohort.Warnings);
        if (cohort.Warnings.Count > 0)
        {
            _terminal.Note(["Channels that a model would leave out are converted too, and each recording keeps its rate."]);
        }

        _terminal.Warn(result.Warnings);
        _terminal.Print(result.Recordings.Select(written => new[] { written.Source, Path.GetRelativePath(folder, written.Path) }));
        _terminal.Print($"Wrote {Counted(result.Recordings.Count, cohort.IsSimulated ? "simulated recording" : "recording")} to {folder}");
    }
}
