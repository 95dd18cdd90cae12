namespace NeuroML.AutoML;

/// <summary>What a search minimises over some rows. Every class weighs the same, and a row without probabilities has equal odds.</summary>
internal sealed class Objective
{
    private const double LeastProbability = 1e-3;

    private readonly LabelledRow[] _rows;
    private readonly string[] _classes;
    private readonly SearchMetric _metric;
    private readonly int[] _labels;
    private readonly int[] _once;
    private readonly int[] _sizes;

    public Objective(LabelledRow[] rows, string[] classes, SearchMetric metric)
    {
        (_rows, _classes, _metric) = (rows, classes, metric);
        _labels = Array.ConvertAll(rows, row => Array.IndexOf(classes, row.Label));
        _once = Array.ConvertAll(rows, _ => 1);
        _sizes = Array.ConvertAll(classes, name => rows.Count(row => row.Label == name));
    }

    public static float[][] Tempered(float[][] scores, double temperature) =>
        Array.ConvertAll(scores, row => row.Length == 0 ? row : new Calibrator(temperature, []).Apply(row));

    /// <param name="scores">For each row.</param>
    /// <param name="counts">How often each row counts; null for once.</param>
    public double Loss(float[][] scores, int[]? counts = null) =>
        _metric switch
        {
            SearchMetric.Auc => 1 - Measure(scores, counts)[3],
            SearchMetric.Brier => Balanced(counts, row => SquaredError(scores[row], row)),
            _ => Balanced(counts, row => LogLoss(scores[row], row)),
        };

    /// <summary>How much lower the loss is with some scores than with a rival's, on the same subjects.</summary>
    public Gain GainOver(float[][] rival, float[][] scores)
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
            errors[_rows[row].Subject] = errors.GetValueOrDefault(_rows[row].Subject) + error;
        }

        // Every pair in an AUC has two members, and each moves it by the pair's whole weight (DeLong et al. 1988).
        double members = _metric == SearchMetric.Auc ? 2 : 1;
        return new Gain(classMeans.Sum() / present, members * Math.Sqrt(errors.Values.Sum(error => error * error)));
    }

    /// <summary>As <see cref="ScoredRows.Measure"/>.</summary>
    public double[] Measure(float[][] scores, int[]? counts = null) =>
        new ScoredRows(
            _classes,
            [
                .. _rows.Zip(scores, (row, own) =>
                    new HeldOutPrediction(
                        0,
                        0,
                        0,
                        row.Subject,
                        row.Label,
                        own.Length == 0 ? null : _classes[Array.IndexOf(own, own.Max())],
                        own
                    )
                ),
            ]
        ).Measure(counts ?? _once);

    /// <summary>From 0.25 to 16, with the least log-loss.</summary>
    public double Temperature(float[][] scores) => BestAt(0, scores).Correction.Temperature;

    /// <summary>The least log-loss: each power with its best temperature, rising from 0 for as long as that helps.</summary>
    public MeanCorrection Correction(float[][] scores)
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

    /// <summary>Whether some subjects' log-loss is higher than a rival's by over two standard errors.</summary>
    public bool IsHopeless(float[][] scores, float[][] rival)
    {
        float[][] tempered = Tempered(scores, Temperature(scores));
        double[] gaps =
        [
            .. _rows
                .Index()
                .GroupBy(row => row.Item.Subject)
                .Select(own => own.Average(row => LogLoss(tempered[row.Index], row.Index) - LogLoss(rival[row.Index], row.Index))),
        ];
        return gaps.Average() > 2 * MathNet.Numerics.Statistics.Statistics.StandardDeviation(gaps) / Math.Sqrt(gaps.Length);
    }

    private (MeanCorrection Correction, double Loss) BestAt(double rebalance, float[][] scores) =>
        Enumerable
            .Range(-8, 25)
            .Select(step => new MeanCorrection(Math.Round(Math.Pow(2, step / 4.0), 2), rebalance))
            .Select(option =>
                (option, Loss: Balanced(null, row => LogLoss(scores[row] is [] ? [] : option.Apply(scores[row], _sizes), row)))
            )
            .MinBy(tried => tried.Loss);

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
        double[] shares = new double[_rows.Length];
        for (int k = 0; k < _classes.Length; k++)
        {
            int othersAbove = 0;
            int others = Math.Max(1, _rows.Length - _sizes[k]);
            ILookup<double, int> byScore = Enumerable.Range(0, _rows.Length).ToLookup(row => Probability(scores[row], k));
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

        return sums.Zip(totals).Where(own => own.Second > 0).Average(own => own.First / own.Second);
    }
}
