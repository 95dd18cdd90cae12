namespace NeuroML.Deep;

/// <summary>What the agent gets at each step for a right answer, and for a wrong one.</summary>
public enum DqnReward
{
    /// <summary>+2 and −2, the paper's best.</summary>
    Strong,

    /// <summary>+1 and −1.</summary>
    Even,

    /// <summary>+3 and −1.</summary>
    Generous,

    /// <summary>+0.25 and −2.5.</summary>
    Harsh,

    /// <summary>+1 and 0.</summary>
    Mild,
}
