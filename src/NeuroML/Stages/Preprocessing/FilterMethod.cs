namespace NeuroML;

/// <summary>The kinds of filter. Neither delays the signal.</summary>
public enum FilterMethod
{
    /// <summary>A recursive filter that runs forward and backward. It is fast, and halves the amplitude at each edge.</summary>
    Butterworth,

    /// <summary>A Hamming-windowed sinc that is as long as its edges need. It is flat up to each edge.</summary>
    Fir,
}
