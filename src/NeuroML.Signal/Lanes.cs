using System.Numerics;
using System.Runtime.CompilerServices;

namespace NeuroML.Signal;

/// <summary>Lets one vector loop serve lengths that are no multiple of the vector's.</summary>
internal static class Lanes
{
    /// <summary>All bits set in the first <paramref name="count"/> lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<int> First(int count) => Vector.LessThan(Vector<int>.Indices, new Vector<int>(count));

    /// <summary>Writes as many lanes as there is room for.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Vector<float> values, Span<float> destination)
    {
        if (!values.TryCopyTo(destination))
        {
            for (int lane = 0; lane < destination.Length; lane++)
            {
                destination[lane] = values[lane];
            }
        }
    }
}
