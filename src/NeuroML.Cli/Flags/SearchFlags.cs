using NeuroML.AutoML;

namespace NeuroML.Cli;

/// <summary>The options that say what <c>auto</c> searches, and for how long.</summary>
internal sealed class SearchFlags(Command command)
{
    private static readonly ExperimentSettings Defaults = new();

    private readonly Func<ParseResult, string?> _time = command.Text(
        "--time",
        "T",
        "Search on after the portfolio, for this long in all, or with --slurm for each search: 90s, 5m or 1h30m."
    );
    private readonly Func<ParseResult, int?> _trials = command.Number<int>(
        "--trials",
        "N",
        "In place of --time. One seed then gives one result."
    );
    private readonly Func<ParseResult, string?> _space = command.Text(
        "--pipeline",
        "P",
        "A pipeline file with a `search`, or with `one-of` choices. The default is the built-in space."
    );
    private readonly Func<ParseResult, bool> _deep = command.Switch("--deep", "Also try the networks, which take several minutes.");
    private readonly Func<ParseResult, Tuner?> _tuner = command.Choice<Tuner>(
        "--tuner",
        "What chooses the trials after the portfolio. Without a budget, it implies --time 5m.",
        Defaults.Tuner
    );
    private readonly Func<ParseResult, SearchMetric?> _metric = command.Choice<SearchMetric>(
        "--metric",
        "What a search for a classifier is judged by.",
        Defaults.Metric
    );

    public ExperimentSettings Settings(ParseResult line)
    {
        SearchSpace space = _space(line) is { } path ? SearchSpace.Load(path) : SearchSpace.BuiltIn;
        ExperimentSettings settings = new()
        {
            Time = _time(line) is { } text ? Quantities.Time("--time", text) : null,
            Trials = _trials(line),
            Space = _deep(line) ? SearchSpace.Deep.With(space) : space,
        };

        if (_metric(line) is { } metric)
        {
            settings = settings with { Metric = metric };
        }

        // Setting a tuner, even the default one, asks for a search beyond the portfolio.
        return _tuner(line) is { } tuner ? settings with { Tuner = tuner } : settings;
    }

    /// <summary>Returns the text of the user's search file, or nothing for a built-in space.</summary>
    public string FileText(ParseResult line) => File.Exists(_space(line)) ? File.ReadAllText(_space(line)!) : "";
}
