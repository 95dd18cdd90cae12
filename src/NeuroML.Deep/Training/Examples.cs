namespace NeuroML.Deep;

/// <summary>Labelled rows as a network takes them. They stay in main memory, and only a batch goes to the device.</summary>
internal sealed record Examples(Tensor Inputs, int[] Labels, float[] Weights)
{
    public int Count => Labels.Length;

    /// <summary>Runs of equal size, to within a row. None has a single row, which batch normalisation could not take.</summary>
    public static IEnumerable<int[]> Batches(int[] order, int size)
    {
        long count = Math.Max(1, Math.Min((order.Length + size - 1) / size, order.Length / 2));
        return Enumerable
            .Range(0, (int)count)
            .Select(k => order[(int)((long)k * order.Length / count)..(int)((k + 1L) * order.Length / count)]);
    }

    public (Tensor Inputs, Tensor Labels, Tensor Weights) Take(int[] rows, Device device) =>
        (
            Inputs.index_select(0, tensor(rows)).to(device),
            tensor(Array.ConvertAll(rows, row => (long)Labels[row])).to(device),
            tensor(Array.ConvertAll(rows, row => Weights[row])).to(device)
        );
}
