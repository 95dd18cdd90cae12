namespace NeuroML.Evaluation;

/// <summary>Shuffles labels as chance could have assigned them.</summary>
internal static class LabelShuffle
{
    /// <summary>
    /// Subjects with one label exchange it whole. A subject with several keeps them, and they change places within that subject. Rows that
    /// share a subject and a label always move together, since spans of one session are alike with or without an effect.
    /// </summary>
    public static string[] Of(IReadOnlyList<(string Subject, string Label)> rows, int seed)
    {
        SplitMix random = new(seed);
        string[] labels = [.. rows.Select(row => row.Label)];
        ILookup<bool, int[][]> subjects = Enumerable
            .Range(0, rows.Count)
            .Where(row => labels[row].Length > 0)
            .GroupBy(row => rows[row].Subject)
            .Select(subject => subject.GroupBy(row => rows[row].Label).Select(unit => unit.ToArray()).ToArray())
            .ToLookup(units => units.Length == 1);
        foreach (int[][] units in subjects[false].Prepend([.. subjects[true].Select(units => units[0])]))
        {
            foreach ((int[] unit, int[] donor) in units.Zip(units.OrderBy(_ => random.NextDouble())))
            {
                Array.ForEach(unit, row => labels[row] = rows[donor[0]].Label);
            }
        }

        return labels;
    }
}
