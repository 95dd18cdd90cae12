namespace NeuroML.Signal;

/// <summary>How independent components are found. Both find sources that are peakier than Gaussian noise, and flatter ones.</summary>
public enum IcaMethod
{
    /// <summary>
    /// The extended Infomax model (Lee, Girolami and Sejnowski 1999), solved by Picard (Ablin, Cardoso and Gramfort 2018).
    /// </summary>
    Infomax,

    /// <summary>Symmetric FastICA with the log-cosh contrast (Hyvärinen 1999). Its components are exactly uncorrelated.</summary>
    FastIca,
}
