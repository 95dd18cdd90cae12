namespace NeuroML.Recordings;

/// <summary>Cuts a cohort's rows into a series of spans, so that no more than one need be in memory.</summary>
internal static class Windows
{
    // A rest that is shorter could not give an epoch, so the window before takes it in.
    private const double ShortestLastSeconds = 1;

    // More windows than this in one recording mean that the length was given in another unit.
    private const double MostInRow = 1_000_000;

    // This keeps rounding from losing a window that fits exactly.
    private const double Tolerance = 1e-9;

    /// <summary>
    /// Returns an entry's windows. They begin anew after each pause. The last of a stretch is shorter, or takes in a rest of under 1 s.
    /// </summary>
    public static IEnumerable<CohortEntry> Of(CohortEntry entry, double seconds)
    {
        if (entry.Source is null || entry.Further.Count > 0)
        {
            string kind = entry.Source is null ? "a row of features" : "a joined session";
            throw new InvalidInputException($"{entry.File}: windows are cut from single recordings, and this is {kind}.");
        }

        if (!(seconds * entry.Source.SampleRate >= 2 && entry.Seconds / seconds <= MostInRow))
        {
            throw new InvalidInputException(
                Say($"{entry.File}: a window of {seconds} s is too short for it. Give the seconds of one answer, such as 30.")
            );
        }

        double rate = entry.Source.SampleRate!.Value;
        List<CohortEntry> windows = [];
        foreach (var stretch in entry.Source.Parts(entry.StartSeconds, entry.StopSeconds))
        {
            double length = stretch.Count / rate;
            double latestStart = length - Math.Min(ShortestLastSeconds, seconds);
            int count = Math.Max(1, (int)Math.Floor((latestStart / seconds) + Tolerance) + 1);
            for (int k = 0; k < count; k++)
            {
                double stop = k == count - 1 ? length : (k + 1) * seconds;
                windows.Add(entry.WithSpan(stretch.Onset + (k * seconds), stretch.Onset + stop) with { Window = windows.Count });
            }
        }

        return windows;
    }
}
