namespace NeuroML;

/// <summary>What a <see cref="SignalStage"/> does to recordings of one layout.</summary>
/// <param name="Apply">Returns the new recording. It is called from several threads, and may throw <see cref="NoAnswerException"/>.</param>
public sealed record SignalPlan(Func<StageRow, Recording> Apply)
{
    /// <summary>The layout afterward, if the stage changes the channels or the rate.</summary>
    public SignalLayout? Output { get; init; }

    /// <summary>Whether the stage drops samples, and so must come before the epochs are cut.</summary>
    public bool ChangesLength { get; init; }

    /// <summary>A notice that is recorded for every row, such as that a filter's edge was lowered.</summary>
    public string? Notice { get; init; }

    /// <summary>Creates a plan that skips the stage: it leaves the signal as it is, and records the reason as a notice.</summary>
    public static SignalPlan StepAside(string reason) => new(row => row.Recording) { Notice = $"skipped, since {reason}." };
}
