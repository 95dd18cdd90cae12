namespace NeuroML;

/// <summary>Trees whose leaves are summed. Forests and boosted trees are both scored by it, so scoring needs no native library.</summary>
internal sealed record TreeEnsemble(Tree[] Trees, int ClassCount, TreeEnsemble.Combination Output) : IMarginModel
{
    /// <summary>How sums become probabilities. Saved models store the numbers.</summary>
    public enum Combination : byte
    {
        Average = 0,
        Softmax = 1,
        OneAgainstRest = 2,
    }

    public string? Remark { get; init; }

    public static TreeEnsemble Read(BinaryReader reader) =>
        new(
            [.. Enumerable.Range(0, reader.ReadCount(16)).Select(_ => Tree.Read(reader))],
            reader.ReadInt32(),
            (Combination)reader.ReadByte()
        );

    public double[] Margins(ReadOnlySpan<float> features)
    {
        double[] sums = new double[ClassCount];
        foreach (Tree tree in Trees)
        {
            tree.AddTo(sums, features);
        }

        return sums;
    }

    public float[] Link(double[] margins) =>
        Output switch
        {
            Combination.Average => ScoreColumns.Normalised(margins),
            Combination.Softmax => ScoreColumns.Softmax(margins),
            _ => ScoreColumns.Softmax(Array.ConvertAll(margins, margin => Math.Min(margin, 0) - Math.Log(1 + Math.Exp(-Math.Abs(margin))))),
        };

    public void Write(BinaryWriter writer)
    {
        writer.Write(Trees.Length);
        Array.ForEach(Trees, tree => tree.Write(writer));
        writer.Write(ClassCount);
        writer.Write((byte)Output);
    }
}
