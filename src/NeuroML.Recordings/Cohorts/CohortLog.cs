namespace NeuroML.Recordings;

/// <summary>Gathers all that comes up while a cohort is loaded, so that it can be shown at once.</summary>
internal sealed class CohortLog
{
    /// <summary>Faults that stop a run.</summary>
    public List<string> Problems { get; } = [];

    /// <summary>What was assumed or left out.</summary>
    public List<string> Warnings { get; } = [];

    public List<(string File, string Reason)> Skipped { get; } = [];

    /// <summary>Runs <paramref name="step"/>, and records its fault instead of throwing it.</summary>
    public T? Attempt<T>(Func<T> step)
        where T : class
    {
        try
        {
            return step();
        }
        catch (InvalidInputException error)
        {
            Problems.Add(error.Message);
            return null;
        }
    }
}
