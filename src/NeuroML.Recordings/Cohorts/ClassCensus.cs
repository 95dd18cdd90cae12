using System.Text.Json.Nodes;

namespace NeuroML.Recordings;

/// <summary>How many subjects and rows each class has, and whether that is enough to cross-validate.</summary>
public sealed class ClassCensus
{
    // Scales and grades have up to this many steps, and are often learned as classes.
    private const int MaxGrades = 10;

    // Numbers with fewer distinct values are probably codes.
    private const int MinQuantities = 5;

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

    /// <summary>Whether the labels are so many numbers that they are probably quantities, for a regression.</summary>
    public bool LooksContinuous => Classes.Count > MaxGrades && AreMostlyNumbers;

    internal string RegressionAdvice =>
        Say($"The labels are {Classes.Count} different numbers, each of which would be a class of its own. ")
        + $"To predict them as a quantity, use {Parameter("PredictionTask.Regression")}.";

    // A column of numbers may have a few cells such as `unknown`, which a regression then names.
    private bool AreMostlyNumbers => 2 * Classes.Count(count => NumberConvention.IsNumber(count.Name)) > Classes.Count;

    /// <summary>Says that there are fewer subjects than folds, or returns null.</summary>
    internal static string? DescribeTooFew(int subjects, int folds)
    {
        if (subjects == 0 || subjects >= folds)
        {
            return null;
        }

        return Say($"it has {Counted(subjects, "subject")}, fewer than the {folds} folds. ")
            + $"Add subjects, or lower {Parameter("CrossValidationOptions.Folds")}.";
    }

    /// <summary>Returns every reason why the classes cannot be cross-validated in this many folds.</summary>
    internal IEnumerable<string> Validate(int folds)
    {
        if (Classes.Count < 2)
        {
            string cause = Classes.Count == 1 ? $"it has only one class, {Quoted(Classes[0].Name)}." : "no row has a label.";
            yield return $"{cause} Training needs at least two classes: check the label column.";
        }

        if (DescribeTooFew(Subjects, folds) is { } tooFew)
        {
            yield return tooFew;
        }

        string[] lone = [.. Classes.Where(count => count.Subjects < 2).Select(count => Quoted(count.Name))];
        if (Classes.Count > 1 && lone.Length > 0)
        {
            string cure =
                Classes.Count >= MinQuantities && AreMostlyNumbers
                    ? RegressionAdvice
                    : "Correct the label, blank it to leave those rows out, or choose a column with fewer values.";
            yield return $"only one subject has the label {Listed(lone, 6)}, "
                + $"and a class needs one to learn from and another to test on. {cure}";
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
