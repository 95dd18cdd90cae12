namespace NeuroML;

/// <summary>Training rows as trees want them: one array for each feature, and the rows sorted by class.</summary>
internal sealed class ForestData
{
    // The features are transposed one cache line at a time.
    private const int Block = 16;

    public ForestData(TrainingSet data)
    {
        int[] order = [.. Enumerable.Range(0, data.Count).OrderBy(row => data.Labels[row])];
        ScoreCount = data.ScoreCount;
        Targets = data.Targets is { } targets ? Array.ConvertAll(order, row => targets[row]) : null;
        Labels = Array.ConvertAll(order, row => data.Labels[row]);
        Weights = Array.ConvertAll(order, row => data.Weights[row]);
        Columns = [.. Enumerable.Range(0, data.Width).Select(_ => new float[data.Count])];
        for (int first = 0; first < data.Width; first += Block)
        {
            for (int i = 0; i < order.Length; i++)
            {
                float[] row = data.Rows[order[i]];
                for (int feature = first; feature < Math.Min(first + Block, row.Length); feature++)
                {
                    Columns[feature][i] = row[feature];
                }
            }
        }
    }

    public int ScoreCount { get; }

    /// <summary>The value to predict for each row of a regression. It is null for classes.</summary>
    public float[]? Targets { get; }

    public int[] Labels { get; }

    public float[] Weights { get; }

    public float[][] Columns { get; }
}
