namespace NeuroML;

/// <summary>Draws a repeatable random sample.</summary>
internal static class Sampling
{
    /// <summary>
    /// Returns at most <paramref name="most"/> rising indices below a count. They are drawn at random, since even steps could fall into
    /// rhythm with classes or channels.
    /// </summary>
    public static int[] Indices(int count, int most)
    {
        int[] all = [.. Enumerable.Range(0, count)];
        if (count <= most)
        {
            return all;
        }

        new SplitMix(count).Shuffle(all);
        return [.. all.Take(most).Order()];
    }
}
