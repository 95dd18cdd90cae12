namespace NeuroML.Deep;

/// <summary>How a network's weights follow their gradients.</summary>
public enum NetworkOptimizer
{
    /// <summary>Adam, with the weight decay added to the gradient.</summary>
    Adam,

    /// <summary>Adam, with the weight decay applied to the weights themselves. Pipeline files call it <c>adam-w</c>.</summary>
    AdamW,
}
