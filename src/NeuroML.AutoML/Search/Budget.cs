using System.Diagnostics;

namespace NeuroML.AutoML;

/// <summary>The clock of a whole experiment. It decides only when to stop, and never what to try.</summary>
/// <param name="time">All that there is.</param>
/// <param name="started">The timestamp from which it counts.</param>
internal sealed class Budget(TimeSpan time, long started)
{
    // For the intervals, the report and the files, which come last.
    private const double ClosingSeconds = 1.5;

    private double _preparation;

    /// <summary>Whether some work has been cut short.</summary>
    public bool IsSpent { get; private set; }

    /// <summary>From now until the explanations and the baselines must give way.</summary>
    public TimeSpan UntilOvertime => TimeSpan.FromSeconds(Math.Max(0, time.TotalSeconds - Elapsed - ClosingSeconds));

    private double Elapsed => Stopwatch.GetElapsedTime(started).TotalSeconds;

    /// <summary>Reading the cohort once is the yardstick for the passes over it that follow the search.</summary>
    public void BeginSearch() => _preparation = Elapsed;

    public double SecondsLeft(double secondsToFinish) =>
        time.TotalSeconds - Elapsed - ClosingSeconds - (2 * _preparation) - secondsToFinish;

    /// <summary>
    /// Runs some work, unless the time for it runs out first. Without a model so far, as null says, it gets all that could still give one.
    /// </summary>
    public bool Run(double? secondsToFinish, Func<bool> work)
    {
        double seconds = secondsToFinish is { } needed ? SecondsLeft(needed) : 0.6 * UntilOvertime.TotalSeconds;
        using CancellationTokenSource limit = new(TimeSpan.FromSeconds(Math.Max(0, seconds)));
        bool? result = seconds > 0 ? Compute.Current.Within<bool?>(() => work(), limit.Token) : null;
        IsSpent |= result is null;
        return result ?? false;
    }

    public InvalidInputException TooShort() =>
        new(
            Say(
                $"{time.TotalSeconds:0.#} s is too little time to cross-validate even one model on this cohort. "
                    + $"Raise {Parameter("ExperimentSettings.Time")}, or give {Parameter("ExperimentSettings.Trials")} 1 to see how long "
                    + $"one takes."
            )
        );
}
