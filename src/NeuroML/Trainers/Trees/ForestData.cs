namespace NeuroML;

/// <summary>Training rows as trees want them: one array for each feature, and the rows sorted by class.</summary>
internal sealed class ForestData
{
    public ForestData(TrainingSet data)
    {
        const int Block = 16;
        int[] order = [.. Enumerable.Range(0, data.Count).OrderBy(row => data.Labels[row])];
        ClassCount = data.ClassCount;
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

    public int ClassCount { get; }

    public int[] Labels { get; }

    public float[] Weights { get; }

    public float[][] Columns { get; }
}
