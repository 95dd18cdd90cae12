using System.Text.Json.Nodes;

namespace NeuroML.Recordings;

/// <summary>How many subjects and rows each class has, and whether that is enough to cross-validate.</summary>
internal sealed class ClassCensus
{
    public ClassCensus(IEnumerable<(string Subject, string Label)> labelled)
    {
        (string Subject, string Label)[] rows = [.. labelled];
        Subjects = rows.DistinctBy(row => row.Subject).Count();
        Classes =
        [
            .. rows.GroupBy(row => row.Label, row => row.Subject)
                .OrderBy(own => own.Key, StringComparer.Ordinal)
                .Select(own => new Count(own.Key, own.Distinct().Count(), own.Count())),
        ];
    }

    public int Subjects { get; }

    public IReadOnlyList<Count> Classes { get; }

    public IEnumerable<string> FindFaults(int folds)
    {
        if (Classes.Count < 2)
        {
            yield return (Classes is [var only] ? $"it has only one class, {Quoted(only.Name)}." : "no row has a label.")
                + " Training needs at least two classes: check the label column.";
        }

        if (Subjects > 0 && Subjects < folds)
        {
            yield return Say($"it has {Counted(Subjects, "subject")}, fewer than the {folds} folds. ")
                + $"Add subjects, or lower {Parameter("CrossValidationOptions.Folds")}.";
        }

        if (Classes.Count > 1 && Classes.Where(count => count.Subjects < 2).Select(count => Quoted(count.Name)).ToArray() is [_, ..] lone)
        {
            yield return $"only one subject has the label {Listed(lone, 6)}, and a class needs one to learn from and another to test on. "
                + "Correct the label, blank it to leave those rows out, or choose a column with fewer values.";
        }
    }

    public JsonObject ToJson() =>
        new(
            Classes.Select(count =>
                KeyValuePair.Create(count.Name, (JsonNode?)new JsonObject { ["subjects"] = count.Subjects, ["recordings"] = count.Rows })
            )
        );

    public sealed record Count(string Name, int Subjects, int Rows);
}
