namespace NeuroML;

/// <summary>How a consensus weighs its members' probabilities. Of equally probable classes, the first is the answer.</summary>
public enum ConsensusRule
{
    /// <summary>
    /// Each member weighs its expertise in the class that it answers, adjusted by its confidence. If two thirds agree, only those count.
    /// Otherwise all do, each weighted by its macro F1 as well.
    /// </summary>
    Adaptive,

    /// <summary>All weigh the same.</summary>
    Average,

    /// <summary>Each weighs its macro F1 on the validation subjects.</summary>
    F1Weighted,

    /// <summary>The same, times 1.2 if its highest probability is above 0.8, and times 0.8 if that is below 0.6.</summary>
    ConfidenceAdjusted,
}
