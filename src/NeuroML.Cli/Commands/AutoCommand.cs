using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.ML;
using NeuroML.AutoML;
using NeuroML.Evaluation;

namespace NeuroML.Cli;

internal static partial class AutoCommand
{
    public static Command Create(Terminal terminal)
    {
        Command command = new("auto", "Try fusion and its challengers, score the whole search by subject, and fit the model that won.");
        Func<ParseResult, string?> time = command.Text(
            "--time",
            "T",
            "Search on after the portfolio, for this long in all, or with --slurm for each search: 90s, 5m or 1h30m."
        );
        Func<ParseResult, int?> trials = command.Number<int>("--trials", "N", "In place of --time. One seed then gives one result.");
        Func<ParseResult, string?> space = command.Text(
            "--pipeline",
            "P",
            "A pipeline file with a `search`, or with `one-of` choices. The default is the built-in space."
        );
        Func<ParseResult, bool> deep = command.Switch("--deep", "Also try the networks, which take several minutes.");
        Func<ParseResult, Tuner?> tuner = command.Choice(
            "--tuner",
            "What chooses the trials after the portfolio. Without a budget, it implies --time 5m.",
            ExperimentSettings.UsualTuner
        );
        Func<ParseResult, SearchMetric?> metric = command.Choice("--metric", "What the search is judged by.", SearchMetric.LogLoss);
        Func<ParseResult, AssessmentOptions> assessment = TrainingFlags.AddAssessment(command, permutations: false);
        TrainingFlags training = new(command);
        MachineFlags machine = new(command, caches: true);
        SlurmFlags slurm = new(command);
        machine.SetAction(terminal, line =>
        {
            long started = Stopwatch.GetTimestamp();
            SearchSpace families = space(line) is { } path ? SearchSpace.Load(path) : SearchSpace.BuiltIn;
            ExperimentSettings given = new()
            {
                Time = time(line) is { } text ? ParseTime(text) : null,
                Trials = trials(line),
                NamedTuner = tuner(line),
                Metric = metric(line) ?? SearchMetric.LogLoss,
                Space = deep(line) ? SearchSpace.Deep.With(families) : families,
                CrossValidation = training.Split(line),
                Assessment = assessment(line),
            };
            ExperimentSettings settings = given.WithBudget();
            (Cohort Cohort, string Folder)[] jobs = training.Load(line);
            SlurmRun? cluster = slurm.Open(
                line,
                terminal,
                training.JobFolder(line),
                [.. jobs.Select(job => job.Cohort)],
                space(line) is { } file ? Pipeline.Text(file) : ""
            );
            MLContext ml = machine.CreateContext(line, training.Seed(line) ?? families.Seed, cluster);
            EegExperiment check = ml.CreateEegExperiment(settings);
            foreach ((Cohort cohort, string folder) in jobs)
            {
                check.Check(cohort, folder);
                if (space(line) is { } own && InputFile.AreSame(own, Path.Combine(folder, ResultFiles.Pipeline)))
                {
                    throw new InvalidInputException(
                        $"{own}: this file would be overwritten by the search's result. Rename it, or choose another --out."
                    );
                }
            }

            if (cluster is null)
            {
                Run(terminal, ml, settings, jobs, started);
            }
            else
            {
                Share(terminal, ml, settings, jobs, cluster);
            }
        });
        return command;
    }

    public static void Run(
        Terminal terminal,
        MLContext ml,
        ExperimentSettings settings,
        (Cohort Cohort, string Folder)[] jobs,
        long started
    ) =>
        ResultText.SaveAndPrint(
            terminal,
            ml,
            [
                .. jobs.Select(
                    (job, index) =>
                    {
                        // Several labels share what is left of the time equally.
                        TimeSpan? share =
                            index == 0
                                ? settings.Time / jobs.Length
                                : (settings.Time - Stopwatch.GetElapsedTime(started)) / (jobs.Length - index);
                        EegExperiment experiment = ml.CreateEegExperiment(
                            settings with
                            {
                                Time = share <= TimeSpan.Zero ? TimeSpan.FromTicks(1) : share,
                                JournalPath = Path.Combine(job.Folder, Journal.FileName),
                            }
                        );
                        long from = index == 0 ? started : Stopwatch.GetTimestamp();
                        return (
                            LeaderboardText
                                .Track(terminal, progress => experiment.Execute(job.Cohort, from, progress, terminal.Cancellation))
                                .Training,
                            job.Folder
                        );
                    }
                ),
            ]
        );

    private static void Share(
        Terminal terminal,
        MLContext ml,
        ExperimentSettings settings,
        (Cohort Cohort, string Folder)[] jobs,
        SlurmRun cluster
    )
    {
        SharedSearch[] searches =
        [
            .. jobs.Select(
                (job, i) =>
                    ml.CreateEegExperiment(settings with { JournalPath = Path.Combine(job.Folder, Journal.FileName) })
                        .Share(job.Cohort, Path.Combine(cluster.Folder.Work, Say($"journal-{i}")))
            ),
        ];
        ClusterStep[] steps =
        [
            .. searches.Zip(jobs, (own, job) =>
                new ClusterStep("searches", own.Count, piece => Say($"search {piece} of `{job.Cohort.LabelColumn}`"), own.Run)
            ),
        ];
        SlurmRun.Share(
            cluster,
            row => Array.ForEach([.. searches.Where((_, i) => row < jobs[i].Cohort.Entries.Count)], search => search.Prepare(row)),
            ClusterStep.Join(steps),
            done =>
                ResultText.SaveAndPrint(
                    terminal,
                    ml,
                    [.. searches.Select((search, i) => (search.Gather(ClusterStep.Within(done, steps, i)!), jobs[i].Folder))]
                )
        );
    }

    private static TimeSpan ParseTime(string text) =>
        Duration().Match(text) is { Success: true } match
            ? TimeSpan.FromSeconds(
                Math.Min(
                    1e9,
                    match
                        .Groups["number"]
                        .Captures.Zip(match.Groups["unit"].Captures)
                        .Sum(part =>
                            double.Parse(part.First.Value, CultureInfo.InvariantCulture)
                            * char.ToUpperInvariant(part.Second.Value[0]) switch
                            {
                                'H' => 3600,
                                'M' => 60,
                                _ => 1,
                            }
                        )
                )
            )
            : throw new InvalidInputException($"--time takes a number with its unit, such as 90s, 5m or 1h30m, and is {Quoted(text)}.");

    [GeneratedRegex(
        @"^\s*(?:(?<number>[0-9]+(?:\.[0-9]+)?)\s*(?<unit>hours?|h|minutes?|mins?|m|seconds?|secs?|s)\s*)+$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Duration();
}
