namespace NeuroML.Signal;

/// <summary>One side of a fitted <see cref="Cca"/>.</summary>
/// <param name="Anchors">With a kernel, the training rows end to end; else empty.</param>
/// <param name="Centre">The training mean of the columns, or of the likenesses to the anchors.</param>
/// <param name="Weights">Components × that many.</param>
internal sealed record CcaView(float[] Anchors, double[] Centre, double[] Weights)
{
    /// <summary>The number of components.</summary>
    public int Count => Weights.Length / Centre.Length;

    /// <summary>Writes a row's value on each component.</summary>
    public void Project(ReadOnlySpan<float> row, Span<float> components)
    {
        double[] lifted = Lift(row, Anchors);
        TensorPrimitives.Subtract<double>(lifted, Centre, lifted);
        for (int k = 0; k < Count; k++)
        {
            components[k] = (float)Sums.Dot<double>(lifted, Weights.AsSpan(k * Centre.Length, Centre.Length));
        }
    }

    internal static double[] Lift(ReadOnlySpan<float> row, float[] anchors)
    {
        double[] lifted = new double[anchors.Length == 0 ? row.Length : anchors.Length / row.Length];
        for (int i = 0; i < lifted.Length; i++)
        {
            lifted[i] =
                anchors.Length == 0
                    ? row[i]
                    : Math.Exp(-Math.Pow(Sums.Distance(row, anchors.AsSpan(i * row.Length, row.Length)), 2) / row.Length);
        }

        return lifted;
    }
}
