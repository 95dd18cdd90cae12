using System.Runtime.CompilerServices;

namespace NeuroML.Evaluation;

/// <summary>One answer for each row, sorted once so that its scores are quick to compute under any weights of the rows.</summary>
/// <remarks>
/// "No answer" is wrong, and a row without probabilities has equal odds. A score that needs an absent class is NaN, and left out of the
/// means.
/// </remarks>
internal sealed class ScoredRows
{
    public const int Bins = 15;
    public const int CurvePoints = 101;
    public const int Overall = 8;
    public const int EachClass = 5;

    private const double LeastProbability = 1e-7;

    private readonly int[] _labels;
    private readonly int[] _answers;
    private readonly (double LogLoss, double Brier, double Confidence, int Bin, bool TopIsRight)[] _rows;

    // For each class, from the highest probability down.
    private readonly (int Row, float Score)[][] _rankings;

    public ScoredRows(IReadOnlyList<string> classes, IReadOnlyList<HeldOutPrediction> rows)
    {
        Dictionary<string, int> indices = classes.Index().ToDictionary(name => name.Item, name => name.Index);
        float[][] scores =
        [
            .. rows.Select(row => row.Probabilities.Count > 0 ? row.Probabilities.ToArray() : [.. classes.Select(_ => 1f / classes.Count)]),
        ];
        _labels = [.. rows.Select(row => indices[row.Label])];
        _answers = [.. rows.Select(row => row.Predicted is null ? -1 : indices[row.Predicted])];
        _rankings =
        [
            .. classes.Select((_, k) => scores.Select((own, i) => (Row: i, Score: own[k])).OrderByDescending(row => row.Score).ToArray()),
        ];
        _rows =
        [
            .. scores.Zip(_labels, (own, label) =>
                (
                    -Math.Log(Math.Max(own[label], LeastProbability)),
                    own.Select((p, k) => Math.Pow(p - (k == label ? 1.0 : 0), 2)).Sum() / (own.Length == 2 ? 2 : 1),
                    (double)own.Max(),
                    Math.Clamp((int)Math.Ceiling(own.Max() * (double)Bins) - 1, 0, Bins - 1),
                    Array.IndexOf(own, own.Max()) == label
                )
            ),
        ];
    }

    /// <summary>
    /// In the order of <see cref="Scores"/>' properties, and then for each class in the order of <see cref="ClassScores"/>'.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Measure(int[] weights)
    {
        int classes = _rankings.Length;
        Span<double> own = stackalloc double[classes];
        Span<double> answered = stackalloc double[classes];
        Span<double> right = stackalloc double[classes];
        Span<double> gaps = stackalloc double[Bins];
        double[] scores = new double[Overall + (EachClass * classes)];
        double total = 0;
        double present = 0;
        for (int row = 0; row < _labels.Length; row++)
        {
            int weight = weights[row];
            int label = _labels[row];
            int answer = _answers[row];
            (total, scores[5], scores[6]) = (
                total + weight,
                scores[5] + (weight * _rows[row].LogLoss),
                scores[6] + (weight * _rows[row].Brier)
            );
            own[label] += weight;
            right[label] += answer == label ? weight : 0;
            answered[Math.Max(answer, 0)] += answer < 0 ? 0 : weight;
            gaps[_rows[row].Bin] += weight * (_rows[row].Confidence - (_rows[row].TopIsRight ? 1 : 0));
        }

        for (int k = 0; k < classes; k++)
        {
            (double auc, double averagePrecision) = Areas(k, weights, null);
            ReadOnlySpan<double> each =
            [
                right[k] / own[k],
                1 - ((answered[k] - right[k]) / (total - own[k])),
                right[k] / Math.Max(1, answered[k]),
                auc,
                averagePrecision,
            ];
            each.CopyTo(scores.AsSpan(Overall + (EachClass * k)));
            if (own[k] > 0)
            {
                (present, scores[0], scores[1]) = (present + 1, scores[0] + right[k], scores[1] + each[0]);
                (scores[2], scores[3], scores[4]) = (
                    scores[2] + (2 * right[k] / (own[k] + answered[k])),
                    scores[3] + auc,
                    scores[4] + averagePrecision
                );
            }
        }

        foreach (double gap in gaps)
        {
            scores[7] += Math.Abs(gap);
        }

        for (int i = 0; i < Overall; i++)
        {
            scores[i] /= i is >= 1 and <= 4 ? present : total;
        }

        return scores;
    }

    /// <summary>
    /// For each class its sensitivity at even steps of false alarms, and its precision at even steps of sensitivity. Then each bin's
    /// confidence, and its accuracy.
    /// </summary>
    public double[] Curves(int[] weights)
    {
        List<double> values = [];
        for (int k = 0; k < _rankings.Length; k++)
        {
            List<(double Hits, double Alarms)> steps = [(0, 0)];
            Areas(k, weights, steps);
            (double positives, double negatives) = steps[^1];
            for (int i = 0, at = 0; i < CurvePoints; i++)
            {
                double alarms = negatives * i / (CurvePoints - 1);
                at = steps.FindIndex(at, step => step.Alarms > alarms) is > 0 and var beyond ? beyond - 1 : steps.Count - 1;
                var (from, to) = (steps[at], steps[Math.Min(at + 1, steps.Count - 1)]);
                values.Add(
                    (from == to ? from.Hits : double.Lerp(from.Hits, to.Hits, (alarms - from.Alarms) / (to.Alarms - from.Alarms)))
                        / positives
                );
            }

            for (int i = 0, at = 0; i < CurvePoints; i++)
            {
                at = Math.Max(0, steps.FindIndex(at, step => step.Hits > 0 && step.Hits >= positives * i / (CurvePoints - 1)));
                values.Add(steps[at].Hits / (steps[at].Hits + steps[at].Alarms));
            }
        }

        double[] counts = new double[Bins];
        double[] sums = new double[2 * Bins];
        foreach ((var row, int weight) in _rows.Zip(weights))
        {
            counts[row.Bin] += weight;
            sums[row.Bin] += weight * row.Confidence;
            sums[Bins + row.Bin] += row.TopIsRight ? weight : 0;
        }

        return [.. values, .. sums.Select((sum, i) => sum / counts[i % Bins])];
    }

    // The AUC is the share of pairs, one row of the class and one of the rest, that are ranked rightly. A tie counts half.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Auc, double AveragePrecision) Areas(int label, int[] weights, List<(double, double)>? steps)
    {
        (int Row, float Score)[] ranking = _rankings[label];
        double wins = 0;
        double precisions = 0;
        double hits = 0;
        double alarms = 0;
        for (int i = 0; i < ranking.Length;)
        {
            int own = 0;
            int others = 0;
            for (float score = ranking[i].Score; i < ranking.Length && ranking[i].Score == score; i++)
            {
                int row = ranking[i].Row;
                (_labels[row] == label ? ref own : ref others) += weights[row];
            }

            wins += others * (hits + (own / 2.0));
            (hits, alarms) = (hits + own, alarms + others);
            precisions += own == 0 ? 0 : own * hits / (hits + alarms);
            steps?.Add((hits, alarms));
        }

        return (wins / (hits * alarms), precisions / hits);
    }
}
