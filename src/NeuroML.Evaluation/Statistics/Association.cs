using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace NeuroML.Evaluation;

/// <summary>How well one variable alone tells the classes apart.</summary>
/// <param name="P">Of no association.</param>
/// <param name="Auc">Of the class that it tells best from the rest.</param>
/// <param name="Class">That class.</param>
internal sealed record Association(double P, double Auc, string Class)
{
    /// <summary>By Kruskal and Wallis's test.</summary>
    public static Association OfNumbers((double Value, string Label)[] rows)
    {
        double[] ranks = rows.Select(row => row.Value).Ranks();
        IGrouping<string, double>[] classes = [.. ranks.Zip(rows).GroupBy(row => row.Second.Label, row => row.First)];
        double between = classes.Sum(own => own.Count() * Math.Pow(own.Average() - ranks.Average(), 2));
        return Best(Tail(classes.Length - 1, between / ranks.Variance()), [.. rows.Select(row => row.Label)], _ => ranks);
    }

    /// <summary>By Pearson's χ² test. Each category scores a class by its share of it.</summary>
    public static Association OfCategories((string Value, string Label)[] rows)
    {
        Dictionary<string, int> values = rows.CountBy(row => row.Value).ToDictionary();
        Dictionary<string, int> labels = rows.CountBy(row => row.Label).ToDictionary();
        Dictionary<(string Value, string Label), int> cells = rows.CountBy(row => row).ToDictionary();
        double statistic =
            rows.Length * (cells.Sum(cell => (double)cell.Value * cell.Value / values[cell.Key.Value] / labels[cell.Key.Label]) - 1);
        return Best(Tail((values.Count - 1) * (labels.Count - 1), statistic), [.. rows.Select(row => row.Label)], label =>
            rows.Select(row => (double)cells.GetValueOrDefault((row.Value, label)) / values[row.Value]).Ranks()
        );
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
