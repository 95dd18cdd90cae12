namespace NeuroML;

/// <summary>A run of windows that follow each other without a pause, and get the same answer.</summary>
/// <param name="Label">Null for no answer.</param>
/// <param name="StartSeconds">From the file's first sample.</param>
/// <param name="StopSeconds">Likewise.</param>
/// <param name="Windows">Each with its answer.</param>
public sealed record EegEvent(
    string? Label,
    double StartSeconds,
    double StopSeconds,
    IReadOnlyList<(CohortEntry Entry, EegPrediction Prediction)> Windows
)
{
    /// <summary>The mean probability of its answer, or null if it has none.</summary>
    public double? Probability => Label is null ? null : Windows.Average(window => window.Prediction.Probabilities[Label]);

    /// <summary>The timeline of a cohort that <see cref="Cohort.InWindows"/> has cut, from a model's answers for it.</summary>
    public static IReadOnlyList<EegEvent> Merge(Cohort windows, IReadOnlyList<EegPrediction> predictions)
    {
        List<List<(CohortEntry Entry, EegPrediction Prediction)>> runs = [];
        foreach ((CohortEntry entry, EegPrediction prediction) in windows.Entries.Zip(predictions))
        {
            if (
                entry.Window is null or 0
                || runs[^1][^1].Prediction.Label != prediction.Label
                || entry.StartSeconds - runs[^1][^1].Entry.StopSeconds > 1e-6
            )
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
}
