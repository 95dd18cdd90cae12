using System.Numerics;
using System.Runtime.CompilerServices;

namespace NeuroML;

/// <summary>
/// Grows trees whose splits minimise the squared error. A split's merit is the share of its node's variance that it explains.
/// </summary>
/// <remarks>
/// Each leaf holds its mean divided by the number of trees, so that the forest's prediction is the plain sum of its leaves.
/// </remarks>
/// <param name="data">The training rows.</param>
/// <param name="options">The forest's options.</param>
/// <param name="binned">The features' bins, to find each one's best threshold. Null draws a random threshold, as ExtraTrees does.</param>
internal sealed class RegressionTreeGrower(ForestData data, ForestOptions options, BinnedFeature[]? binned) : TreeGrower(data, options)
{
    private const int MaskBits = 64;

    private readonly float[] _targets = data.Targets!;
    private readonly int _trees = options.Trees;

    // For each of the current node's rows, this is its weight times its target's distance from the node's mean.
    private readonly double[] _deviations = new double[data.Labels.Length];
    private readonly float[] _values = new float[data.Labels.Length];

    // It is all zero between calls.
    private readonly Side[] _histogram = new Side[BinnedFeature.MaxBins];

    private double _weight;
    private double _mean;
    private double _squares;

    protected override bool EnterNode(int start, int end)
    {
        double sum = 0;
        bool isPure = true;
        _weight = 0;
        for (int i = start; i < end; i++)
        {
            _weight += Weights[i];
            sum += (double)Weights[i] * _targets[Rows[i]];
            isPure &= _targets[Rows[i]] == _targets[Rows[start]];
        }

        _mean = sum / _weight;
        _squares = 0;
        for (int i = start; i < end; i++)
        {
            double deviation = _targets[Rows[i]] - _mean;
            _deviations[i] = Weights[i] * deviation;
            _squares += _deviations[i] * deviation;
        }

        return isPure;
    }

    protected override Candidate TrySplit(int feature, int start, int end, SplitMix random) =>
        binned is null ? TryRandomThreshold(Data.Columns[feature], start, end, random) : TryBestThreshold(binned[feature], start, end);

    protected override int AddLeaf()
    {
        LeafValues.Add((float)(_mean / _trees));
        return LeafValues.Count - 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Candidate TryRandomThreshold(float[] column, int start, int end, SplitMix random)
    {
        int[] rows = Rows;
        float[] weights = Weights;
        float low = float.MaxValue;
        float high = float.MinValue;
        for (int i = start; i < end; i++)
        {
            float value = _values[i] = column[rows[i]];
            low = float.MinNative(low, value);
            high = float.MaxNative(high, value);
        }

        if (low == high)
        {
            return Candidate.Constant;
        }

        // Multiplying by 0 or 1 avoids a branch that would be mispredicted half the time.
        float threshold = RandomThreshold(low, high, random);
        Side left = default;
        for (int i = start; i < end; i++)
        {
            int goesLeft = _values[i] <= threshold ? 1 : 0;
            left = left.Plus(new Side(goesLeft, goesLeft * weights[i], goesLeft * _deviations[i]));
        }

        return new Candidate(Merit(left, end - start), threshold);
    }

    // Most nodes hold few rows, so a bit mask of the occupied bins keeps the cost in step with the rows and not with the bins.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Candidate TryBestThreshold(BinnedFeature feature, int start, int end)
    {
        Span<ulong> occupied = stackalloc ulong[BinnedFeature.MaxBins / MaskBits];
        for (int i = start; i < end; i++)
        {
            int bin = feature.Bins[Rows[i]];
            _histogram[bin] = _histogram[bin].Plus(new Side(1, Weights[i], _deviations[i]));
            occupied[bin / MaskBits] |= 1UL << bin;
        }

        Candidate best = Candidate.Constant;
        Side left = default;
        int previous = 0;
        for (int word = 0; word < occupied.Length; word++)
        {
            for (ulong bits = occupied[word]; bits != 0; bits &= bits - 1)
            {
                int bin = (word * MaskBits) + BitOperations.TrailingZeroCount(bits);
                float merit = left.Count == 0 ? best.Merit : Merit(left, end - start);
                if (merit > best.Merit)
                {
                    best = new Candidate(merit, feature.Between(previous, bin));
                }

                left = left.Plus(_histogram[bin]);
                _histogram[bin] = default;
                previous = bin;
            }
        }

        return best;
    }

    // The deviations of the two sides cancel, so those of the left side are enough.
    private float Merit(Side left, int nodeRows)
    {
        double rightWeight = _weight - left.Weight;
        if (Math.Min(left.Count, nodeRows - left.Count) < MinLeaf || rightWeight <= 0)
        {
            return Candidate.NotAllowed.Merit;
        }

        double explained = left.Deviation * left.Deviation * _weight / (left.Weight * rightWeight);
        return Math.Max((float)(explained / _squares), float.Epsilon);
    }

    /// <summary>The sums over some rows of a node.</summary>
    private readonly record struct Side(int Count, double Weight, double Deviation)
    {
        public Side Plus(Side other) => new(Count + other.Count, Weight + other.Weight, Deviation + other.Deviation);
    }
}
