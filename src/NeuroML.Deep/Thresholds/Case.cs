namespace NeuroML.Deep;

/// <summary>What a trainer made of a validation row, and its true class.</summary>
internal sealed record Case(float[] Embedding, float[] Scores, int Label);
