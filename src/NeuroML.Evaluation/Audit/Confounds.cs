using System.Globalization;
using MathNet.Numerics.Statistics;

namespace NeuroML.Evaluation;

/// <summary>Looks for anything other than the brain that predicts the label on its own.</summary>
/// <remarks>A subject counts once for each label. The chance of any false alarm is held to 5% by Bonferroni's correction.</remarks>
internal static class Confounds
{
    private const double Alarm = 0.05;
    private const double LeastAuc = 0.6;
    private const string Technical = "The model may have learned that in place of the brain.";

    /// <param name="cohort">The rows.</param>
    /// <param name="surveys">One for each.</param>
    /// <param name="used">The metadata that the pipeline reads.</param>
    public static IEnumerable<Finding> Find(Cohort cohort, RawSurvey[] surveys, IEnumerable<string> used)
    {
        int[][] units =
        [
            .. Enumerable
                .Range(0, cohort.Entries.Count)
                .Where(row => cohort.Entries[row].Label is not null)
                .GroupBy(row => (cohort.Entries[row].Subject, cohort.Entries[row].Label))
                .Select(own => own.ToArray()),
        ];
        HashSet<string> read = [.. used.Select(Table.Key)];
        Suspect?[] suspects =
        [
            Numbers(
                "The duration",
                row => cohort.Entries[row].Seconds,
                value => Say($"{value:0.#} s"),
                "Crop the recordings to one length, and see whether the score holds."
            ),
            Categories("The sample rate", row => Say($"{cohort.Entries[row].Source?.SampleRate}"), Technical),
            Numbers(
                "Mains noise",
                row => surveys[row].MainsNoise,
                value => Say($"{10 * value:0.0} dB"),
                $"{Technical} Low-pass below the mains, and see whether the score holds."
            ),
            Categories(
                "The channel set",
                row =>
                    cohort.Entries[row].Source is null ? "" : string.Join(' ', cohort.Entries[row].EegNames.Order(StringComparer.Ordinal)),
                Technical
            ),
            Numbers(
                "The recording date",
                row => cohort.Entries[row].Source?.StartTime?.Date.Ticks,
                null,
                "Equipment and habits drift, and the model may have learned that."
            ),
            .. cohort.MetadataColumns.SelectMany(Column),
        ];
        Suspect[] tested = [.. suspects.OfType<Suspect>()];
        return tested
            .Where(suspect => suspect.Association.P * tested.Length < Alarm && suspect.Association.Auc >= LeastAuc)
            .OrderByDescending(suspect => suspect.Association.Auc)
            .Select(suspect => new Finding(
                "confound",
                Say(
                    $"{suspect.Name} predicts the label on its own, with an AUC of {suspect.Association.Auc:0.00} for "
                        + $"{Quoted(suspect.Association.Class)} against the rest{suspect.Detail}. {suspect.Advice}"
                )
            ));

        IEnumerable<Suspect?> Column(string name)
        {
            string? Cell(int row) => cohort.Entries[row].Metadata.GetValueOrDefault(name);
            string[] cells = [.. units.SelectMany(own => own).Select(Cell).OfType<string>()];
            string advice = read.Contains(Table.Key(name))
                ? "The pipeline reads it, so the score may owe nothing to the EEG."
                : "The model does not read it. If it follows from the diagnosis, never make it a feature; "
                    + "if not, the model may have learned its traces in the EEG.";
            yield return 2 * cells.Count(cell => Number(cell) is not null) > cells.Length
                ? Numbers($"`{name}`", row => Number(Cell(row)), Date(cells[0]) is null ? value => Say($"{value:0.##}") : null, advice)
                : Categories($"`{name}`", row => Cell(row)?.ToUpperInvariant() ?? "", advice);
            yield return read.Contains(Table.Key(name))
                ? Categories($"Whether `{name}` is blank", row => Cell(row) is null ? "yes" : "no", advice)
                : null;
        }

        Suspect? Numbers(string name, Func<int, double?> value, Func<double, string>? spell, string advice)
        {
            (double Value, string Label)[] rows =
            [
                .. units
                    .Select(own => (own.Select(value).Average() ?? double.NaN, cohort.Entries[own[0]].Label!))
                    .Where(row => !double.IsNaN(row.Item1)),
            ];
            if (!Varies(rows))
            {
                return null;
            }

            Association found = Association.OfNumbers(rows);
            double Median(bool within) => rows.Where(row => row.Label == found.Class == within).Select(row => row.Value).Median();
            return new Suspect(
                name,
                found,
                spell is null ? "" : $" (a median of {spell(Median(true))} against {spell(Median(false))})",
                advice
            );
        }

        // A column that gives nearly everyone a value of their own is a name.
        Suspect? Categories(string name, Func<int, string> value, string advice) =>
            units
                .Select(own => (own.CountBy(value).MaxBy(count => count.Value).Key, cohort.Entries[own[0]].Label!))
                .Where(row => row.Key.Length > 0)
                .ToArray()
                is var rows
            && Varies(rows)
            && 2 * rows.DistinctBy(row => row.Key).Count() <= rows.Length
                ? new Suspect(name, Association.OfCategories(rows), "", advice)
                : null;
    }

    private static bool Varies<T>((T Value, string Label)[] rows) =>
        rows.DistinctBy(row => row.Value).Count() > 1 && rows.DistinctBy(row => row.Label).Count() > 1;

    private static double? Number(string? cell) =>
        double.TryParse(cell?.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value)
            ? value
            : Date(cell);

    private static double? Date(string? cell) =>
        cell?.Length >= 10
        && DateTime.TryParseExact(
            cell[..10],
            ["yyyy-MM-dd", "yyyy/MM/dd", "dd.MM.yyyy"],
            CultureInfo.InvariantCulture,
            default,
            out DateTime date
        )
            ? date.Ticks
            : null;

    private sealed record Suspect(string Name, Association Association, string Detail, string Advice);
}
