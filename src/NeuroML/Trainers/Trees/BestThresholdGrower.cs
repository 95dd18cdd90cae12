using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace NeuroML;

/// <summary>Splits classes as the random forest does: it finds the best threshold of each feature from a histogram.</summary>
/// <remarks>
/// Most nodes hold few rows, so a bit mask of the occupied bins keeps the cost in step with the rows and not with the bins.
/// </remarks>
internal sealed class BestThresholdGrower(ForestData data, RandomForestOptions options, BinnedFeature[] binned)
    : ClassTreeGrower(data, options)
{
    private const int Lanes = 4;
    private const int MaskBits = 64;

    // Each bin has a weight for each class in the node, padded to whole vectors. It is all zero between calls, as the counts are.
    private readonly float[] _histogram = new float[BinnedFeature.MaxBins * (data.ScoreCount + Lanes)];
    private readonly int[] _counts = new int[BinnedFeature.MaxBins];
    private readonly float[] _left = new float[data.ScoreCount + Lanes];
    private readonly float[] _total = new float[data.ScoreCount + Lanes];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override Candidate TrySplit(int feature, int start, int end, SplitMix random)
    {
        byte[] bins = binned[feature].Bins;
        int[] rows = Rows;
        float[] weights = Weights;
        float[] histogram = _histogram;
        int[] counts = _counts;
        int width = (RunCount + Lanes - 1) / Lanes * Lanes;
        int leftCount = 0;
        int previous = -1;
        int minLeaf = MinLeaf;
        Span<float> left = _left.AsSpan(0, width);
        Span<float> total = _total.AsSpan(0, width);
        Span<ulong> occupied = stackalloc ulong[BinnedFeature.MaxBins / MaskBits];
        left.Clear();
        total.Clear();
        float totalWeight = 0;
        for (int run = 0, i = start; run < RunCount; run++)
        {
            totalWeight += total[run] = Runs[run].Weight;
            for (int to = Runs[run].End; i < to; i++)
            {
                int bin = bins[rows[i]];
                histogram[(bin * width) + run] += weights[i];
                counts[bin]++;
                occupied[bin >> 6] |= 1UL << bin;
            }
        }

        (float Merit, int Below, int Above) best = (0, -1, -1);
        float merit = 0;
        int occupiedBins = 0;
        for (int word = 0; word < occupied.Length; word++)
        {
            for (ulong bits = occupied[word]; bits != 0; bits &= bits - 1, occupiedBins++)
            {
                // The merit at hand is that of a split after the previous bin.
                int bin = (word * MaskBits) + BitOperations.TrailingZeroCount(bits);
                if (merit > best.Merit && leftCount >= minLeaf && end - start - leftCount >= minLeaf)
                {
                    best = (merit, previous, bin);
                }

                Vector128<float> sums = default;
                Vector128<float> leftSquares = default;
                Vector128<float> rightSquares = default;
                for (int k = 0; k < width; k += Lanes)
                {
                    Span<float> cell = histogram.AsSpan((bin * width) + k, Lanes);
                    Vector128<float> inLeft = Vector128.Create<float>(left[k..]) + Vector128.Create<float>(cell);
                    Vector128<float> inRight = Vector128.Create<float>(total[k..]) - inLeft;
                    inLeft.CopyTo(left[k..]);
                    Vector128<float>.Zero.CopyTo(cell);
                    sums += inLeft;
                    leftSquares += inLeft * inLeft;
                    rightSquares += inRight * inRight;
                }

                float leftWeight = Vector128.Sum(sums);
                float rightWeight = totalWeight - leftWeight;
                merit = (Vector128.Sum(leftSquares) / leftWeight) + (rightWeight > 0 ? Vector128.Sum(rightSquares) / rightWeight : 0);
                leftCount += counts[bin];
                previous = bin;
                counts[bin] = 0;
            }
        }

        if (best.Below < 0)
        {
            return occupiedBins == 1 ? Candidate.Constant : Candidate.NotAllowed;
        }

        return new Candidate(best.Merit, binned[feature].Between(best.Below, best.Above));
    }
}
