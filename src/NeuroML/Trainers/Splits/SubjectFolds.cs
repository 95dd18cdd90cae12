namespace NeuroML;

/// <summary>Assigns whole subjects to folds that have about the same share of each class.</summary>
internal static class SubjectFolds
{
    /// <summary>A regression is stratified by quartiles, of which even a small fold can hold all four.</summary>
    public const int UsualStrata = 4;

    /// <summary>Returns each row's fold. It depends on the subjects, their labels and the seed, and not on the order of the rows.</summary>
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

        int[,] classSizes = new int[folds, totals.Keys.Max() + 1];
        int[] foldSizes = new int[folds];
        int[] assigned = new int[subjects.Count];
        foreach (IGrouping<string, int> rows in people.OrderByDescending(rows => rows.Count()))
        {
            KeyValuePair<int, int>[] counts = [.. rows.CountBy(row => labels[row]).OrderBy(count => count.Key)];
            int chosen = Enumerable.Range(0, folds).MinBy(fold => (Crowding(fold, counts), foldSizes[fold]));
            foreach (int row in rows)
            {
                assigned[row] = chosen;
                classSizes[chosen, labels[row]]++;
                foldSizes[chosen]++;
            }
        }

        return assigned;

        // This is how much of a subject's classes a fold holds already.
        double Crowding(int fold, KeyValuePair<int, int>[] counts) =>
            counts.Sum(count => count.Value * (double)classSizes[fold, count.Key] / totals[count.Key] / totals[count.Key]);
    }

    /// <summary>Returns the quantile of each of a regression's targets, from 0, to stratify by. Equal targets share a quantile.</summary>
    public static int[] Strata(IReadOnlyList<float> targets, int count = UsualStrata)
    {
        float[] sorted = [.. targets.Order()];
        Dictionary<float, int> quantiles = [];
        for (int rank = 0; rank < sorted.Length; rank++)
        {
            quantiles.TryAdd(sorted[rank], (int)((long)rank * count / sorted.Length));
        }

        return [.. targets.Select(target => quantiles[target])];
    }

    /// <summary>Returns a row's subject. A row that names none gets a name that no other row can have.</summary>
    public static string SubjectOrOwn(string subject, int row) => subject.Length > 0 ? subject : Say($"\0{row}");
}
