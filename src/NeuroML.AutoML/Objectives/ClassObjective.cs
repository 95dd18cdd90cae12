namespace NeuroML.AutoML;

/// <summary>A loss of probabilities in which every class weighs the same. A row without probabilities has equal odds.</summary>
internal sealed class ClassObjective : Objective
{
    // One sure mistake would otherwise outweigh all the other rows.
    private const double LeastProbability = 1e-3;

    // These run from 0.25 to 16, with four steps to each doubling.
    private static readonly double[] Temperatures = [.. Enumerable.Range(-8, 25).Select(step => Math.Round(Math.Pow(2, step / 4.0), 2))];

    private readonly string[] _classes;
    private readonly SearchMetric _metric;
    private readonly int[] _labels;
    private readonly int[] _once;
    private readonly int[] _sizes;

    public ClassObjective(LabelledRow[] rows, string[] classes, SearchMetric metric)
        : base(rows)
    {
        _classes = classes;
        _metric = metric;
        _labels = Array.ConvertAll(rows, row => Array.IndexOf(classes, row.Label));
        _once = Array.ConvertAll(rows, _ => 1);
        _sizes = Array.ConvertAll(classes, name => rows.Count(row => row.Label == name));
    }

    /// <summary>The rarest class decides how well the standard error is known.</summary>
    public override double DegreesOfFreedom
    {
        get
        {
            int fewestSubjects = Rows.GroupBy(row => row.Label).Min(members => members.DistinctBy(row => row.Subject).Count());
            return Math.Max(1, 2 * (fewestSubjects - 1));
        }
    }

    public static float[][] Tempered(float[][] scores, double temperature) =>
        Array.ConvertAll(scores, row => row.Length == 0 ? row : new Calibrator(temperature, []).Apply(row));

    public override double Loss(float[][] scores, int[]? counts = null) =>
        _metric switch
        {
            SearchMetric.Auc => 1 - Measure(scores, counts)[(int)Metric.Auc],
            SearchMetric.Brier => Balanced(counts, row => SquaredError(scores[row], row)),
            _ => Balanced(counts, row => LogLoss(scores[row], row)),
        };

    public override Gain GainOver(float[][] rival, float[][] scores)
    {
        double[] differences = [.. RowLosses(rival).Zip(RowLosses(scores), (before, after) => before - after)];
        double[] classMeans = new double[_classes.Length];
        foreach ((int row, int label) in _labels.Index())
        {
            classMeans[label] += differences[row] / _sizes[label];
        }

        // A subject's rows are not independent, so their parts of the error are added before they are squared.
        int present = _sizes.Count(size => size > 0);
        Dictionary<string, double> errors = [];
        foreach ((int row, int label) in _labels.Index())
        {
            double error = (differences[row] - classMeans[label]) / (present * Math.Sqrt(_sizes[label] * Math.Max(1.0, _sizes[label] - 1)));
            errors[Rows[row].Subject] = errors.GetValueOrDefault(Rows[row].Subject) + error;
        }

        // Every pair in an AUC has two members, and each moves it by the pair's whole weight (DeLong et al. 1988).
        double members = _metric == SearchMetric.Auc ? 2 : 1;
        return new Gain(classMeans.Sum() / present, members * Math.Sqrt(errors.Values.Sum(error => error * error)));
    }

    public override float[] Combine(float[][] votes, double[] weights) => EnsembleStage.Combine(votes, weights);

    public override (float[][] Scores, double Temperature) Calibrate(float[][] scores)
    {
        double temperature = Temperature(scores);
        return (Tempered(scores, temperature), temperature);
    }

    public override Trial Describe(Trial trial, float[][] scores)
    {
        double[] metrics = Measure(scores);
        return trial with { BalancedAccuracy = metrics[(int)Metric.BalancedAccuracy], Auc = metrics[(int)Metric.Auc] };
    }

    /// <summary>Returns the temperature with the least log-loss.</summary>
    public double Temperature(float[][] scores) => BestAt(0, scores).Correction.Temperature;

    /// <summary>Tries each power of the rebalancing with its best temperature, rising from 0 for as long as that helps.</summary>
    public override MeanCorrection Correction(float[][] scores)
    {
        (MeanCorrection Correction, double Loss) best = BestAt(0, scores);
        for (int tenths = 1; tenths <= 10 * MeanCorrection.MostRebalance; tenths++)
        {
            (MeanCorrection Correction, double Loss) next = BestAt(tenths / 10.0, scores);
            if (next.Loss >= best.Loss)
            {
                break;
            }

            best = next;
        }

        return best.Correction;
    }

    protected override double SmoothLoss(float[] scores, int row) => LogLoss(scores, row);

    private double[] Measure(float[][] scores, int[]? counts = null)
    {
        HeldOutPrediction Predict(LabelledRow row, float[] probabilities)
        {
            string? answer = probabilities.Length == 0 ? null : _classes[Array.IndexOf(probabilities, probabilities.Max())];
            return new HeldOutPrediction(Repeat: 0, Fold: 0, row.Index, row.Subject, row.Label, answer, probabilities);
        }

        return new ScoredRows(_classes, [.. Rows.Zip(scores, Predict)]).Measure(counts ?? _once);
    }

    private (MeanCorrection Correction, double Loss) BestAt(double rebalance, float[][] scores)
    {
        double LossWith(MeanCorrection correction) =>
            Balanced(counts: null, row => LogLoss(scores[row] is [] ? [] : correction.Apply(scores[row], _sizes), row));
        return Temperatures
            .Select(temperature => new MeanCorrection(temperature, rebalance))
            .Select(correction => (correction, Loss: LossWith(correction)))
            .MinBy(tried => tried.Loss);
    }

    private double Probability(float[] scores, int label) => scores.Length == 0 ? 1.0 / _classes.Length : scores[label];

    private double LogLoss(float[] scores, int row) => -Math.Log(Math.Max(LeastProbability, Probability(scores, _labels[row])));

    private double SquaredError(float[] scores, int row) =>
        _classes.Select((_, k) => Math.Pow(Probability(scores, k) - (k == _labels[row] ? 1 : 0), 2)).Sum();

    private double[] RowLosses(float[][] scores) =>
        _metric switch
        {
            SearchMetric.Auc => MisorderedShares(scores),
            SearchMetric.Brier => [.. scores.Select(SquaredError)],
            _ => [.. scores.Select(LogLoss)],
        };

    // For each row, this is the share of the other classes' rows that outrank it in its own class. Ties count half.
    private double[] MisorderedShares(float[][] scores)
    {
        double[] shares = new double[Rows.Length];
        for (int k = 0; k < _classes.Length; k++)
        {
            int othersAbove = 0;
            int others = Math.Max(1, Rows.Length - _sizes[k]);
            ILookup<double, int> byScore = Enumerable.Range(0, Rows.Length).ToLookup(row => Probability(scores[row], k));
            foreach (IGrouping<double, int> tied in byScore.OrderByDescending(group => group.Key))
            {
                int othersTied = tied.Count(row => _labels[row] != k);
                foreach (int row in tied.Where(row => _labels[row] == k))
                {
                    shares[row] = (othersAbove + (othersTied / 2.0)) / others;
                }

                othersAbove += othersTied;
            }
        }

        return shares;
    }

    private double Balanced(int[]? counts, Func<int, double> loss)
    {
        double[] sums = new double[_classes.Length];
        double[] totals = new double[_classes.Length];
        foreach ((int row, int count) in (counts ?? _once).Index())
        {
            sums[_labels[row]] += count == 0 ? 0 : count * loss(row);
            totals[_labels[row]] += count;
        }

        return Enumerable.Range(0, sums.Length).Where(k => totals[k] > 0).Average(k => sums[k] / totals[k]);
    }
}
