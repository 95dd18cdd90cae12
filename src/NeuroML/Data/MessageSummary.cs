namespace NeuroML;

/// <summary>Shortens the warnings or notices of many recordings to a few lines.</summary>
public static class MessageSummary
{
    /// <summary>Gives each distinct message once, after the files that have it.</summary>
    public static IEnumerable<string> GroupEqual(IEnumerable<(string File, IEnumerable<string> Messages)> files) =>
        CohortDifferences.Gather(files);

    /// <summary>Gives one example of the messages of a stage that begin alike and differ from one recording to the next.</summary>
    public static IEnumerable<string> GroupSimilar(IEnumerable<(string File, IEnumerable<string> Messages)> files) =>
        RowNotes.Gather(files);
}
