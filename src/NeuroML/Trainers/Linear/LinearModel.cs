namespace NeuroML;

/// <summary>Linear functions of standardised features: a logistic regression's log-odds, or a ridge regression's value.</summary>
/// <param name="Scaler">It standardises the features.</param>
/// <param name="Weights">Scores × features.</param>
/// <param name="Biases">One for each score.</param>
internal sealed record LinearModel(Scaler Scaler, float[] Weights, float[] Biases) : IMarginModel
{
    public PredictionTask Task { get; init; }

    public static LinearModel Read(BinaryReader reader) => new(Scaler.Read(reader), reader.ReadArray<float>(), reader.ReadArray<float>());

    public double[] Margins(ReadOnlySpan<float> features)
    {
        float[] standard = Scaler.Apply(features);
        double[] margins = Array.ConvertAll(Biases, bias => (double)bias);
        for (int k = 0; k < margins.Length; k++)
        {
            for (int feature = 0; feature < standard.Length; feature++)
            {
                margins[k] += (double)Weights[(k * standard.Length) + feature] * standard[feature];
            }
        }

        return margins;
    }

    public float[] Link(double[] margins) => IMarginModel.LinearLink(Task, margins);

    public void Write(BinaryWriter writer)
    {
        Scaler.Write(writer);
        writer.WriteArray<float>(Weights);
        writer.WriteArray<float>(Biases);
    }
}
