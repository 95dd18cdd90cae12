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
    private const int NoAnswer = -1;

    // Real subjects spread over a ranking, while a pseudo-subject stands at its very end. So it counts for less there.
    private const double PseudoShareInRanking = 0.5;

    private readonly int[] _labels;
    private readonly int[] _answers;
    private readonly Losses[] _losses;
    private readonly Lazy<(Losses Right, Losses Wrong)> _pseudoLosses;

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
        _answers = [.. rows.Select(row => row.Predicted is null ? NoAnswer : indices[row.Predicted])];
        _rankings =
        [
            .. classes.Select((_, k) => scores.Select((own, i) => (Row: i, Score: own[k])).OrderByDescending(row => row.Score).ToArray()),
        ];
        _losses = [.. scores.Zip(_labels, Losses.Of)];
        _pseudoLosses = new(() => PseudoLosses(scores));
        Confidences = [.. scores.Zip(_labels, (own, label) => new Confidence(own.Max(), Array.IndexOf(own, own.Max()) == label))];
    }

    public Confidence[] Confidences { get; }

    /// <summary>Where a class's average precision stands among the scores. It is the last of that class's.</summary>
    public static int AveragePrecisionOf(int label) => Overall + (EachClass * (label + 1)) - 1;

    /// <summary>As <see cref="MeasureResample"/>, with each row counted some times.</summary>
    public double[] Measure(int[] counts) => MeasureResample(new Resample(Array.ConvertAll(counts, count => (double)count), []));

    /// <summary>
    /// In the order of <see cref="Metric"/>, and then for each class in the order of <see cref="ClassScores"/>' properties.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] MeasureResample(Resample resample)
    {
        int classes = _rankings.Length;
        Span<ClassCounts> counts = stackalloc ClassCounts[classes];
        Span<double> gaps = stackalloc double[Bins];
        double total = 0;
        double logLoss = 0;
        double brier = 0;
        for (int row = 0; row < _labels.Length; row++)
        {
            double weight = resample.Weights[row];
            total += weight;
            logLoss += weight * _losses[row].Log;
            brier += weight * _losses[row].Brier;
            gaps[Confidences[row].Bin] += weight * Confidences[row].Gap;
            Count(counts, _labels[row], _answers[row], weight);
        }

        double calibrationError = 0;
        foreach (double gap in gaps)
        {
            calibrationError += Math.Abs(gap) / total;
        }

        for (int k = 0; k < resample.PseudoSubjects.Length; k++)
        {
            PseudoSubject pseudo = resample.PseudoSubjects[k];
            Losses losses = pseudo.IsRight ? _pseudoLosses.Value.Right : _pseudoLosses.Value.Wrong;
            total += pseudo.Weight;
            logLoss += pseudo.Weight * losses.Log;
            brier += pseudo.Weight * losses.Brier;
            Count(counts, k, pseudo.IsRight ? k : pseudo.Rival, pseudo.Weight);
        }

        double[] scores = new double[Overall + (EachClass * classes)];
        int present = 0;
        for (int k = 0; k < classes; k++)
        {
            ClassCounts count = counts[k];
            double sensitivity = count.Right / count.Members;
            double specificity = 1 - (count.FalseAlarms / (total - count.Members));
            double answers = count.Right + count.FalseAlarms;
            (double auc, double averagePrecision) = Areas(k, resample, null);
            ReadOnlySpan<double> ofClass = [sensitivity, specificity, answers > 0 ? count.Right / answers : 0, auc, averagePrecision];
            ofClass.CopyTo(scores.AsSpan(Overall + (EachClass * k)));
            if (count.Members > 0)
            {
                present++;
                scores[(int)Metric.Accuracy] += count.Right;
                scores[(int)Metric.BalancedAccuracy] += sensitivity;
                scores[(int)Metric.MacroF1] += 2 * count.Right / (count.Members + answers);
                scores[(int)Metric.Auc] += auc;
                scores[(int)Metric.AveragePrecision] += averagePrecision;
            }
        }

        scores[(int)Metric.Accuracy] /= total;
        scores[(int)Metric.BalancedAccuracy] /= present;
        scores[(int)Metric.MacroF1] /= present;
        scores[(int)Metric.Auc] /= present;
        scores[(int)Metric.AveragePrecision] /= present;
        scores[(int)Metric.LogLoss] = logLoss / total;
        scores[(int)Metric.Brier] = brier / total;
        scores[(int)Metric.CalibrationError] = calibrationError;
        return scores;
    }

    /// <summary>
    /// For each class its sensitivity at even steps of false alarms, and its precision at even steps of sensitivity. Then each bin's
    /// confidence, and its accuracy.
    /// </summary>
    public double[] Curves(Resample resample)
    {
        List<double> values = [];
        for (int k = 0; k < _rankings.Length; k++)
        {
            List<(double Hits, double Alarms)> steps = [(0, 0)];
            Areas(k, resample, steps);
            (double positives, double negatives) = steps[^1];
            for (int i = 0, at = 0; i < CurvePoints; i++)
            {
                double alarms = Math.Min(negatives, negatives * i / (CurvePoints - 1));
                at = steps.FindIndex(at, step => step.Alarms > alarms) is > 0 and var beyond ? beyond - 1 : steps.Count - 1;
                var (from, to) = (steps[at], steps[Math.Min(at + 1, steps.Count - 1)]);
                values.Add(
                    (from == to ? from.Hits : double.Lerp(from.Hits, to.Hits, (alarms - from.Alarms) / (to.Alarms - from.Alarms)))
                        / positives
                );
            }

            for (int i = 0, at = 0; i < CurvePoints; i++)
            {
                double hits = Math.Min(positives, positives * i / (CurvePoints - 1));
                at = Math.Max(0, steps.FindIndex(at, step => step.Hits > 0 && step.Hits >= hits));
                values.Add(steps[at].Hits / (steps[at].Hits + steps[at].Alarms));
            }
        }

        double[] weights = new double[Bins];
        double[] confidences = new double[Bins];
        double[] right = new double[Bins];
        foreach ((Confidence row, double weight) in Confidences.Zip(resample.Weights))
        {
            weights[row.Bin] += weight;
            confidences[row.Bin] += weight * row.Probability;
            right[row.Bin] += row.IsRight ? weight : 0;
        }

        // Each bin's band stands alone, so one pseudo-subject can serve them all.
        PseudoSubject pseudo = resample.PseudoSubjects.FirstOrDefault(subject => subject.Weight > 0);
        double pseudoRight = pseudo.IsRight ? pseudo.Weight : 0;
        return
        [
            .. values,
            .. confidences.Select((sum, bin) => sum / weights[bin]),
            .. right.Select((sum, bin) => weights[bin] > 0 ? (sum + pseudoRight) / (weights[bin] + pseudo.Weight) : double.NaN),
        ];
    }

    private static void Count(Span<ClassCounts> counts, int label, int answer, double weight)
    {
        counts[label].Members += weight;
        if (answer == label)
        {
            counts[label].Right += weight;
        }
        else if (answer != NoAnswer)
        {
            counts[answer].FalseAlarms += weight;
        }
    }

    // The right one does as well as the best row, or as an average row would with its best label. The wrong one is the opposite.
    private (Losses Right, Losses Wrong) PseudoLosses(float[][] scores)
    {
        Losses[] WithAverageRow(Func<float[], float> pick)
        {
            Losses[] relabelled = Array.ConvertAll(scores, own => Losses.Of(own, Array.IndexOf(own, pick(own))));
            return [.. _losses, new Losses(relabelled.Average(row => row.Log), relabelled.Average(row => row.Brier))];
        }

        Losses[] good = WithAverageRow(Enumerable.Max);
        Losses[] bad = WithAverageRow(Enumerable.Min);
        return (
            new Losses(good.Min(row => row.Log), good.Min(row => row.Brier)),
            new Losses(bad.Max(row => row.Log), bad.Max(row => row.Brier))
        );
    }

    // The AUC is the share of pairs, one row of the class and one of the rest, that are ranked rightly. A tie counts half.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Auc, double AveragePrecision) Areas(int label, Resample resample, List<(double, double)>? steps)
    {
        (int Row, float Score)[] ranking = _rankings[label];
        Sweep sweep = new() { Steps = steps };
        AddPseudoSubjects(ref sweep, label, resample.PseudoSubjects, atTop: true);
        for (int i = 0; i < ranking.Length;)
        {
            double members = 0;
            double others = 0;
            for (float score = ranking[i].Score; i < ranking.Length && ranking[i].Score == score; i++)
            {
                int row = ranking[i].Row;
                double weight = resample.Weights[row];
                bool isMember = _labels[row] == label;
                members += isMember ? weight : 0;
                others += isMember ? 0 : weight;
            }

            sweep.Add(members, others);
        }

        AddPseudoSubjects(ref sweep, label, resample.PseudoSubjects, atTop: false);
        return (sweep.Wins / (sweep.Hits * sweep.Alarms), sweep.Precisions / sweep.Hits);
    }

    private static void AddPseudoSubjects(ref Sweep sweep, int label, PseudoSubject[] subjects, bool atTop)
    {
        double members = 0;
        double others = 0;
        for (int k = 0; k < subjects.Length; k++)
        {
            members += k == label && subjects[k].IsRight == atTop ? subjects[k].Weight : 0;
            others += k != label && subjects[k].Rival == label && subjects[k].IsRight != atTop ? subjects[k].Weight : 0;
        }

        if (members + others > 0)
        {
            sweep.Add(PseudoShareInRanking * members, PseudoShareInRanking * others);
        }
    }

    private readonly record struct Losses(double Log, double Brier)
    {
        public static Losses Of(float[] probabilities, int label) =>
            new(
                -Math.Log(Math.Max(probabilities[label], LeastProbability)),
                probabilities.Select((p, k) => Math.Pow(p - (k == label ? 1.0 : 0), 2)).Sum() / (probabilities.Length == 2 ? 2 : 1)
            );
    }

    private struct ClassCounts
    {
        public double Members;
        public double Right;
        public double FalseAlarms;
    }

    /// <summary>The sums of a threshold that moves down one class's ranking.</summary>
    private struct Sweep
    {
        public List<(double, double)>? Steps;
        public double Hits;
        public double Alarms;
        public double Wins;
        public double Precisions;

        /// <summary>Passes rows that tie.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(double members, double others)
        {
            Wins += others * (Hits + (members / 2));
            Hits += members;
            Alarms += others;
            Precisions += members == 0 ? 0 : members * Hits / (Hits + Alarms);
            Steps?.Add((Hits, Alarms));
        }
    }
}
