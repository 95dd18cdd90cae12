namespace NeuroML.Deep;

/// <summary>What picks a network's best epoch, on the validation subjects.</summary>
public enum StoppingScore
{
    /// <summary>The lowest log-loss, or a regression's lowest squared error.</summary>
    Loss,

    /// <summary>The highest macro F1, and of equal ones the lowest log-loss.</summary>
    F1,
}
