using MathNet.Numerics.Distributions;

namespace NeuroML.Evaluation;

/// <summary>The scores of some predicted values, as the mean of the repeats. Errors are in the units of the label.</summary>
/// <remarks>
/// The intervals come from the jackknife over subjects. Each is symmetric on a scale where its score is nearly normal: the logarithm for
/// errors and for 1 − R², and Fisher's z for the correlation.
/// </remarks>
public sealed class RegressionMetrics
{
    private readonly Sums[] _whole;
    private readonly Sums[][] _bySubject;

    /// <summary>Scores some rows.</summary>
    /// <param name="repeats">Each has the same rows.</param>
    /// <param name="fullWidening">Nadeau and Bengio's factor for the variance of training, or 1 for a frozen model.</param>
    internal RegressionMetrics(PredictedValue[][] repeats, double fullWidening)
    {
        // Sums of squares lose their precision far from zero, so the values are centred first.
        double centre = repeats[0].Average(row => row.Truth);
        ILookup<string, PredictedValue>[] subjects = Array.ConvertAll(repeats, rows => rows.ToLookup(row => row.Subject));
        _whole = Array.ConvertAll(repeats, rows => Sums.Of(rows, centre));
        _bySubject = [.. subjects[0].Select(subject => Array.ConvertAll(subjects, repeat => Sums.Of(repeat[subject.Key], centre)))];

        Jackknife correlation = Measure(sums => sums.Correlation, FisherZ);
        double errorsAboveChance = FisherZ(correlation.Value) / correlation.StandardError;
        Widening = TrainingVariance.Widening(fullWidening, errorsAboveChance, isLoss: true);
        Correlation = Interval(correlation, FisherZ, Math.Tanh);
        Mae = OfPositive(sums => sums.AbsoluteErrors / sums.Count);
        Rmse = OfPositive(sums => Math.Sqrt(sums.SquaredErrors / sums.Count));
        Estimate unexplained = OfPositive(sums => sums.SquaredErrors / sums.TruthVariation);
        R2 = new Estimate(1 - unexplained.Value, 1 - unexplained.High, 1 - unexplained.Low);
        ErrorRatio = OfPositive(sums => sums.SquaredErrors / sums.SquaredErrorsOfMean);
    }

    /// <summary>The mean absolute error.</summary>
    public Estimate Mae { get; }

    /// <summary>The root of the mean squared error.</summary>
    public Estimate Rmse { get; }

    /// <summary>The share of the true values' variance that is explained. It is below 0 if their own mean would do better.</summary>
    public Estimate R2 { get; }

    /// <summary>Pearson's correlation of the predicted and the true values. It is not defined if either never varies.</summary>
    public Estimate Correlation { get; }

    /// <summary>The mean squared error, divided by that of always predicting the training mean.</summary>
    internal Estimate ErrorRatio { get; }

    /// <summary>The factor by which the intervals were stretched, for the variance of training.</summary>
    internal double Widening { get; }

    /// <summary>Each score under its key in metrics.json.</summary>
    internal IEnumerable<(string Key, Estimate Score)> Named => [("mae", Mae), ("rmse", Rmse), ("r2", R2), ("correlation", Correlation)];

    /// <summary>Returns R² alone, without the work of an interval.</summary>
    internal static double R2Of(PredictedValue[] rows)
    {
        Sums sums = Sums.Of(rows, centre: rows.Average(row => row.Truth));
        return 1 - (sums.SquaredErrors / sums.TruthVariation);
    }

    private static double FisherZ(double correlation) => Math.Atanh(Math.Clamp(correlation, -1 + 1e-12, 1 - 1e-12));

    private static double Log(double value) => Math.Log(Math.Max(value, 1e-300));

    private Estimate OfPositive(Func<Sums, double> score) => Interval(Measure(score, Log), Log, Math.Exp);

    private Jackknife Measure(Func<Sums, double> score, Func<double, double> scale)
    {
        double ScoreWithout(Sums[] subject) => scale(_whole.Zip(subject, (all, left) => score(all - left)).Average());
        double[] leftOut = Array.ConvertAll(_bySubject, ScoreWithout);
        double mean = leftOut.Average();
        double variance = leftOut.Sum(value => (value - mean) * (value - mean)) * (leftOut.Length - 1) / leftOut.Length;
        return new Jackknife(_whole.Average(score), Math.Sqrt(variance));
    }

    private Estimate Interval(Jackknife score, Func<double, double> scale, Func<double, double> unscale)
    {
        if (_bySubject.Length < 2 || !double.IsFinite(score.StandardError))
        {
            return new Estimate(score.Value, double.NaN, double.NaN);
        }

        double reach = StudentT.InvCDF(0, 1, _bySubject.Length - 1, 1 - Estimate.Tail) * Widening * score.StandardError;
        double centre = scale(score.Value);
        return new Estimate(score.Value, Math.Min(score.Value, unscale(centre - reach)), Math.Max(score.Value, unscale(centre + reach)));
    }

    /// <summary>A score, with its standard error on the scale of its interval.</summary>
    private readonly record struct Jackknife(double Value, double StandardError);

    /// <summary>The sums over some rows from which every score follows. Leaving a subject out is then a subtraction.</summary>
    private readonly record struct Sums(
        double Count,
        double Truths,
        double Predictions,
        double SquaredTruths,
        double SquaredPredictions,
        double Products,
        double AbsoluteErrors,
        double SquaredErrors,
        double SquaredErrorsOfMean
    )
    {
        // A variation below this share of its sum of squares is only rounding.
        private const double Rounding = 1e-10;

        public double TruthVariation => Variation(SquaredTruths, Truths);

        public double Correlation =>
            (Products - (Truths * Predictions / Count)) / Math.Sqrt(TruthVariation * Variation(SquaredPredictions, Predictions));

        public static Sums operator -(Sums all, Sums part) =>
            new(
                all.Count - part.Count,
                all.Truths - part.Truths,
                all.Predictions - part.Predictions,
                all.SquaredTruths - part.SquaredTruths,
                all.SquaredPredictions - part.SquaredPredictions,
                all.Products - part.Products,
                all.AbsoluteErrors - part.AbsoluteErrors,
                Math.Max(0, all.SquaredErrors - part.SquaredErrors),
                all.SquaredErrorsOfMean - part.SquaredErrorsOfMean
            );

        public static Sums Of(IEnumerable<PredictedValue> rows, double centre) =>
            new(
                Count: rows.Count(),
                Truths: rows.Sum(row => row.Truth - centre),
                Predictions: rows.Sum(row => row.Value - centre),
                SquaredTruths: rows.Sum(row => Math.Pow(row.Truth - centre, 2)),
                SquaredPredictions: rows.Sum(row => Math.Pow(row.Value - centre, 2)),
                Products: rows.Sum(row => (row.Truth - centre) * (row.Value - centre)),
                AbsoluteErrors: rows.Sum(row => Math.Abs(row.Error)),
                SquaredErrors: rows.Sum(row => row.Error * row.Error),
                SquaredErrorsOfMean: rows.Sum(row => Math.Pow(row.TrainingMean - row.Truth, 2))
            );

        private double Variation(double squares, double sum)
        {
            double variation = squares - (sum * sum / Count);
            return variation > Rounding * squares ? variation : double.NaN;
        }
    }
}
