namespace NeuroML;

/// <summary>Picks some of many things, always the same ones.</summary>
internal static class Sampling
{
    /// <summary>
    /// Rising indices below a count. They are drawn at random, since even steps could fall into rhythm with classes or channels.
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
