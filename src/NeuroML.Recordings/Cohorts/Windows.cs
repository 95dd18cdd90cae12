namespace NeuroML.Recordings;

/// <summary>Cuts a cohort's rows into a series of spans, so that no more than one need be in memory.</summary>
internal static class Windows
{
    private const double ShortestLastSeconds = 1;
    private const double MostInRow = 1_000_000;

    /// <summary>The windows begin anew after each pause. The last of a stretch is shorter, or takes in a rest of under a second.</summary>
    public static IEnumerable<CohortEntry> Of(CohortEntry entry, double seconds)
    {
        if (entry.Source is null || entry.Further.Count > 0)
        {
            throw new InvalidInputException(
                $"{entry.File}: windows are cut from single recordings, and this is "
                    + $"{(entry.Source is null ? "a row of features" : "a joined session")}."
            );
        }

        if (!(seconds * entry.Source.SampleRate >= 2 && entry.Seconds / seconds <= MostInRow))
        {
            throw new InvalidInputException(
                Say($"{entry.File}: a window of {seconds} s is too short for it. Give the seconds of one answer, such as 30.")
            );
        }

        return entry
            .Source.Parts(entry.StartSeconds, entry.StopSeconds)
            .SelectMany(part =>
            {
                double length = part.Count / entry.Source.SampleRate!.Value;
                int count = Math.Max(1, (int)Math.Floor(((length - Math.Min(ShortestLastSeconds, seconds)) / seconds) + 1e-9) + 1);
                return Enumerable
                    .Range(0, count)
                    .Select(k => (Start: part.Onset + (k * seconds), Stop: part.Onset + (k == count - 1 ? length : (k + 1) * seconds)));
            })
            .Select(
                (span, number) =>
                    entry with
                    {
                        StartSeconds = Math.Round(span.Start, 9),
                        StopSeconds = Math.Round(span.Stop, 9),
                        Window = number,
                    }
            );
    }
}
