namespace NeuroML.Evaluation;

/// <summary>Resamples whole subjects.</summary>
/// <remarks>Subjects are drawn among those with the same set of labels, so that no resample lacks a class.</remarks>
/// <param name="rows">Whose each row is, and its class.</param>
internal sealed class SubjectBootstrap(IReadOnlyList<(string Subject, string Label)> rows)
{
    private readonly int[][][] _strata =
    [
        .. Enumerable
            .Range(0, rows.Count)
            .GroupBy(row => rows[row].Subject)
            .OrderBy(own => own.Key, StringComparer.Ordinal)
            .GroupBy(own => string.Join('\0', own.Select(row => rows[row].Label).Distinct().Order(StringComparer.Ordinal)))
            .Select(stratum => stratum.Select(own => own.ToArray()).ToArray()),
    ];

    /// <summary>How often each row is in one resample.</summary>
    public int[] Draw(SplitMix random)
    {
        int[] weights = new int[rows.Count];
        foreach (int[][] subjects in _strata)
        {
            for (int draw = 0; draw < subjects.Length; draw++)
            {
                foreach (int row in subjects[random.Next(subjects.Length)])
                {
                    weights[row]++;
                }
            }
        }

        return weights;
    }
}
