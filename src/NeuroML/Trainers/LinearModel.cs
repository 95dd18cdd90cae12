namespace NeuroML;

/// <summary>A softmax of linear functions of standardised features. <c>Weights</c> is classes × features.</summary>
internal sealed record LinearModel(Scaler Scaler, float[] Weights, float[] Biases) : IMarginModel
{
    public static LinearModel Read(BinaryReader reader) => new(Scaler.Read(reader), reader.ReadArray<float>(), reader.ReadArray<float>());

    public double[] Margins(ReadOnlySpan<float> features)
    {
        float[] standard = Scaler.Apply(features);
        double[] margins = Array.ConvertAll(Biases, bias => (double)bias);
        for (int k = 0; k < margins.Length; k++)
        {
            for (int f = 0; f < standard.Length; f++)
            {
                margins[k] += (double)Weights[(k * standard.Length) + f] * standard[f];
            }
        }

        return margins;
    }

    public float[] Link(double[] margins) => ScoreColumns.Softmax(margins);

    public void Write(BinaryWriter writer)
    {
        Scaler.Write(writer);
        Array.ForEach([Weights, Biases], values => writer.WriteArray<float>(values));
    }
}
