using MathNet.Numerics.Statistics;
using NeuroML.Signal;

namespace NeuroML;

/// <summary>A centre and a factor for each feature. A missing value becomes the centre.</summary>
internal sealed record Scaler(float[] Centres, float[] Factors)
{
    public static Scaler Fit(IReadOnlyList<float[]> rows, ScaleMethod method = ScaleMethod.Standard)
    {
        (double Centre, double Spread)[] found =
        [
            .. rows[0]
                .Select((_, f) => Finite(rows, f))
                .Select(values =>
                    method switch
                    {
                        ScaleMethod.Standard when Moments.Of(values) is var moments => (moments.Mean, Math.Sqrt(moments.Variance)),
                        ScaleMethod.Robust => (
                            values.Median(),
                            Quartile(values, 0.75) - Quartile(values, 0.25) is > 0 and var range
                                ? range
                                : Math.Sqrt(Moments.Of(values).Variance)
                        ),
                        _ => (values.Min(), (double)values.Max() - values.Min()),
                    }
                ),
        ];
        return new Scaler(
            [.. found.Select(feature => (float)feature.Centre)],
            [.. found.Select(feature => feature.Spread > 1e-35 ? (float)(1 / feature.Spread) : 0)]
        );

        static double Quartile(float[] values, double share) => values.QuantileCustom(share, QuantileDefinition.R7);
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

        return count == values.Length ? values
            : count == 0 ? [0]
            : values[..count];
    }
}
