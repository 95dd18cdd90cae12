using MathNet.Numerics.Statistics;
using NeuroML.Signal;

namespace NeuroML;

/// <summary>A centre and a factor for each feature. A missing value becomes the centre.</summary>
internal sealed record Scaler(float[] Centres, float[] Factors)
{
    // The inverse of a smaller spread would come near the largest float, so such a feature counts as constant.
    private const double LeastSpread = 1e-35;

    public static Scaler Fit(IReadOnlyList<float[]> rows, ScaleMethod method = ScaleMethod.Standard)
    {
        (double Centre, double Spread)[] features = [.. rows[0].Select((_, feature) => Measure(Finite(rows, feature), method))];
        return new Scaler(
            [.. features.Select(feature => (float)feature.Centre)],
            [.. features.Select(feature => feature.Spread > LeastSpread ? (float)(1 / feature.Spread) : 0)]
        );
    }

    public static Scaler Read(BinaryReader reader) => new(reader.ReadArray<float>(), reader.ReadArray<float>());

    public float[] Apply(ReadOnlySpan<float> features)
    {
        float[] scaled = new float[features.Length];
        for (int f = 0; f < scaled.Length; f++)
        {
            scaled[f] = float.IsNaN(features[f])
                ? 0
                : (float)Math.Clamp(((double)features[f] - Centres[f]) * Factors[f], float.MinValue, float.MaxValue);
        }

        return scaled;
    }

    /// <summary>Adds the nodes that scale finite features to a graph.</summary>
    public OnnxValue Apply(OnnxValue features)
    {
        OnnxValue scaled = (features - features.Graph.Row(Centres)) * features.Graph.Row(Factors);
        return scaled.Max(float.MinValue).Min(float.MaxValue);
    }

    public void Write(BinaryWriter writer) => Array.ForEach([Centres, Factors], values => writer.WriteArray<float>(values));

    private static (double Centre, double Spread) Measure(float[] values, ScaleMethod method)
    {
        if (method == ScaleMethod.Standard)
        {
            Moments moments = Moments.Of(values);
            return (moments.Mean, Math.Sqrt(moments.Variance));
        }

        if (method == ScaleMethod.Robust)
        {
            double interquartileRange = Quantile(0.75) - Quantile(0.25);
            return (values.Median(), interquartileRange > 0 ? interquartileRange : Math.Sqrt(Moments.Of(values).Variance));
        }

        return (values.Min(), (double)values.Max() - values.Min());

        double Quantile(double share) => values.QuantileCustom(share, QuantileDefinition.R7);
    }

    // A feature that is missing everywhere counts as 0.
    private static float[] Finite(IReadOnlyList<float[]> rows, int feature)
    {
        float[] values = new float[rows.Count];
        int count = 0;
        for (int row = 0; row < values.Length; row++)
        {
            values[count] = rows[row][feature];
            count += float.IsFinite(values[count]) ? 1 : 0;
        }

        if (count == 0)
        {
            return [0];
        }

        return count == values.Length ? values : values[..count];
    }
}
