using System.Diagnostics;

namespace NeuroML.AutoML;

/// <summary>The clock of a whole experiment. It decides only when to stop, and never what to try.</summary>
/// <param name="time">All the time that there is.</param>
/// <param name="spent">The part of it that is gone already.</param>
internal sealed class Budget(TimeSpan time, TimeSpan spent)
{
    // This is kept for the intervals, the report and the files, which come last.
    private const double ClosingSeconds = 1.5;

    // The first trial may take this share of what is left, since the final fits cost about two thirds as much again.
    private const double ShareForFirstModel = 0.6;

    // After the search, the cohort is read about twice more.
    private const int LaterPasses = 2;

    private readonly long _started = Stopwatch.GetTimestamp();
    private double _secondsToRead;

    /// <summary>Whether some work has been cut short.</summary>
    public bool IsSpent { get; private set; }

    /// <summary>The time from now until the explanations and the baselines must give way.</summary>
    public TimeSpan UntilOvertime => TimeSpan.FromSeconds(Math.Max(0, time.TotalSeconds - ElapsedSeconds - ClosingSeconds));

    private double ElapsedSeconds => (spent + Stopwatch.GetElapsedTime(_started)).TotalSeconds;

    /// <summary>Notes how long reading the cohort took, which is the yardstick for the passes over it that follow the search.</summary>
    public void BeginSearch() => _secondsToRead = ElapsedSeconds;

    /// <summary>Returns the seconds that are left for trials.</summary>
    public double SecondsLeft(double secondsToFinish) =>
        time.TotalSeconds - ElapsedSeconds - ClosingSeconds - (LaterPasses * _secondsToRead) - secondsToFinish;

    /// <summary>Runs some work and returns its result, or returns false if the time for it runs out first.</summary>
    /// <param name="secondsToFinish">What the final fits will take, or null if no trial has given a model yet.</param>
    /// <param name="work">One or more trials.</param>
    public bool Run(double? secondsToFinish, Func<bool> work)
    {
        double seconds = secondsToFinish is { } needed ? SecondsLeft(needed) : ShareForFirstModel * UntilOvertime.TotalSeconds;
        using CancellationTokenSource limit = new(TimeSpan.FromSeconds(Math.Max(0, seconds)));
        bool? result = seconds > 0 ? Compute.Current.Within<bool?>(() => work(), limit.Token) : null;
        IsSpent |= result is null;
        return result ?? false;
    }

    public InvalidInputException TooShort() =>
        new(
            Say($"{time.TotalSeconds:0.#} s is too little time to cross-validate even one model on this cohort. ")
                + $"Raise {Parameter("ExperimentSettings.Time")}, or give {Parameter("ExperimentSettings.Trials")} 1 to see how long one "
                + $"takes."
        );
}
