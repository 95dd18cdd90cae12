using System.Globalization;

namespace NeuroML.Recordings;

/// <summary>The sensors of EGI's HydroCel nets that lie at the standard positions, for recordings that carry no positions.</summary>
internal static class HydroCelNets
{
    // Studies drop the sensors on the face and the neck, which are up to a third of a net.
    private const double MinPresentShare = 0.6;

    public static readonly string[] Standard = "Fp1 Fp2 F7 F3 Fz F4 F8 T7 C3 Cz C4 T8 P7 P3 Pz P4 P8 O1 Oz O2".Split(' ');

    // Each net's size gives the numbers of those sensors. The reference at the vertex comes after the last sensor.
    private static readonly SortedDictionary<int, int[]> Numbers = new()
    {
        [32] = [1, 2, 11, 3, 17, 4, 12, 13, 5, 33, 6, 14, 15, 7, 19, 8, 16, 9, 20, 10],
        [64] = [10, 5, 18, 12, 6, 60, 58, 24, 20, 65, 50, 52, 30, 28, 34, 42, 44, 35, 37, 39],
        [128] = [22, 9, 33, 24, 11, 124, 122, 45, 36, 129, 104, 108, 58, 52, 62, 92, 96, 70, 75, 83],
        [256] = [37, 18, 47, 36, 21, 224, 2, 69, 59, 257, 183, 202, 96, 87, 101, 153, 170, 116, 126, 150],
    };

    /// <summary>Returns the size of the net that some names of the form E12 belong to, or null if they are no net's.</summary>
    public static int? SizeOf(IReadOnlyList<string> names)
    {
        int[] numbers = [.. names.Select(NumberOf).OfType<int>()];
        int highest = numbers.DefaultIfEmpty().Max();
        int size = Numbers.Keys.FirstOrDefault(size => highest <= size + 1);
        return size > 0 && numbers.Length >= MinPresentShare * size ? size : null;
    }

    /// <summary>Returns the index among the names of each standard electrode's sensor, where the recording has that sensor.</summary>
    public static Dictionary<string, int> Equivalents(IReadOnlyList<string> names, int size)
    {
        int?[] numbers = [.. names.Select(NumberOf)];
        return Standard
            .Zip(Numbers[size], (electrode, number) => KeyValuePair.Create(electrode, Array.IndexOf(numbers, number)))
            .Where(sensor => sensor.Value >= 0)
            .ToDictionary();
    }

    private static int? NumberOf(string name) =>
        name is ['E', .. var digits] && int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : null;
}
