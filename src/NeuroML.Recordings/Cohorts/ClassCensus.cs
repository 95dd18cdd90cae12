using System.Text.Json.Nodes;

namespace NeuroML.Recordings;

/// <summary>How many subjects and rows each class has, and whether that is enough to cross-validate.</summary>
public sealed class ClassCensus
{
    internal ClassCensus(IEnumerable<(string Subject, string Label)> labelled)
    {
        (string Subject, string Label)[] rows = [.. labelled];
        Subjects = rows.DistinctBy(row => row.Subject).Count();
        Classes =
        [
            .. rows.GroupBy(row => row.Label, row => row.Subject)
                .OrderBy(subjects => subjects.Key, StringComparer.Ordinal)
                .Select(subjects => new ClassCount(subjects.Key, subjects.Distinct().Count(), subjects.Count())),
        ];
    }

    /// <summary>The number of subjects who have a label. One who has several counts once.</summary>
    public int Subjects { get; }

    /// <summary>The classes, in ordinal order of their names.</summary>
    public IReadOnlyList<ClassCount> Classes { get; }

    /// <summary>Returns every reason why the classes cannot be cross-validated in this many folds.</summary>
    internal IEnumerable<string> FindFaults(int folds)
    {
        if (Classes.Count < 2)
        {
            string cause = Classes.Count == 1 ? $"it has only one class, {Quoted(Classes[0].Name)}." : "no row has a label.";
            yield return $"{cause} Training needs at least two classes: check the label column.";
        }

        if (Subjects > 0 && Subjects < folds)
        {
            yield return Say($"it has {Counted(Subjects, "subject")}, fewer than the {folds} folds. ")
                + $"Add subjects, or lower {Parameter("CrossValidationOptions.Folds")}.";
        }

        string[] lone = [.. Classes.Where(count => count.Subjects < 2).Select(count => Quoted(count.Name))];
        if (Classes.Count > 1 && lone.Length > 0)
        {
            yield return $"only one subject has the label {Listed(lone, 6)}, and a class needs one to learn from and another to test on. "
                + "Correct the label, blank it to leave those rows out, or choose a column with fewer values.";
        }
    }

    internal JsonObject ToJson()
    {
        JsonObject json = [];
        foreach (ClassCount count in Classes)
        {
            json.Add(count.Name, new JsonObject { ["subjects"] = count.Subjects, ["recordings"] = count.Rows });
        }

        return json;
    }
}
