namespace NeuroML.Cli;

/// <summary>The options that say how recordings and cohorts are to be read.</summary>
/// <param name="command">It gets the options.</param>
/// <param name="settlesLayout">False for a command that applies a model, which has its own electrode places and may need metadata.</param>
internal sealed class InputFlags(Command command, bool settlesLayout = true)
{
    private readonly Func<ParseResult, string[]> _where = command.Texts(
        "--where",
        "COLUMN=VALUE",
        "Keep only a cohort's rows with this value, or with one of several: task=rest,eyes."
    );

    private readonly Func<ParseResult, string[]> _annotations = command.Texts(
        "--annotation",
        "TEXT[..END][=LABEL]",
        "Make a labelled span of each annotation with this text, in which * stands for anything. Repeat it for more."
    );

    private readonly Func<ParseResult, string?> _unannotated = command.Text(
        "--unannotated",
        "LABEL",
        "With --annotation: the label of all other time."
    );
    private readonly Func<ParseResult, string?> _eventColumn = command.Text(
        "--event-column",
        "COLUMN",
        "With --annotation: the column of events.tsv or an annotation_file that holds the texts."
    );
    private readonly Func<ParseResult, bool> _join = command.Switch(
        "--join-sessions",
        "Join the files that share their subject, label, session and task."
    );
    private readonly Func<ParseResult, bool> _skip = command.Switch(
        "--skip-unreadable",
        "Leave out files that cannot be read, and list them."
    );
    private readonly Func<ParseResult, bool> _cutOff = command.Switch(
        "--allow-cut-off",
        "Use what is left of an EDF file that has lost half or more."
    );
    private readonly Func<ParseResult, double?> _rate = command.Number<double>("--sample-rate", "HZ", "For files that state no rate.");
    private readonly Func<ParseResult, string?> _channels = command.Text(
        "--channels",
        "NAMES",
        "For files that name no channels: \"Fp1 Fp2 …\"."
    );
    private readonly Func<ParseResult, string?> _unit = command.Text(
        "--unit",
        "UNIT",
        "The EEG's true unit, whatever the files say: V, mV, uV or nV."
    );
    private readonly Func<ParseResult, string?> _variable = command.Text(
        "--variable",
        "NAME",
        "For MATLAB files that hold several recordings: the one to take."
    );
    private readonly Func<ParseResult, string?> _encoding = command.Text(
        "--encoding",
        "NAME",
        "A table's code page, if it is not Unicode: windows-1251."
    );

    private readonly Func<ParseResult, string?> _positions = settlesLayout
        ? command.Text("--positions", "FILE", "Electrode places that replace the standard ones: .tsv, .ced, .locs or .sfp.")
        : _ => null;

    private readonly Func<ParseResult, string[]> _metadata = settlesLayout
        ? _ => []
        : command.Texts("--meta", "NAME=VALUE", "Metadata that a model needs, for recordings that have none in a table: age=71.");

    public CohortOptions Options(ParseResult line) =>
        new()
        {
            Where = _where(line)
                .Select(text => Pair("--where", text))
                .GroupBy(condition => condition[0], condition => condition[1])
                .ToDictionary(column => column.Key, column => string.Join(',', column)),
            Metadata = _metadata(line)
                .Select(text => Pair("--meta", text))
                .GroupBy(pair => Table.Key(pair[0]))
                .ToDictionary(
                    same => same.First()[0],
                    same =>
                        same.Count() == 1
                            ? same.First()[1]
                            : throw new InvalidInputException($"--meta gives {Quoted(same.First()[0])} twice.")
                ),
            AnnotationLabels = [.. _annotations(line).Select(Rule)],
            UnannotatedLabel = _unannotated(line)?.Trim(),
            EventColumn = _eventColumn(line),
            JoinSessions = _join(line),
            SkipUnreadable = _skip(line),
            Encoding = _encoding(line),
            Positions = _positions(line) is { } path ? Electrodes.ReadPositions(path) : [],
            Read = new ReadOptions
            {
                SampleRate =
                    _rate(line) is var hz && hz <= 0
                        ? throw new InvalidInputException(Say($"--sample-rate must be above 0, and is {hz}."))
                        : hz,
                Channels = _channels(line)?.Split([' ', ',', ';'], StringSplitOptions.RemoveEmptyEntries),
                Unit = _unit(line),
                Variable = _variable(line),
                AllowCutOff = _cutOff(line),
            },
        };

    /// <summary>One cohort, or any number of recordings.</summary>
    public Cohort Load(ParseResult line, IReadOnlyList<string> paths) =>
        paths.FirstOrDefault(Cohort.IsCohort) switch
        {
            null => Cohort.OfFiles(paths, Options(line)),
            var cohort when paths.Count == 1 => Cohort.Load(cohort, Options(line)),
            var cohort => throw new InvalidInputException($"{cohort}: this is a cohort. Give one cohort, or any number of recordings."),
        };

    private static string[] Pair(string flag, string text) =>
        text.Split('=', 2, StringSplitOptions.TrimEntries) is [not "", not ""] parts
            ? parts
            : throw new InvalidInputException($"{flag} takes NAME=VALUE, and is {Quoted(text)}.");

    private static AnnotationLabel Rule(string text)
    {
        int equals = text.LastIndexOf('=');
        string? label = equals < 0 ? null : text[(equals + 1)..].Trim();
        string[] texts = text[..(equals < 0 ? text.Length : equals)].Split("..", 2, StringSplitOptions.TrimEntries);
        return label is not "" && texts.All(part => part.Length > 0)
            ? new AnnotationLabel(texts[0], label, texts.ElementAtOrDefault(1))
            : throw new InvalidInputException($"--annotation takes TEXT, TEXT=LABEL or BEGIN..END=LABEL, and is {Quoted(text)}.");
    }
}
