using MathNet.Numerics.Statistics;

namespace NeuroML.Evaluation;

/// <summary>
/// Every score of some answers, as the mean of the repeats. "No answer" counts as wrong, and a row that could not be scored has equal odds.
/// </summary>
public sealed class Scores
{
    internal const int Resamples = 10_000;

    private const int CurveResamples = 1000;

    private readonly Estimate[] _overall;
    private readonly Lazy<Estimate[]> _curves;

    /// <param name="classes">In the order of the probabilities.</param>
    /// <param name="repeats">Each has the same rows in the same order.</param>
    /// <param name="fullWidening">As in <see cref="TrainingVariance.Widening"/>.</param>
    /// <param name="seed">Decides the resamples.</param>
    /// <param name="resamples">How many are drawn.</param>
    internal Scores(IReadOnlyList<string> classes, HeldOutPrediction[][] repeats, double fullWidening, int seed, int resamples = Resamples)
    {
        HeldOutPrediction[] rows = repeats[0];
        ScoredRows[] scored = Array.ConvertAll(repeats, repeat => new ScoredRows(classes, repeat));
        BayesianBootstrap bootstrap = new(classes, rows, seed);
        double[] Measure(Resample resample) => Mean(Array.ConvertAll(scored, repeat => repeat.MeasureResample(resample)));
        double[] Curves(Resample resample) => Mean(Array.ConvertAll(scored, repeat => repeat.Curves(resample)));

        double[] values = Measure(Resample.Original(rows.Length));
        double[][] resampled = bootstrap.Run(resamples, Measure);
        double aucError = resampled.Select(scores => scores[(int)Metric.Auc]).StandardDeviation();
        double errorsAboveChance = (values[(int)Metric.Auc] - 0.5) / aucError;
        double lossWidening = TrainingVariance.Widening(fullWidening, errorsAboveChance, isLoss: true);
        Widening = TrainingVariance.Widening(fullWidening, errorsAboveChance);

        // Each class's pseudo-subject pulls a mean over the classes toward one half. With many classes that would leave the truth behind,
        // so only the pull of two is kept. What is dropped comes back as variance, of which a small class's resamples have too little.
        int[] classSizes = [.. rows.DistinctBy(row => (row.Subject, row.Label)).CountBy(row => row.Label).Select(size => size.Value)];
        double keptShift = Math.Min(1, 2.0 / classSizes.Length);
        double manyClasses = Math.Sqrt(1 + ((1 - keptShift) * classSizes.Average(size => 1.0 / size)));
        Estimate Interval(double value, int i)
        {
            IEnumerable<double> drawn = resampled.Select(scores => scores[i]);
            if (i >= ScoredRows.Overall)
            {
                return Estimate.FromResamples(value, drawn, Widening, keptShift: 1);
            }

            double widening = (Metric)i is Metric.LogLoss or Metric.Brier ? lossWidening : Widening;
            return Estimate.FromResamples(value, drawn, manyClasses * widening, keptShift);
        }

        Estimate[] all = [.. values.Select(Interval)];
        foreach (int i in classes.Select((_, k) => ScoredRows.AveragePrecisionOf(k)).Append((int)Metric.AveragePrecision))
        {
            all[i] = all[i].AsAveragePrecision(bootstrap.SubjectCount, resampled.Average(scores => scores[i]));
        }

        _overall = all[..ScoredRows.Overall];
        for (int share = 0; share < (int)Metric.LogLoss; share++)
        {
            _overall[share] = _overall[share].AsShareOf(bootstrap.SubjectCount);
        }

        _overall[(int)Metric.Brier] = Brier with { High = Math.Min(Brier.High, classes.Count == 2 ? 1 : 2) };
        _overall[(int)Metric.CalibrationError] = new Estimate(
            CalibrationError.Value,
            CalibrationLimit.Lower(scored, bootstrap, Widening, seed),
            Math.Min(1, CalibrationError.High)
        );
        _curves = new(() =>
        {
            double[][] curves = bootstrap.Run(CurveResamples, Curves);
            return
            [
                .. Curves(Resample.Original(rows.Length))
                    .Select((value, i) => Estimate.FromResamples(value, curves.Select(curve => curve[i]), Widening, keptShift: 1))
                    .Select(point => point with { High = Math.Min(1, point.High) }),
            ];
        });
        Classes = [.. all[ScoredRows.Overall..].Chunk(ScoredRows.EachClass).Select((scores, k) => OfClass(classes[k], k, scores, rows))];
    }

    /// <summary>The share of right answers.</summary>
    public Estimate Accuracy => _overall[(int)Metric.Accuracy];

    /// <summary>The mean of the classes' sensitivities. Chance is one over the number of classes.</summary>
    public Estimate BalancedAccuracy => _overall[(int)Metric.BalancedAccuracy];

    /// <summary>The mean of the classes' harmonic means of sensitivity and precision.</summary>
    public Estimate MacroF1 => _overall[(int)Metric.MacroF1];

    /// <summary>The mean area under each class's ROC curve against the rest. Chance is 0.5.</summary>
    public Estimate Auc => _overall[(int)Metric.Auc];

    /// <summary>The mean area under each class's precision-recall curve.</summary>
    public Estimate AveragePrecision => _overall[(int)Metric.AveragePrecision];

    /// <summary>The mean of −ln of the true class's probability, which counts as at least 1e-7.</summary>
    public Estimate LogLoss => _overall[(int)Metric.LogLoss];

    /// <summary>The mean squared error of the probabilities, summed over the classes, and halved if there are two.</summary>
    public Estimate Brier => _overall[(int)Metric.Brier];

    /// <summary>The mean gap between the highest probability and how often it is right, in 15 equal bins. Few rows inflate it.</summary>
    public Estimate CalibrationError => _overall[(int)Metric.CalibrationError];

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

    /// <summary>The factor by which the intervals were stretched, for the variance of training.</summary>
    internal double Widening { get; }

    /// <summary>Each overall score under its key in metrics.json.</summary>
    internal IEnumerable<(string Key, Estimate Score)> Named =>
        ((string[])["accuracy", "balanced_accuracy", "macro_f1", "auc", "average_precision", "log_loss", "brier", "calibration_error"]).Zip(
            _overall
        );

    private static double[] Mean(double[][] repeats)
    {
        double[] means = new double[repeats[0].Length];
        for (int i = 0; i < means.Length; i++)
        {
            int count = 0;
            foreach (double[] repeat in repeats)
            {
                if (!double.IsNaN(repeat[i]))
                {
                    means[i] += repeat[i];
                    count++;
                }
            }

            means[i] /= count;
        }

        return means;
    }

    private ClassScores OfClass(string name, int index, Estimate[] scores, HeldOutPrediction[] rows)
    {
        int Subjects(Func<HeldOutPrediction, bool> counts) => rows.Where(counts).DistinctBy(row => row.Subject).Count();
        int members = Subjects(row => row.Label == name);
        int others = Subjects(row => row.Label != name);
        int answered = Subjects(row => row.Predicted == name);

        // These are the subjects behind the sensitivity, the specificity, the precision, the AUC and the average precision.
        int[] subjects = [members, others, answered, Math.Min(members, others), members];
        return new ClassScores(
            name,
            [.. scores.Zip(subjects, (score, count) => score.AsShareOf(count))],
            curve =>
                [
                    .. _curves
                        .Value.Skip(((2 * index) + curve) * ScoredRows.CurvePoints)
                        .Take(ScoredRows.CurvePoints)
                        .Select((y, i) => new CurvePoint(i / (ScoredRows.CurvePoints - 1.0), y)),
                ]
        );
    }
}
