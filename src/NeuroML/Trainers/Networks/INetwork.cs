namespace NeuroML;

/// <summary>What explanations and reports need of a neural network. NeuroML.Deep implements it.</summary>
internal interface INetwork : IScorer
{
    /// <summary>The features from which <see cref="IntegratedGradients"/> sets out.</summary>
    new float[] Baseline { get; }

    /// <summary>The learning curve. It is null once the network has been saved and loaded.</summary>
    LearningCurve? Curve { get; }

    /// <summary>What its last layer is given, for each row; empty if it does not say.</summary>
    float[][] Embeddings(float[][] rows);

    /// <summary>Features × classes: each feature's part of the change in probability from the baseline to a row.</summary>
    double[] IntegratedGradients(float[] row);

    /// <summary>Where it looks in one row, for one class. The times of each are its steps, as shares of the epoch.</summary>
    IReadOnlyList<Focus> Focus(float[] row, int target);
}
