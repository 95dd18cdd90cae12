namespace NeuroML.Evaluation;

/// <summary>One answer for each row, sorted once so that its scores are quick to compute under any weights of the rows.</summary>
internal sealed class ScoredRows
{
    private readonly int[] _labels;
    private readonly bool[] _right;
    private readonly (int Row, float Score)[][] _rankings;

    public ScoredRows(string[] classes, IReadOnlyList<HeldOutPrediction> rows)
    {
        _labels = [.. rows.Select(row => Array.IndexOf(classes, row.Label))];
        _right = [.. rows.Select(row => row.Predicted == row.Label)];
        _rankings = [.. classes.Select((_, k) => rows
            .Select((row, i) => (Row: i, Score: row.Predicted is null ? 1f / classes.Length : row.Probabilities[k]))
            .OrderBy(row => row.Score).ToArray())];
    }

    public double BalancedAccuracy(ReadOnlySpan<int> weights)
    {
        int[] all = new int[_rankings.Length], right = new int[_rankings.Length];
        for (int row = 0; row < _labels.Length; row++)
        {
            all[_labels[row]] += weights[row];
            right[_labels[row]] += _right[row] ? weights[row] : 0;
        }

        return right.Zip(all, (hits, total) => (double)hits / total).Average();
    }

    public double Auc(ReadOnlySpan<int> weights)
    {
        double sum = 0;
        for (int k = 0; k < _rankings.Length; k++)
        {
            sum += Auc(k, weights);
        }

        return sum / _rankings.Length;
    }

    // The share of pairs, one row of the class and one of the rest, that are ranked rightly. A tie counts half.
    private double Auc(int label, ReadOnlySpan<int> weights)
    {
        (int Row, float Score)[] ranking = _rankings[label];
        double wins = 0, positives = 0, negatives = 0;
        for (int i = 0; i < ranking.Length;)
        {
            int own = 0, others = 0;
            for (float score = ranking[i].Score; i < ranking.Length && ranking[i].Score == score; i++)
            {
                int row = ranking[i].Row;
                (_labels[row] == label ? ref own : ref others) += weights[row];
            }

            wins += own * (negatives + (others / 2.0));
            (positives, negatives) = (positives + own, negatives + others);
        }

        return wins / (positives * negatives);
    }
}
