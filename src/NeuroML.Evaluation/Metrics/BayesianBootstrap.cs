namespace NeuroML.Evaluation;

/// <summary>Gives whole subjects random weights (Rubin 1981), and adds one <see cref="PseudoSubject"/> to each class.</summary>
/// <remarks>
/// A plain bootstrap knows only the outcomes that it has seen: if both members of a rare class are missed, every resample misses them. The
/// pseudo-subject stands for the next person, and is right or wrong by the toss of a coin. For a share of independent subjects, the
/// percentiles are then the mid-p binomial limits. Each class keeps its total weight, so the scores hold for classes as common as these.
/// </remarks>
internal sealed class BayesianBootstrap
{
    private readonly int[] _labels;
    private readonly int[] _classRows;
    private readonly double[] _rowsOfPseudoSubject;
    private readonly int _seed;

    public BayesianBootstrap(IReadOnlyList<string> classes, IReadOnlyList<HeldOutPrediction> rows, int seed)
    {
        Dictionary<string, int> classIndices = classes.Index().ToDictionary(name => name.Item, name => name.Index);
        Dictionary<string, int> subjectIndices = rows.Select(row => row.Subject)
            .Distinct()
            .Order(StringComparer.Ordinal)
            .Index()
            .ToDictionary(name => name.Item, name => name.Index);
        _seed = seed;
        _labels = [.. rows.Select(row => classIndices[row.Label])];
        Subjects = [.. rows.Select(row => subjectIndices[row.Subject])];
        SubjectCount = subjectIndices.Count;
        _classRows = [.. classes.Select((_, k) => _labels.Count(label => label == k))];

        // A pseudo-subject has as many rows as the subject of an average row.
        _rowsOfPseudoSubject = new double[classes.Count];
        foreach (((int label, _), int count) in _labels.Zip(Subjects).CountBy(row => row))
        {
            _rowsOfPseudoSubject[label] += (double)count * count / _classRows[label];
        }
    }

    /// <summary>For each row, its subject's number.</summary>
    public int[] Subjects { get; }

    public int SubjectCount { get; }

    /// <summary>The values of some statistics in each resample, as resamples × statistics.</summary>
    /// <param name="resamples">How many to draw.</param>
    /// <param name="statistics">It is called from several threads.</param>
    public double[][] Run(int resamples, Func<Resample, double[]> statistics) =>
        Compute.Current.Map(resamples, index => statistics(Draw(new SplitMix(SplitMix.Derive(~_seed, index)))));

    private static double Exponential(SplitMix random) => -Math.Log(1 - random.NextDouble());

    private Resample Draw(SplitMix random)
    {
        int classes = _classRows.Length;
        double[] subjectWeights = new double[SubjectCount];
        for (int subject = 0; subject < subjectWeights.Length; subject++)
        {
            subjectWeights[subject] = Exponential(random);
        }

        double[] pseudoWeights = Array.ConvertAll(_rowsOfPseudoSubject, rows => rows * Exponential(random));
        double[] totals = [.. pseudoWeights];
        for (int row = 0; row < _labels.Length; row++)
        {
            totals[_labels[row]] += subjectWeights[Subjects[row]];
        }

        double[] scales = new double[classes];
        PseudoSubject[] pseudoSubjects = new PseudoSubject[classes];
        for (int k = 0; k < classes; k++)
        {
            scales[k] = _classRows[k] == 0 ? 0 : _classRows[k] / totals[k];
            int rival = (k + 1 + random.Next(classes - 1)) % classes;
            pseudoSubjects[k] = new PseudoSubject(scales[k] * pseudoWeights[k], IsRight: random.Next(2) == 0, rival);
        }

        double[] weights = new double[_labels.Length];
        for (int row = 0; row < weights.Length; row++)
        {
            weights[row] = scales[_labels[row]] * subjectWeights[Subjects[row]];
        }

        return new Resample(weights, pseudoSubjects);
    }
}
