using System.Runtime.CompilerServices;

namespace NeuroML.Signal;

/// <summary>A signal's inner maxima and minima, which take turns. A flat top counts once, at its middle.</summary>
internal readonly record struct Extrema(List<int> Places, bool StartsWithMaximum)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Extrema Find(ReadOnlySpan<float> x)
    {
        List<int> places = new(x.Length / 4);
        (int direction, int first, int level) = (0, 0, 0);
        for (int i = 1; i < x.Length; i++)
        {
            if (x[i] != x[i - 1])
            {
                int next = x[i] > x[i - 1] ? 1 : -1;
                if (next == -direction)
                {
                    places.Add((level + i - 1) / 2);
                }

                (first, direction, level) = (first == 0 ? next : first, next, i);
            }
        }

        return new Extrema(places, first > 0);
    }
}
