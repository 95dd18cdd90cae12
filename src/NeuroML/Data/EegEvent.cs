namespace NeuroML;

/// <summary>A run of windows that follow each other without a pause, and get the same answer.</summary>
/// <param name="Label">The class. It is null for no answer, and in a regression.</param>
/// <param name="StartSeconds">When it starts, from the file's first sample.</param>
/// <param name="StopSeconds">When it stops, from the file's first sample.</param>
/// <param name="Windows">Its windows, each with its answer.</param>
public sealed record EegEvent(
    string? Label,
    double StartSeconds,
    double StopSeconds,
    IReadOnlyList<(CohortEntry Entry, EegPrediction Prediction)> Windows
)
{
    // Windows that touch may differ by this much through rounding.
    private const double RoundingSeconds = 1e-6;

    /// <summary>The mean of a regression's values, or null if the run has none. All its scored windows count as the same answer.</summary>
    public double? Value => Windows.Average(window => window.Prediction.Value);

    /// <summary>The mean probability of its class, or null if it has none.</summary>
    public double? Probability => Label is null ? null : Windows.Average(window => window.Prediction.Probabilities[Label]);

    /// <summary>Returns the timeline of a cohort that <see cref="Cohort.InWindows"/> has cut, from a model's answers for it.</summary>
    public static IReadOnlyList<EegEvent> Merge(Cohort windows, IReadOnlyList<EegPrediction> predictions)
    {
        List<List<(CohortEntry Entry, EegPrediction Prediction)>> runs = [];
        foreach ((CohortEntry entry, EegPrediction prediction) in windows.Entries.Zip(predictions))
        {
            if (entry.Window is null or 0 || !Continues(runs[^1][^1].Entry, runs[^1][^1].Prediction, entry, prediction))
            {
                runs.Add([]);
            }

            runs[^1].Add((entry, prediction));
        }

        return
        [
            .. runs.Select(run => new EegEvent(
                run[0].Prediction.Label,
                run[0].Entry.StartSeconds ?? 0,
                run[^1].Entry.StopSeconds ?? run[^1].Entry.Source?.EndSeconds ?? 0,
                run
            )),
        ];
    }

    private static bool Continues(CohortEntry previous, EegPrediction previousAnswer, CohortEntry next, EegPrediction nextAnswer)
    {
        bool hasPause = next.StartSeconds - previous.StopSeconds > RoundingSeconds;
        return !hasPause && previousAnswer.Label == nextAnswer.Label && previousAnswer.HasAnswer == nextAnswer.HasAnswer;
    }
}
