namespace NeuroML;

/// <summary>A fitted model of finite feature vectors. It is safe to share between threads.</summary>
internal interface IScorer
{
    PredictionTask Task { get; }

    /// <summary>What the user should know about how it was fitted.</summary>
    string? Remark => null;

    /// <summary>The features against which its answers are explained. Null leaves that to typical training rows.</summary>
    float[]? Baseline => null;

    /// <summary>Returns the probability of each class, or a regression's one value.</summary>
    float[] Scores(ReadOnlySpan<float> features);

    float[][] Scores(float[][] rows) => Array.ConvertAll(rows, row => Scores(row));

    void Write(BinaryWriter writer);
}
