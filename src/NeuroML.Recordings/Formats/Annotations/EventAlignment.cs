namespace NeuroML.Recordings;

/// <summary>Brings the annotations of a file that has a start of its own to the time of their recording.</summary>
internal static class EventAlignment
{
    // Monitoring lasts for days or weeks. Dates that lie further apart were anonymised, or are those of an export.
    private const double LongestStudySeconds = 30 * TimeSpan.SecondsPerDay;

    // EDF+ prescribes this start where the true one is unknown or withheld.
    private static readonly DateTime Withheld = new(1985, 1, 1);

    /// <summary>Returns the list with its onsets counted from the recording's first sample, and a warning if that took a guess.</summary>
    /// <param name="list">The annotations as they were read.</param>
    /// <param name="start">When the recording began, if its file says.</param>
    /// <param name="endSeconds">When the recording ends, after its first sample.</param>
    public static EventList Align(EventList list, DateTime? start, double endSeconds)
    {
        if (list.Origin is not { } origin || list.Events.Count == 0)
        {
            return list;
        }

        double? offset = (origin - start)?.TotalSeconds;
        if (offset is not null && Meets(offset.Value))
        {
            return list.Shifted(offset.Value);
        }

        if (origin == Withheld)
        {
            return list;
        }

        if (offset is not { } seconds || start == Withheld)
        {
            return StartingTogether(list, "the recording does not say when it began");
        }

        if (Math.Abs(seconds) <= LongestStudySeconds)
        {
            string warning =
                Say($"it starts {Math.Abs(seconds):0.###} s {(seconds < 0 ? "before" : "after")} the recording, ")
                + "and none of its annotations falls within that. Check that the two belong together.";
            return Warned(list.Shifted(seconds), warning);
        }

        double byClock = Math.IEEERemainder(seconds, TimeSpan.SecondsPerDay);
        if (Meets(byClock))
        {
            return Warned(list.Shifted(byClock), "its date is far from the recording's, so the two are aligned by the time of day alone.");
        }

        return StartingTogether(list, "its date and time are far from the recording's");

        bool Meets(double shift) => list.Annotations.Any(mark => mark.OnsetSeconds + shift < endSeconds && mark.EndSeconds + shift >= 0);
    }

    private static EventList StartingTogether(EventList list, string reason)
    {
        if (list.HasDatedOnsets)
        {
            throw new InvalidInputException(
                $"{list.Path}: its onsets are dates, and {reason}. Give the onsets in seconds from the recording's first sample."
            );
        }

        return Warned(list, $"{reason}, so the two are taken to start together.");
    }

    private static EventList Warned(EventList list, string warning) => list with { Warnings = [.. list.Warnings, warning] };
}
