namespace NeuroML;

/// <summary>Deals subjects, whole, into folds that have about the same share of each class.</summary>
internal static class SubjectFolds
{
    /// <summary>Each row's fold. It depends on the subjects, their labels and the seed, and not on the order of the rows.</summary>
    /// <remarks>
    /// Subjects go in random order, the largest first, each to the fold that has the least of its classes so far, and on a tie the
    /// fewest rows. With at least as many subjects as folds, no fold is empty.
    /// </remarks>
    public static int[] Assign(IReadOnlyList<string> subjects, IReadOnlyList<int> labels, int folds, int seed)
    {
        Dictionary<int, int> totals = labels.CountBy(label => label).ToDictionary();
        IGrouping<string, int>[] people =
        [
            .. Enumerable.Range(0, subjects.Count).GroupBy(row => subjects[row]).OrderBy(rows => rows.Key, StringComparer.Ordinal),
        ];
        SplitMix random = new(seed);
        for (int i = people.Length - 1; i > 0; i--)
        {
            int other = random.Next(i + 1);
            (people[i], people[other]) = (people[other], people[i]);
        }

        int[,] held = new int[folds, totals.Keys.Max() + 1];
        int[] sizes = new int[folds];
        int[] assigned = new int[subjects.Count];
        foreach (IGrouping<string, int> rows in people.OrderByDescending(rows => rows.Count()))
        {
            KeyValuePair<int, int>[] own = [.. rows.CountBy(row => labels[row]).OrderBy(count => count.Key)];
            int fold = Enumerable
                .Range(0, folds)
                .MinBy(f => (own.Sum(count => count.Value * (double)held[f, count.Key] / totals[count.Key] / totals[count.Key]), sizes[f]));
            foreach (int row in rows)
            {
                assigned[row] = fold;
                held[fold, labels[row]]++;
                sizes[fold]++;
            }
        }

        return assigned;
    }
}
