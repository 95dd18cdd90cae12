namespace NeuroML.Signal;

/// <summary>How a scalp map is filled in between the electrodes.</summary>
public enum MapMethod
{
    /// <summary>Radial functions r³ and a plane, as SciPy's <c>RBFInterpolator</c> with <c>cubic</c>.</summary>
    Cubic,

    /// <summary>Radial functions √(r² + 0.01²) and a constant, as SciPy's <c>multiquadric</c> with an epsilon of 100.</summary>
    Multiquadric,

    /// <summary>Spherical splines, on the head before it is flattened.</summary>
    Spherical,
}
