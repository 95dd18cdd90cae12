namespace NeuroML.Signal;

/// <summary>Removes slow change by least squares.</summary>
internal static class Trend
{
    /// <summary>Subtracts from each of channels × time, in place, its best polynomial: its mean at order 0, and a line at 1.</summary>
    public static void Remove(Span<float> samples, int channels, int order)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(order);
        int length = ChannelRows.Length(samples, channels);
        List<double[]> basis = [];
        for (int power = 0; power <= Math.Min(order, length - 1); power++)
        {
            double[] next = [.. Enumerable.Range(0, length).Select(i => Math.Pow((2.0 * i / length) - 1, power))];
            basis.ForEach(earlier => Reject(next, earlier));
            TensorPrimitives.Divide(next, Sums.Norm<double>(next), next);
            basis.Add(next);
        }

        double[] values = new double[length];
        for (int c = 0; c < channels; c++)
        {
            TensorPrimitives.ConvertChecked<float, double>(samples.Slice(c * length, length), values);
            basis.ForEach(direction => Reject(values, direction));
            TensorPrimitives.ConvertTruncating<double, float>(values, samples.Slice(c * length, length));
        }
    }

    private static void Reject(double[] values, double[] direction) =>
        TensorPrimitives.MultiplyAdd(direction, -Sums.Dot<double>(values, direction), values, values);
}
