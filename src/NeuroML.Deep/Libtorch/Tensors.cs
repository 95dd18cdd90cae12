using System.Runtime.InteropServices;

namespace NeuroML.Deep;

/// <summary>Between arrays and tensors.</summary>
internal static class Tensors
{
    /// <summary>Rows × their length.</summary>
    public static Tensor Of(IReadOnlyList<float[]> rows)
    {
        Tensor all = empty(rows.Count, rows[0].Length, ScalarType.Float32);
        int size = rows[0].Length * sizeof(float);

        // A span cannot cover more than 2 GB.
        for (int start = 0, most = int.MaxValue / size; start < rows.Count; start += most)
        {
            using Tensor part = all.narrow(0, start, Math.Min(most, rows.Count - start));
            Span<byte> bytes = part.bytes;
            for (int row = 0; row < bytes.Length / size; row++)
            {
                MemoryMarshal.AsBytes(rows[start + row].AsSpan()).CopyTo(bytes[(row * size)..]);
            }
        }

        return all;
    }

    public static float[] Values(this Tensor tensor)
    {
        using DisposeScope scope = NewDisposeScope();
        Tensor dense = tensor.detach().cpu().contiguous();
        return MemoryMarshal.Cast<byte, float>(dense.bytes).ToArray();
    }

    public static float[][] Rows(this Tensor matrix) => [.. matrix.Values().Chunk((int)matrix.shape[1])];

    /// <summary>The derivative of a sum, which leaves the graph for the next.</summary>
    public static Tensor Slope(this Tensor outputs, Tensor input) => autograd.grad([outputs.sum()], [input], retain_graph: true)[0];
}
