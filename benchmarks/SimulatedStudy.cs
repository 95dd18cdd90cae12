using MathNet.Numerics.Distributions;
using NeuroML.Evaluation;

namespace NeuroML.Benchmarks;

/// <summary>
/// Two classes of subjects with Gaussian features, and a linear discriminant for them, whose true scores are known exactly.
/// </summary>
internal sealed class SimulatedStudy
{
    public const int Folds = 5;

    public static readonly string[] Classes = ["common", "rare"];

    /// <summary>The sizes of the rare class and of the common one.</summary>
    public static readonly (int Rare, int Common)[] Sizes = [(2, 98), (5, 95), (5, 5), (20, 20), (20, 80), (100, 100)];

    private const int Features = 8;
    private const int Quantiles = 200;

    // As a penalty would, this many imagined subjects without an effect shrink the weights of a small class's model.
    private const double PriorSubjects = 10;

    // This share of a recording's variance belongs to its subject.
    private const double SubjectShare = 0.7;

    private static readonly double[] NormalQuantiles =
    [
        .. Enumerable.Range(0, Quantiles).Select(i => Normal.InvCDF(0, 1, (i + 0.5) / Quantiles)),
    ];

    private readonly SplitMix _random;
    private readonly (int Rare, int Common) _size;
    private readonly double _effect;
    private readonly Row[] _rows;

    /// <param name="size">The subjects in each class.</param>
    /// <param name="effect">How far the rare class lies from the other in the first feature, in standard deviations.</param>
    /// <param name="seed">Decides the subjects and the folds.</param>
    /// <param name="recordings">How many each subject has.</param>
    public SimulatedStudy((int Rare, int Common) size, double effect, int seed, int recordings = 1)
    {
        (_random, _size, _effect) = (new SplitMix(seed), size, effect);
        _rows = [.. Enumerable.Range(0, size.Rare + size.Common).SelectMany(subject => Subject(subject, recordings))];
    }

    /// <summary>Nadeau and Bengio's factor for these folds.</summary>
    public static double Widening => Math.Sqrt(1 + (Folds / (Folds - 1.0)));

    public Discriminant FitAll() => Fit(_rows);

    public HeldOutPrediction[] Test(Discriminant model) => [.. _rows.Select((row, i) => Predict(model.Margin(row.Values), row, i, 0, 0))];

    /// <summary>Studies of one size that are given the same seed have the same folds.</summary>
    public HeldOutPrediction[][] CrossValidate(int repeats, int seed)
    {
        SplitMix random = new(~seed);
        return [.. Enumerable.Range(0, repeats).Select(Repeat)];

        HeldOutPrediction[] Repeat(int repeat)
        {
            int[] folds = [.. Enumerable.Range(0, _size.Rare + _size.Common).Select(subject => subject % Folds)];
            random.Shuffle(folds.AsSpan(0, _size.Rare));
            random.Shuffle(folds.AsSpan(_size.Rare));
            Discriminant FitWithout(int fold) => Fit([.. _rows.Where(row => folds[row.Subject] != fold)]);
            Discriminant[] models = [.. Enumerable.Range(0, Folds).Select(FitWithout)];
            int[] rowFolds = Array.ConvertAll(_rows, row => folds[row.Subject]);
            return [.. _rows.Select((row, i) => Predict(models[rowFolds[i]].Margin(row.Values), row, i, repeat, rowFolds[i]))];
        }
    }

    /// <summary>A model's scores on the whole population. Its margin is normal within each class.</summary>
    public double[] TrueScores(Discriminant model)
    {
        double spread = Math.Sqrt(model.Weights.Sum(weight => weight * weight));
        HeldOutPrediction[] population =
        [
            .. Enumerable.Range(0, Classes.Length).SelectMany(label =>
                NormalQuantiles.Select(z =>
                    Predict(model.Bias + (label * _effect * model.Weights[0]) + (z * spread), new Row(0, label, []), 0, 0, 0)
                )
            ),
        ];
        int[] counts = [.. Enumerable.Repeat(_size.Common, Quantiles), .. Enumerable.Repeat(_size.Rare, Quantiles)];
        return new ScoredRows(Classes, population).Measure(counts);
    }

    private static HeldOutPrediction Predict(double margin, Row row, int index, int repeat, int fold)
    {
        float rare = (float)(1 / (1 + Math.Exp(-margin)));
        string answer = Classes[margin > 0 ? 1 : 0];
        return new HeldOutPrediction(repeat, fold, index, $"s{row.Subject}", Classes[row.Label], answer, [1 - rare, rare]);
    }

    private static Discriminant Fit(Row[] rows)
    {
        Row[] common = Array.FindAll(rows, row => row.Label == 0);
        Row[] rare = Array.FindAll(rows, row => row.Label == 1);
        double[] weights = new double[Features];
        double bias = 0;
        for (int f = 0; f < Features; f++)
        {
            double commonMean = common.Average(row => row.Values[f]);
            double rareMean = rare.Average(row => row.Values[f]);
            weights[f] = (rareMean - commonMean) * rare.Length / (rare.Length + PriorSubjects);
            bias -= weights[f] * (rareMean + commonMean) / 2;
        }

        return new Discriminant(weights, bias);
    }

    private Row[] Subject(int subject, int recordings)
    {
        int label = subject < _size.Rare ? 1 : 0;
        double[] own = [.. Enumerable.Range(0, Features).Select(_ => Math.Sqrt(SubjectShare) * _random.Normal())];
        own[0] += label * _effect;
        double[] Recording() => Array.ConvertAll(own, value => value + (Math.Sqrt(1 - SubjectShare) * _random.Normal()));
        return [.. Enumerable.Range(0, recordings).Select(_ => new Row(subject, label, Recording()))];
    }

    public sealed record Discriminant(double[] Weights, double Bias)
    {
        public double Margin(double[] values) => Bias + System.Numerics.Tensors.TensorPrimitives.Dot<double>(Weights, values);
    }

    private sealed record Row(int Subject, int Label, double[] Values);
}
