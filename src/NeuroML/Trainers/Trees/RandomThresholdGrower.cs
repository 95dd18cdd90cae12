using System.Numerics;
using System.Runtime.CompilerServices;

namespace NeuroML;

/// <summary>Splits classes as ExtraTrees does: it tries one threshold for each feature, uniform over its range in the node.</summary>
internal sealed class RandomThresholdGrower(ForestData data, ForestOptions options) : ClassTreeGrower(data, options)
{
    private readonly float[] _gathered = new float[data.Labels.Length + Vector<float>.Count];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override Candidate TrySplit(int feature, int start, int end, SplitMix random)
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
            low = float.MinNative(low, value);
            high = float.MaxNative(high, value);
        }

        if (low == high)
        {
            return Candidate.Constant;
        }

        float threshold = RandomThreshold(low, high, random);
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
            left += inLeft;
            right += inRight;
            leftSquares += inLeft * inLeft;
            rightSquares += inRight * inRight;
        }

        int leftCount = Vector.Sum(counts);
        if (Math.Min(leftCount, rows.Length - leftCount) < MinLeaf)
        {
            return Candidate.NotAllowed;
        }

        return new Candidate((leftSquares / left) + (right > 0 ? rightSquares / right : 0), threshold);
    }
}
