using System.Numerics.Tensors;

namespace NeuroML;

/// <summary>Averages the rows of a flat matrix, such as a recording's epochs × features.</summary>
internal static class ColumnMeans
{
    /// <summary>Returns the mean of each column of a matrix of rows × <paramref name="width"/>.</summary>
    public static float[] Of(float[] matrix, int width)
    {
        float[] means = new float[width];
        for (int start = 0; start < matrix.Length; start += width)
        {
            TensorPrimitives.MultiplyAdd(matrix.AsSpan(start, width), (float)width / matrix.Length, means, means);
        }

        return means;
    }
}
