namespace NeuroML;

/// <summary>The measures that can be taken in each frequency band.</summary>
public enum BandMeasure
{
    /// <summary>The power in µV², named <c>band-power</c>. A flat signal gives 0.</summary>
    Absolute,

    /// <summary>The base-10 logarithm of the power, named <c>log-band-power</c>. A flat signal gives −18.</summary>
    Log,

    /// <summary>The share of the whole spectrum's power, named <c>relative-power</c>. A flat signal gives 0.</summary>
    Relative,

    /// <summary>The frequency of the band's highest bin in Hz, named <c>peak-frequency</c>. A flat signal gives the lowest.</summary>
    Peak,

    /// <summary>The base-10 logarithm of 1 + the power in µV², named <c>log1p-band-power</c>. A flat signal gives 0.</summary>
    Log1p,
}
