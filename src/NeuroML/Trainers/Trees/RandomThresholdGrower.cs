using System.Numerics;
using System.Runtime.CompilerServices;

namespace NeuroML;

/// <summary>ExtraTrees' rule: all rows, and one threshold for each feature, uniform over its range in the node.</summary>
internal sealed class RandomThresholdGrower(ForestData data, ForestOptions options) : TreeGrower(data, options)
{
    private readonly float[] _gathered = new float[data.Labels.Length + Vector<float>.Count];

    protected override int Sample(SplitMix random)
    {
        for (int i = 0; i < Rows.Length; i++)
        {
            (Rows[i], Weights[i]) = (i, Data.Weights[i]);
        }

        return Rows.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override (float Merit, float Threshold) TrySplit(int feature, int start, int end, SplitMix random)
    {
        float[] column = Data.Columns[feature];
        float[] values = _gathered;
        float[] weights = Weights;
        ReadOnlySpan<int> rows = Rows.AsSpan(start, end - start);
        Span<float> gathered = values.AsSpan(start, rows.Length);
        float low = float.MaxValue;
        float high = float.MinValue;
        for (int i = 0; i < rows.Length; i++)
        {
            float value = gathered[i] = column[rows[i]];
            (low, high) = (float.MinNative(low, value), float.MaxNative(high, value));
        }

        if (low == high)
        {
            return (-1, 0);
        }

        float threshold = (float)random.Uniform(low, high);
        threshold = threshold < high ? threshold : low;
        Vector<float> limit = new(threshold);
        Vector<int> counts = default;
        float left = 0;
        float right = 0;
        float leftSquares = 0;
        float rightSquares = 0;
        for (int run = 0, from = start; run < RunCount; from = Runs[run++].End)
        {
            Vector<float> sums = default;
            for (int i = from, to = Runs[run].End; i < to; i += Vector<float>.Count)
            {
                Vector<int> goesLeft =
                    Vector.LessThanOrEqual(new Vector<float>(values, i), limit)
                    & Vector.LessThan(Vector<int>.Indices, new Vector<int>(to - i));
                sums += Vector.AsVectorSingle(goesLeft) & new Vector<float>(weights, i);
                counts -= goesLeft;
            }

            float inLeft = Vector.Sum(sums);
            float inRight = float.MaxNative(Runs[run].Weight - inLeft, 0);
            (left, right) = (left + inLeft, right + inRight);
            (leftSquares, rightSquares) = (leftSquares + (inLeft * inLeft), rightSquares + (inRight * inRight));
        }

        int leftCount = Vector.Sum(counts);
        return (
            Math.Min(leftCount, rows.Length - leftCount) < MinLeaf ? 0 : (leftSquares / left) + (right > 0 ? rightSquares / right : 0),
            threshold
        );
    }
}
