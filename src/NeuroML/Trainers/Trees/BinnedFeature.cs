namespace NeuroML;

/// <summary>One feature as the ranks of at most 256 bins of about equal size. Equal values share a bin.</summary>
internal sealed class BinnedFeature
{
    public const int MaxBins = 256;

    public BinnedFeature(float[] values)
    {
        float[] sorted = [.. values];
        int[] rows = [.. Enumerable.Range(0, values.Length)];
        Array.Sort(sorted, rows);
        int distinct = 1;
        for (int i = 1; i < sorted.Length; i++)
        {
            distinct += sorted[i] != sorted[i - 1] ? 1 : 0;
        }

        Bins = new byte[values.Length];
        for (int bin = 0, start = 0, end; start < sorted.Length; bin++, start = end)
        {
            int binsLeft = MaxBins - bin;
            end = start + (distinct <= MaxBins ? 1 : (sorted.Length - start + binsLeft - 1) / binsLeft);
            while (end < sorted.Length && sorted[end] == sorted[end - 1])
            {
                end++;
            }

            Lowest[bin] = sorted[start];
            Highest[bin] = sorted[end - 1];
            for (int i = start; i < end; i++)
            {
                Bins[rows[i]] = (byte)bin;
            }
        }
    }

    public byte[] Bins { get; }

    private float[] Lowest { get; } = new float[MaxBins];

    private float[] Highest { get; } = new float[MaxBins];

    /// <summary>Returns a threshold half-way between two bins. It stays below the upper one even if their values are neighbours.</summary>
    public float Between(int below, int above)
    {
        float middle = (float)(((double)Highest[below] + Lowest[above]) / 2);
        return middle < Lowest[above] ? middle : Highest[below];
    }
}
