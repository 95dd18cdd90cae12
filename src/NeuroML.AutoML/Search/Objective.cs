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
            SearchMetric.Brier => Balanced(counts, row =>
                _classes.Select((_, k) => Math.Pow(Probability(scores[row], k) - (k == _labels[row] ? 1 : 0), 2)).Sum()
            ),
            _ => Balanced(counts, row => Surprise(scores[row], row)),
        };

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
                .Select(own => own.Average(row => Surprise(tempered[row.Index], row.Index) - Surprise(rival[row.Index], row.Index))),
        ];
        return gaps.Average() > 2 * MathNet.Numerics.Statistics.Statistics.StandardDeviation(gaps) / Math.Sqrt(gaps.Length);
    }

    private (MeanCorrection Correction, double Loss) BestAt(double rebalance, float[][] scores) =>
        Enumerable
            .Range(-8, 25)
            .Select(step => new MeanCorrection(Math.Round(Math.Pow(2, step / 4.0), 2), rebalance))
            .Select(option =>
                (option, Loss: Balanced(null, row => Surprise(scores[row] is [] ? [] : option.Apply(scores[row], _sizes), row)))
            )
            .MinBy(tried => tried.Loss);

    private double Probability(float[] scores, int label) => scores.Length == 0 ? 1.0 / _classes.Length : scores[label];

    private double Surprise(float[] scores, int row) => -Math.Log(Math.Max(LeastProbability, Probability(scores, _labels[row])));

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
