namespace NeuroML.Deep;

/// <summary>How the learning rate changes from epoch to epoch.</summary>
public enum RateSchedule
{
    /// <summary>It stays.</summary>
    Constant,

    /// <summary>It falls along half a cosine, to reach 0 after the last epoch.</summary>
    Cosine,

    /// <summary>It halves after more than five epochs without a lower validation loss.</summary>
    Plateau,
}
