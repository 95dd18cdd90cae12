using System.Numerics;
using System.Runtime.CompilerServices;

namespace NeuroML.Signal;

/// <summary>One complex number in each vector lane.</summary>
internal readonly struct LaneComplex(Vector<float> real, Vector<float> imaginary)
{
    public readonly Vector<float> Real = real;
    public readonly Vector<float> Imaginary = imaginary;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LaneComplex operator +(LaneComplex a, LaneComplex b) => new(a.Real + b.Real, a.Imaginary + b.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LaneComplex operator -(LaneComplex a, LaneComplex b) => new(a.Real - b.Real, a.Imaginary - b.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public LaneComplex TimesI() => new(-Imaginary, Real);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public LaneComplex Conjugate() => new(Real, -Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public LaneComplex Times(Vector<float> cos, Vector<float> sin) =>
        new(Vector.MultiplyAddEstimate(Real, cos, -(Imaginary * sin)), Vector.MultiplyAddEstimate(Real, sin, Imaginary * cos));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public LaneComplex AddScaled(LaneComplex other, float scale) =>
        new(
            Vector.MultiplyAddEstimate(other.Real, new Vector<float>(scale), Real),
            Vector.MultiplyAddEstimate(other.Imaginary, new Vector<float>(scale), Imaginary)
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<float> SquaredMagnitude() => Vector.MultiplyAddEstimate(Real, Real, Imaginary * Imaginary);
}
