namespace NeuroML;

/// <summary>How a filter is made. Neither kind delays the signal.</summary>
public enum FilterMethod
{
    /// <summary>Recursive, run forward and backward. It is fast, and halves the amplitude at each edge.</summary>
    Butterworth,

    /// <summary>A Hamming-windowed sinc, as long as its edges need. It is flat up to each edge.</summary>
    Fir,
}
