namespace NeuroML;

/// <summary>Trees whose leaves are summed. Forests and boosted trees are both scored by it, so scoring needs no native library.</summary>
internal sealed record TreeEnsemble(Tree[] Trees, int ScoreCount, TreeEnsemble.Combination Output) : IMarginModel
{
    // A saved tree has two arrays' lengths and two more integers.
    private const int LeastBytesInTree = 4 * sizeof(int);

    /// <summary>How the sums become scores. Saved models store the numbers.</summary>
    public enum Combination : byte
    {
        /// <summary>The sums are a forest's votes, and are divided by their total.</summary>
        Average = 0,

        /// <summary>The sums are log-odds.</summary>
        Softmax = 1,

        /// <summary>Each sum is the log-odds of one class against the rest.</summary>
        OneAgainstRest = 2,

        /// <summary>The one sum is a regression's value.</summary>
        Sum = 3,
    }

    public PredictionTask Task => Output == Combination.Sum ? PredictionTask.Regression : PredictionTask.Classification;

    public string? Remark { get; init; }

    public static TreeEnsemble Read(BinaryReader reader)
    {
        Tree[] trees = [.. Enumerable.Range(0, reader.ReadCount(LeastBytesInTree)).Select(_ => Tree.Read(reader))];
        return new TreeEnsemble(trees, reader.ReadInt32(), (Combination)reader.ReadByte());
    }

    public double[] Margins(ReadOnlySpan<float> features)
    {
        double[] sums = new double[ScoreCount];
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
            Combination.OneAgainstRest => ScoreColumns.Softmax(Array.ConvertAll(margins, LogSigmoid)),
            _ => IMarginModel.LinearLink(Task, margins),
        };

    /// <summary>Turns a regression that was fitted to standardised targets into one of the original targets.</summary>
    public TreeEnsemble Restored(TargetScale scale)
    {
        IEnumerable<Tree> stretched = Trees.Select(tree =>
            tree with
            {
                Values = Array.ConvertAll(tree.Values, value => (float)(scale.Deviation * value)),
            }
        );
        return this with { Trees = [Tree.Constant((float)scale.Mean, output: 0), .. stretched] };
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Trees.Length);
        Array.ForEach(Trees, tree => tree.Write(writer));
        writer.Write(ScoreCount);
        writer.Write((byte)Output);
    }

    private static double LogSigmoid(double margin) => Math.Min(margin, 0) - Math.Log(1 + Math.Exp(-Math.Abs(margin)));
}
