using System.Diagnostics;

namespace NeuroML.AutoML;

/// <summary>A search over cleaning, epochs, features and models together, scored on subjects that it never saw.</summary>
public sealed class EegExperiment
{
    private readonly MLContext _ml;
    private readonly ExperimentSettings _settings;

    internal EegExperiment(MLContext ml, ExperimentSettings settings)
    {
        settings.Check();
        (_ml, _settings) = (ml, settings.WithBudget());
    }

    /// <summary>Searches, and fits the model that it chose on the whole cohort.</summary>
    /// <param name="cohort">Loaded with the label column to learn.</param>
    /// <param name="progress">The leaderboard, after each trial.</param>
    /// <param name="cancellation">The journal keeps the trials that were done.</param>
    /// <exception cref="InvalidInputException">
    /// The cohort cannot be split, no trial gave a model, or the time is too short for one.
    /// </exception>
    public ExperimentResult Execute(
        Cohort cohort,
        IProgress<IReadOnlyList<Trial>>? progress = null,
        CancellationToken cancellation = default
    ) => Execute(cohort, Stopwatch.GetTimestamp(), progress, cancellation);

    /// <summary>Fails now, rather than after the search, if the cohort cannot be split or the results cannot be saved.</summary>
    internal void Check(Cohort cohort, string folder)
    {
        Prepare(cohort, _ => throw new UnreachableException(), default).CheckDestination(folder);
        ResultFiles.Check(folder, cohort, ResultFiles.Leaderboard, Journal.FileName);
        Journal.RequireOwn(Path.Combine(folder, Journal.FileName));
    }

    internal ExperimentResult Execute(
        Cohort cohort,
        long started,
        IProgress<IReadOnlyList<Trial>>? progress,
        CancellationToken cancellation
    )
    {
        Budget? budget = _settings.Time is { } time ? new(time, started) : null;
        using CancellationTokenSource overtime = new(budget?.UntilOvertime ?? Timeout.InfiniteTimeSpan);
        using CancellationTokenSource preparing = new(budget?.UntilOvertime ?? Timeout.InfiniteTimeSpan);
        Trial[] trials = [];
        TrainingRun run = Prepare(cohort, overtime: overtime.Token, search: plan =>
        {
            preparing.CancelAfter(Timeout.InfiniteTimeSpan);
            return Search(cohort, plan, _settings, budget, null, board =>
            {
                trials = board;
                progress?.Report(board);
            });
        });
        return Compute.Current.CancelledBy(cancellation).Within(() => run.Run(null, default), preparing.Token) is { } result
            ? new(result, trials)
            : throw budget!.TooShort();
    }

    /// <summary>The same work in pieces, for a cluster.</summary>
    internal SharedSearch Share(Cohort cohort, string journals) =>
        new(_ml, cohort, _settings, journals, search => Prepare(cohort, search, default), Search);

    private SearchRecord Search(
        Cohort cohort,
        FoldPlan plan,
        ExperimentSettings settings,
        Budget? budget,
        int? only,
        Action<Trial[]> report
    )
    {
        int seed = Workspace.Of(_ml).Seed;
        string hash = CohortResult.HashOf(cohort);

        // A fit names its rows by their places, and its result follows from the cohort's layout and metadata too.
        string rows = string.Join(
            '\n',
            plan.Rows.Select(row =>
                Say($"{row.Index} {row.Subject} {cohort.Entries[row.Index].File} {string.Join(' ', cohort.Entries[row.Index].Metadata)}")
            )
        );
        using Journal? journal = settings.JournalPath is null
            ? null
            : new(
                settings.JournalPath,
                RowKeys.Serialize(
                    RowKeys.Of(
                        [.. cohort.Positions.SelectMany(place => place is { } at ? new[] { at.X, at.Y, at.Z } : [])],
                        Say($"{seed} {hash} {cohort.SampleRate} {string.Join(' ', cohort.Channels)} {rows}")
                    )
                )
            );
        budget?.BeginSearch();
        return new NestedSearch(
            plan,
            new(settings.Space ?? SearchSpace.BuiltIn, cohort),
            new(_ml, plan, journal),
            settings,
            budget,
            seed,
            report
        )
        {
            Only = only,
        }.Run(hash);
    }

    private TrainingRun Prepare(Cohort cohort, Func<FoldPlan, SearchRecord>? search, CancellationToken overtime)
    {
        CrossValidationOptions split = _settings.CrossValidation;
        bool hasTrialBudget = _settings is { Trials: not null, IsPortfolioOnly: false };
        IEnumerable<Family> families = (_settings.Space ?? SearchSpace.BuiltIn).Families;
        return new TrainingRun(
            _ml,
            cohort,
            Pipeline.Load("linear").For(cohort),
            split.IsFolds && hasTrialBudget ? split with { Repeats = split.Repeats ?? 1 } : split,
            _settings.Assessment
        )
        {
            Search = search,
            Overtime = overtime,
            Metadata = [.. families.SelectMany(family => family.Create(family.Start).Metadata)],
        };
    }
}
