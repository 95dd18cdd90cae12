using NeuroML.Signal;

namespace NeuroML;

/// <summary>
/// Linear functions of the scaled views: each class's log-odds, or a regression's value. It holds no training row.
/// </summary>
/// <param name="Scaler">It scales the views.</param>
/// <param name="Weights">Scores × features.</param>
/// <param name="Biases">One for each score.</param>
internal sealed record FusionModel(ViewScaler Scaler, float[] Weights, float[] Biases) : IMarginModel
{
    /// <summary>The bias of a class that had no training row. It rules the class out, and keeps sums of log-odds finite.</summary>
    public const float UnseenClassBias = -100;

    public PredictionTask Task { get; init; }

    public float[] Baseline => Scaler.Centres;

    public static FusionModel Read(BinaryReader reader) =>
        new(ViewScaler.Read(reader), reader.ReadArray<float>(), reader.ReadArray<float>());

    public double[] Margins(ReadOnlySpan<float> features)
    {
        float[] scaled = Scaler.Apply(features);
        return [.. Biases.Select((bias, k) => (double)bias + Sums.Dot<float>(Weights.AsSpan(k * scaled.Length, scaled.Length), scaled))];
    }

    /// <summary>Returns each feature's term of each margin, as features × scores. With the biases they add up to the margins.</summary>
    public double[] Contributions(ReadOnlySpan<float> features)
    {
        float[] scaled = Scaler.Apply(features);
        double[] terms = new double[Weights.Length];
        for (int feature = 0; feature < scaled.Length; feature++)
        {
            for (int k = 0; k < Biases.Length; k++)
            {
                terms[(feature * Biases.Length) + k] = (double)Weights[(k * scaled.Length) + feature] * scaled[feature];
            }
        }

        return terms;
    }

    public float[] Link(double[] margins) => IMarginModel.LinearLink(Task, margins);

    public void Write(BinaryWriter writer)
    {
        Scaler.Write(writer);
        writer.WriteArray<float>(Weights);
        writer.WriteArray<float>(Biases);
    }
}
