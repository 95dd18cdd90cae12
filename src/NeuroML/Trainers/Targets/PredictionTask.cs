namespace NeuroML;

/// <summary>The kind of answer that a model gives.</summary>
public enum PredictionTask
{
    /// <summary>The model gives a probability for each class, and answers with one of the classes.</summary>
    Classification,

    /// <summary>The model answers with a number, such as an age or a test score.</summary>
    Regression,
}
