namespace NeuroML;

/// <summary>A fitted model of finite feature vectors. Safe to share between threads.</summary>
internal interface IClassifier
{
    /// <summary>What the user should know about how it was fitted.</summary>
    string? Remark => null;

    /// <summary>The features against which its answers are explained. Null leaves that to typical training rows.</summary>
    float[]? Baseline => null;

    float[] Probabilities(ReadOnlySpan<float> features);

    float[][] Probabilities(float[][] rows) => Array.ConvertAll(rows, row => Probabilities(row));

    void Write(BinaryWriter writer);
}
