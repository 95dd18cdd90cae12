using System.Runtime.CompilerServices;

namespace NeuroML.Recordings;

/// <summary>The SplitMix64 generator (Steele, Lea and Flood 2014).</summary>
/// <remarks>
/// Unlike <see cref="Random"/>, its sequence is the same in every .NET release, and neighbouring seeds give unrelated streams.
/// </remarks>
internal sealed class SplitMix(long seed) : Random
{
    // The state advances by 2⁶⁴ over the golden ratio. The constants of Mix are the published ones too.
    private const ulong Gamma = 0x9E3779B97F4A7C15;

    private ulong _state = Mix((ulong)seed);

    /// <summary>Returns the seed of one part of a seeded job, such as a fold or a tree.</summary>
    public static int Derive(int seed, int part) => (int)(Mix(Mix((ulong)seed) + (Gamma * ((ulong)part + 1))) >> 33);

    public override int Next() => Next(int.MaxValue);

    public override int Next(int maxValue) => (int)Math.BigMul(NextBits(), (ulong)maxValue, out _);

    public override int Next(int minValue, int maxValue) => minValue + Next(maxValue - minValue);

    public override double NextDouble() => (NextBits() >> 11) * (1.0 / (1UL << 53));

    public double Uniform(double from, double to) => from + ((to - from) * NextDouble());

    public double Normal() => MathNet.Numerics.Distributions.Normal.Sample(this, 0, 1);

    protected override double Sample() => NextDouble();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong NextBits() => Mix(_state += Gamma);
}
