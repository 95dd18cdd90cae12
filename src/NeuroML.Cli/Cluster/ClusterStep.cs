namespace NeuroML.Cli;

/// <summary>Pieces of work that need nothing of each other, and so can go out as one job array.</summary>
/// <param name="Name">A plural in lower case.</param>
/// <param name="Count">How many there are.</param>
/// <param name="Describe">Names one, for the log.</param>
/// <param name="Run">Does one, and returns what later steps need of it.</param>
internal sealed record ClusterStep(string Name, int Count, Func<int, string> Describe, Func<int, string> Run)
{
    /// <summary>The pieces of several labels, one label after another.</summary>
    public static ClusterStep Join(IReadOnlyList<ClusterStep> parts)
    {
        (ClusterStep Step, int Item)[] all = [.. parts.SelectMany(part => Enumerable.Range(0, part.Count).Select(item => (part, item)))];
        return new(parts[0].Name, all.Length, i => all[i].Step.Describe(all[i].Item), i => all[i].Step.Run(all[i].Item));
    }

    /// <summary>Of the joined pieces' results, those of one part.</summary>
    public static Func<int, string>? Within(Func<int, string>? results, IReadOnlyList<ClusterStep> parts, int part) =>
        results is null ? null : item => results(parts.Take(part).Sum(earlier => earlier.Count) + item);
}
