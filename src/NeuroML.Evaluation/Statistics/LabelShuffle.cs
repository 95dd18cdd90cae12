namespace NeuroML.Evaluation;

/// <summary>Shuffles labels as chance could have dealt them.</summary>
internal static class LabelShuffle
{
    /// <summary>
    /// Subjects with one label exchange it whole. A subject with several keeps them, and they change places among that subject's rows.
    /// </summary>
    public static string[] Of(IReadOnlyList<(string Subject, string Label)> rows, int seed)
    {
        SplitMix random = new(seed);
        string[] labels = [.. rows.Select(row => row.Label)];
        ILookup<bool, int[]> people = Enumerable
            .Range(0, rows.Count)
            .Where(row => labels[row].Length > 0)
            .GroupBy(row => rows[row].Subject)
            .Select(own => own.ToArray())
            .ToLookup(own => own.All(row => labels[row] == labels[own[0]]));
        foreach (int[][] units in people[false].Select(own => own.Select(row => new[] { row }).ToArray()).Prepend([.. people[true]]))
        {
            foreach ((int[] unit, int[] donor) in units.Zip(units.OrderBy(_ => random.NextDouble())))
            {
                Array.ForEach(unit, row => labels[row] = rows[donor[0]].Label);
            }
        }

        return labels;
    }
}
