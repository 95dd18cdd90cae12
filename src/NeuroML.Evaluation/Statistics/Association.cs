using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace NeuroML.Evaluation;

/// <summary>How well one variable alone tells the classes apart.</summary>
/// <param name="P">Of no association.</param>
/// <param name="Auc">Of the class that it tells best from the rest.</param>
/// <param name="Class">That class.</param>
internal sealed record Association(double P, double Auc, string Class)
{
    // Shuffling stops once the p-value is known to a tenth of itself (Besag and Clifford 1991), or after this much work.
    private const int EnoughReached = 100;
    private const int MostShuffles = 10_000;
    private const int MostRowsShuffled = 40_000_000;

    // The χ² distribution is a fair guide where every cell of the table is expected to hold this many rows.
    private const double LeastExpected = 5;
    private const double LargestCheckedP = 0.05;

    /// <summary>By Kruskal and Wallis's test, checked by shuffling where a class is small or most values tie.</summary>
    public static Association OfNumbers((double Value, string Label)[] rows)
    {
        double[] ranks = rows.Select(row => row.Value).Ranks();
        (int[] labels, int[] sizes) = Numbered(rows.Select(row => row.Label));
        double mean = ranks.Average();
        double variance = ranks.Variance();
        double Statistic(int[] assigned)
        {
            double[] sums = new double[sizes.Length];
            for (int i = 0; i < assigned.Length; i++)
            {
                sums[assigned[i]] += ranks[i] - mean;
            }

            double between = 0;
            for (int k = 0; k < sums.Length; k++)
            {
                between += sums[k] * sums[k] / sizes[k];
            }

            return between / variance;
        }

        int untied = rows.Length - rows.CountBy(row => row.Value).Max(value => value.Value);
        double p = Test(Statistic, labels, sizes.Length - 1, (double)untied * sizes.Min() / rows.Length);
        return Best(p, [.. rows.Select(row => row.Label)], _ => ranks);
    }

    /// <summary>
    /// By Pearson's χ² test, checked by shuffling where the table is sparse. Each category scores a class by its share of it.
    /// </summary>
    public static Association OfCategories((string Value, string Label)[] rows)
    {
        (int[] values, int[] valueSizes) = Numbered(rows.Select(row => row.Value));
        (int[] labels, int[] sizes) = Numbered(rows.Select(row => row.Label));
        int[] table = new int[valueSizes.Length * sizes.Length];
        double Statistic(int[] assigned)
        {
            Array.Clear(table);
            double sum = 0;
            for (int i = 0; i < assigned.Length; i++)
            {
                // One more row raises the square of its cell's count by twice that count and one.
                int count = table[(values[i] * sizes.Length) + assigned[i]]++;
                sum += ((2.0 * count) + 1) / ((double)valueSizes[values[i]] * sizes[assigned[i]]);
            }

            return rows.Length * (sum - 1);
        }

        double leastExpected = (double)valueSizes.Min() * sizes.Min() / rows.Length;
        double p = Test(Statistic, labels, (valueSizes.Length - 1) * (sizes.Length - 1), leastExpected);
        Dictionary<(string Value, string Label), int> cells = rows.CountBy(row => row).ToDictionary();
        return Best(p, [.. rows.Select(row => row.Label)], label =>
            rows.Select((row, i) => (double)cells.GetValueOrDefault((row.Value, label)) / valueSizes[values[i]]).Ranks()
        );
    }

    /// <summary>Each name's number, and how often each number occurs.</summary>
    private static (int[] Numbers, int[] Sizes) Numbered(IEnumerable<string> names)
    {
        Dictionary<string, int> known = [];
        int[] numbers = [.. names.Select(name => known.TryAdd(name, known.Count) ? known.Count - 1 : known[name])];
        return (numbers, [.. numbers.CountBy(number => number).OrderBy(count => count.Key).Select(count => count.Value)]);
    }

    // On a sparse table the χ² distribution can be wrong by many powers of ten. There a small p-value must hold under shuffled labels too.
    private static double Test(Func<int[], double> statistic, int[] labels, int freedom, double leastExpected)
    {
        double observed = statistic(labels);
        double p = Tail(freedom, observed);
        if (p > LargestCheckedP || leastExpected >= LeastExpected)
        {
            return p;
        }

        // Only the rows outside the largest class need places drawn for them.
        int largest = labels.CountBy(label => label).MaxBy(label => label.Value).Key;
        int[] others = Array.FindAll(labels, label => label != largest);
        int[] places = [.. Enumerable.Range(0, labels.Length)];
        int[] shuffled = new int[labels.Length];
        SplitMix random = new(0);
        int shuffles = 0;
        int reached = 0;
        for (; shuffles < Math.Min(MostShuffles, MostRowsShuffled / labels.Length) && reached < EnoughReached; shuffles++)
        {
            Array.Fill(shuffled, largest);
            for (int i = 0; i < others.Length; i++)
            {
                int drawn = random.Next(i, places.Length);
                (places[i], places[drawn]) = (places[drawn], places[i]);
                shuffled[places[i]] = others[i];
            }

            reached += statistic(shuffled) >= observed - 1e-9 ? 1 : 0;
        }

        return Math.Max(p, (1.0 + reached) / (1 + shuffles));
    }

    private static double Tail(int freedom, double statistic) =>
        freedom > 0 && statistic > 0 ? SpecialFunctions.GammaUpperRegularized(freedom / 2.0, statistic / 2) : 1;

    private static Association Best(double p, string[] labels, Func<string, double[]> ranks) =>
        labels
            .Distinct()
            .Order(StringComparer.Ordinal)
            .Select(label =>
            {
                double[] own = [.. ranks(label).Where((_, i) => labels[i] == label)];
                double auc = (own.Average() - ((own.Length + 1) / 2.0)) / (labels.Length - own.Length);
                return new Association(p, Math.Round(Math.Max(auc, 1 - auc), 9), label);
            })
            .MaxBy(association => association.Auc)!;
}
