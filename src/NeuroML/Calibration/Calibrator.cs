namespace NeuroML;

/// <summary>A correction of probabilities: a temperature, and then each class's curve through some knots, if it has any.</summary>
internal sealed record Calibrator(double Temperature, (float[] X, float[] Y)[] Curves)
{
    // No class is ever ruled out: one wrong certainty would make the log-loss infinite.
    private const double Least = 1e-3;

    // These floors keep the logarithm of a probability of 0 finite.
    private const double LeastScaledScore = 1e-6;
    private const double LeastProbabilityInLoss = 1e-30;

    public static Calibrator Fit(CalibrationMethod method, IReadOnlyList<float[]> scores, IReadOnlyList<int> labels) =>
        method switch
        {
            CalibrationMethod.Temperature => new(FitTemperature(scores, labels), []),
            CalibrationMethod.Isotonic => new(
                1,
                [.. scores[0].Select((_, k) => Isotonic(scores.Zip(labels, (row, label) => (row[k], label == k ? 1.0 : 0))))]
            ),
            _ => new(1, []),
        };

    public static Calibrator Read(BinaryReader reader) =>
        new(
            reader.ReadDouble(),
            [.. Enumerable.Range(0, reader.ReadCount(8)).Select(_ => (reader.ReadArray<float>(), reader.ReadArray<float>()))]
        );

    /// <summary>
    /// Returns the rising curve nearest to some points, by pooling adjacent violators. It is level between the ends of each pool.
    /// </summary>
    public static (float[] X, float[] Y) Isotonic(IEnumerable<(float X, double Y)> points)
    {
        Stack<(float From, float To, double Sum, int Count)> pools = [];
        foreach (IGrouping<float, double> tied in points.GroupBy(point => point.X, point => point.Y).OrderBy(tied => tied.Key))
        {
            (float From, float To, double Sum, int Count) pool = (tied.Key, tied.Key, tied.Sum(), tied.Count());
            while (pools.TryPeek(out var last) && last.Sum / last.Count >= pool.Sum / pool.Count)
            {
                pool = (pools.Pop().From, pool.To, last.Sum + pool.Sum, last.Count + pool.Count);
            }

            pools.Push(pool);
        }

        (float X, float Y)[] knots =
        [
            .. pools.Reverse().SelectMany(pool => new[] { pool.From, pool.To }.Distinct().Select(x => (x, (float)(pool.Sum / pool.Count)))),
        ];
        return ([.. knots.Select(knot => knot.X)], [.. knots.Select(knot => knot.Y)]);
    }

    public static double Along((float[] X, float[] Y) curve, float x) =>
        Array.BinarySearch(curve.X, x) switch
        {
            >= 0 and var at => curve.Y[at],
            var next when ~next == 0 || ~next == curve.X.Length => curve.Y[Math.Max(0, ~next - 1)],
            var next => double.Lerp(curve.Y[~next - 1], curve.Y[~next], (x - curve.X[~next - 1]) / (curve.X[~next] - curve.X[~next - 1])),
        };

    public float[] Apply(float[] scores)
    {
        if (Curves.Length > 0)
        {
            return ScoreColumns.Normalised([.. scores.Select((score, k) => Least + Along(Curves[k], score))]);
        }

        if (Temperature == 1)
        {
            return scores;
        }

        return ScoreColumns.Softmax(Array.ConvertAll(scores, score => Math.Log(Math.Max(score, LeastScaledScore)) / Temperature));
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Temperature);
        writer.Write(Curves.Length);
        Array.ForEach([.. Curves.SelectMany(curve => new[] { curve.X, curve.Y })], values => writer.WriteArray<float>(values));
    }

    // The temperature is sought from 0.1 to 100. As in Platt's scaling, the targets stop short of certainty, or a few easy rows would
    // drive it to 0.
    private static double FitTemperature(IReadOnlyList<float[]> scores, IReadOnlyList<int> labels)
    {
        double doubt = 1.0 / (labels.Count + 2);
        return Enumerable
            .Range(-50, 151)
            .Select(step => Math.Pow(10, step / 50.0))
            .MinBy(temperature => scores.Zip(labels).Sum(row => LogLoss(new Calibrator(temperature, []).Apply(row.First), row.Second)));

        double LogLoss(float[] probabilities, int label)
        {
            double TargetOf(int k) => k == label ? 1 - doubt : doubt / (probabilities.Length - 1);
            return probabilities.Select((probability, k) => -TargetOf(k) * Math.Log(Math.Max(probability, LeastProbabilityInLoss))).Sum();
        }
    }
}
