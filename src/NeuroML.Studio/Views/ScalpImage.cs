using System.Numerics;
using Microsoft.Extensions.Caching.Memory;
using NeuroML.Signal;

namespace NeuroML.Studio;

/// <summary>Values that have been interpolated over the scalp.</summary>
/// <param name="Rows">The pixels from the nose back, with null outside the head. It is empty if too few positions are known.</param>
/// <param name="Radius">Half the image's width, on the scale of the projected electrodes.</param>
internal sealed record ScalpImage(float?[][] Rows, double Radius)
{
    private const int FewestPositions = 4;

    // Solving for a montage's interpolation weights takes far longer than drawing with them.
    private static readonly MemoryCache Maps = new(new MemoryCacheOptions { SizeLimit = 32 << 20 });

    /// <summary>Draws one value for each channel as a square of <paramref name="size"/> pixels a side.</summary>
    public static ScalpImage Draw(IReadOnlyList<Vector3?> positions, float[] values, int size, MapMethod method)
    {
        int[] located = [.. Enumerable.Range(0, values.Length).Where(channel => positions[channel] is not null)];
        if (located.Length < FewestPositions)
        {
            return new ScalpImage([], 1);
        }

        ScalpMap map = MapOf([.. located.Select(channel => positions[channel]!.Value)], size, method);
        float[] pixels = new float[size * size];
        map.Render([.. located.Select(channel => values[channel])], pixels);
        float?[][] rows = new float?[size][];
        for (int row = 0; row < size; row++)
        {
            rows[row] = new float?[size];
            for (int column = 0; column < size; column++)
            {
                rows[row][column] = map.IsInside(row, column) ? MathF.Round(pixels[(row * size) + column], 3) : null;
            }
        }

        return new ScalpImage(rows, map.Radius);
    }

    private static ScalpMap MapOf(Vector3[] positions, int size, MapMethod method) =>
        Maps.GetOrCreate(Say($"{size} {method} {string.Join(' ', positions)}"), entry =>
        {
            entry.Size = (long)sizeof(float) * size * size * positions.Length;
            return new ScalpMap(positions, size, method);
        })!;
}
