namespace NeuroML.Recordings;

/// <summary>Reads the example weights of a cohort's rows, and logs those that are invalid.</summary>
internal sealed class RowWeights
{
    private readonly Dictionary<ListedRow, double> _weights = new(ReferenceEqualityComparer.Instance);

    /// <param name="column">The column of the weights. Without one, every row weighs 1.</param>
    /// <param name="rows">The rows that the cohort keeps.</param>
    /// <param name="log">The log that takes the problems.</param>
    public RowWeights(string? column, ListedRow[] rows, CohortLog log)
    {
        if (column is null)
        {
            return;
        }

        NumberConvention numbers = new(rows.Select(row => row.Values.GetValueOrDefault(column, "")), separator: null);
        foreach (ListedRow row in rows)
        {
            string cell = row.Values.GetValueOrDefault(column, "");
            if (TryParse(cell, numbers, out double weight))
            {
                _weights[row] = weight;
                continue;
            }

            string found = cell.Length == 0 ? "empty" : Quoted(cell);
            log.Problems.Add(
                $"{row.Place ?? row.File}: its weight in `{column}` is {found}. Give a number of at least 0, such as 1 or 0.25."
            );
        }

        if (rows.Length > 0 && rows.All(row => Of(row) == 0))
        {
            log.Problems.Add($"Every weight in `{column}` is 0, which leaves nothing to train on. Give some rows a weight above 0.");
        }
    }

    /// <summary>Refuses different weights among the rows that become one entry.</summary>
    public static void RequireSame(string entry, IEnumerable<double> weights, CohortLog log)
    {
        if (weights.Distinct().Count() > 1)
        {
            log.Problems.Add($"{entry}: its rows count as one recording, and their weights differ. Give them all the same weight.");
        }
    }

    public double Of(ListedRow row) => _weights.GetValueOrDefault(row, 1);

    private static bool TryParse(string cell, NumberConvention numbers, out double weight)
    {
        try
        {
            weight = numbers.Parse(cell);
            return weight >= 0 && float.IsFinite((float)weight);
        }
        catch (FormatException)
        {
            weight = 0;
            return false;
        }
    }
}
