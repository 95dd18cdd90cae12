namespace NeuroML.Evaluation;

/// <summary>
/// Every score of some answers, as the mean of the repeats. "No answer" counts as wrong, and a row that could not be scored has equal odds.
/// </summary>
public sealed class Scores
{
    private const int CurveResamples = 1000;

    private readonly Estimate[] _all;
    private readonly Lazy<Estimate[]> _curves;

    internal Scores(IReadOnlyList<string> classes, HeldOutPrediction[][] repeats, double widening, int seed)
    {
        ScoredRows[] scored = Array.ConvertAll(repeats, rows => new ScoredRows(classes, rows));
        SubjectBootstrap bootstrap = new([.. repeats[0].Select(row => (row.Subject, row.Label))], widening, seed);
        int[] subjects = [.. classes.Select(name => repeats[0].Where(row => row.Label == name).DistinctBy(row => row.Subject).Count())];
        int everyone = repeats[0].DistinctBy(row => row.Subject).Count();
        _all = bootstrap.Estimates(weights => Mean(Array.ConvertAll(scored, rows => rows.Measure(weights))), SubjectBootstrap.Resamples);
        _curves = new(() =>
            [
                .. bootstrap
                    .Estimates(weights => Mean(Array.ConvertAll(scored, rows => rows.Curves(weights))), CurveResamples)
                    .Select(point => point with { High = Math.Min(1, point.High) }),
            ]
        );
        Array.ForEach([0, 1, 2, 3, 4], i => _all[i] = _all[i].AsShareOf(everyone));
        Classes =
        [
            .. classes.Select(
                (name, k) =>
                    new ClassScores(
                        name,
                        [
                            .. _all.Skip(ScoredRows.Overall + (ScoredRows.EachClass * k))
                                .Take(ScoredRows.EachClass)
                                .Select(
                                    (score, i) =>
                                        score.AsShareOf(
                                            i == 1
                                                ? Math.Max(
                                                    everyone - subjects[k],
                                                    subjects.Where((_, other) => other != k).DefaultIfEmpty().Max()
                                                )
                                                : subjects[k]
                                        )
                                ),
                        ],
                        curve =>
                            [
                                .. _curves
                                    .Value.Skip(((2 * k) + curve) * ScoredRows.CurvePoints)
                                    .Take(ScoredRows.CurvePoints)
                                    .Select((y, i) => new CurvePoint(i / (ScoredRows.CurvePoints - 1.0), y)),
                            ]
                    )
            ),
        ];
    }

    /// <summary>The share of right answers.</summary>
    public Estimate Accuracy => _all[0];

    /// <summary>The mean of the classes' sensitivities. Chance is one over the number of classes.</summary>
    public Estimate BalancedAccuracy => _all[1];

    /// <summary>The mean of the classes' harmonic means of sensitivity and precision.</summary>
    public Estimate MacroF1 => _all[2];

    /// <summary>The mean area under each class's ROC curve against the rest. Chance is 0.5.</summary>
    public Estimate Auc => _all[3];

    /// <summary>The mean area under each class's precision-recall curve.</summary>
    public Estimate AveragePrecision => _all[4];

    /// <summary>The mean of −ln of the true class's probability, which counts as at least 1e-7.</summary>
    public Estimate LogLoss => _all[5];

    /// <summary>The mean squared error of the probabilities, summed over the classes, and halved if there are two.</summary>
    public Estimate Brier => _all[6];

    /// <summary>The mean gap between the highest probability and how often it is right, in 15 equal bins. Few rows inflate it.</summary>
    public Estimate CalibrationError => _all[7];

    /// <summary>In the order of the probabilities.</summary>
    public IReadOnlyList<ClassScores> Classes { get; }

    /// <summary>How often the most probable class is right, against its mean probability, for each of those bins that has a row.</summary>
    public IReadOnlyList<CurvePoint> Reliability =>
        [
            .. _curves
                .Value[^(2 * ScoredRows.Bins)..]
                .Zip(_curves.Value[^ScoredRows.Bins..], (x, y) => new CurvePoint(x.Value, y))
                .Where(point => !double.IsNaN(point.X)),
        ];

    /// <summary>Each overall score under its key in metrics.json.</summary>
    internal IEnumerable<(string Key, Estimate Score)> Named =>
        ((string[])["accuracy", "balanced_accuracy", "macro_f1", "auc", "average_precision", "log_loss", "brier", "calibration_error"]).Zip(
            _all
        );

    private static double[] Mean(double[][] repeats)
    {
        double[] means = new double[repeats[0].Length];
        for (int i = 0; i < means.Length; i++)
        {
            int count = 0;
            foreach (double[] repeat in repeats)
            {
                (means[i], count) = double.IsNaN(repeat[i]) ? (means[i], count) : (means[i] + repeat[i], count + 1);
            }

            means[i] /= count;
        }

        return means;
    }
}
