namespace NeuroML;

/// <summary>A softmax of linear functions of standardised features. <c>Weights</c> is classes × features.</summary>
internal sealed record LinearModel(float[] Means, float[] Scales, float[] Weights, float[] Biases) : IClassifier
{
    public static LinearModel Read(BinaryReader reader) =>
        new(reader.ReadArray<float>(), reader.ReadArray<float>(), reader.ReadArray<float>(), reader.ReadArray<float>());

    public float[] Standardise(ReadOnlySpan<float> features)
    {
        float[] standard = new float[features.Length];
        for (int f = 0; f < standard.Length; f++)
        {
            standard[f] = (float)Math.Clamp(((double)features[f] - Means[f]) * Scales[f], float.MinValue, float.MaxValue);
        }

        return standard;
    }

    public float[] Probabilities(ReadOnlySpan<float> features)
    {
        float[] standard = Standardise(features);
        double[] margins = Array.ConvertAll(Biases, bias => (double)bias);
        for (int k = 0; k < margins.Length; k++)
        {
            for (int f = 0; f < standard.Length; f++)
            {
                margins[k] += (double)Weights[(k * standard.Length) + f] * standard[f];
            }
        }

        return ScoreColumns.Softmax(margins);
    }

    public void Write(BinaryWriter writer) => Array.ForEach([Means, Scales, Weights, Biases], values => writer.WriteArray<float>(values));
}
