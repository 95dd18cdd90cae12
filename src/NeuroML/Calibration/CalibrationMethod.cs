namespace NeuroML;

/// <summary>How a model's probabilities are corrected.</summary>
public enum CalibrationMethod
{
    /// <summary>One number sharpens or softens them all (Guo et al. 2017). It never changes the most probable class.</summary>
    Temperature,

    /// <summary>
    /// A rising curve for each class (Zadrozny and Elkan 2002). It needs some hundreds of recordings, and favours common classes.
    /// </summary>
    Isotonic,

    /// <summary>They stay as they are, and only the thresholds are fitted.</summary>
    None,
}
