namespace NeuroML.Evaluation;

/// <summary>One number for each feature, and its sums by channel, band and view. A feature of two channels gives each a half.</summary>
public sealed class Attribution
{
    internal Attribution() { }

    /// <summary>The numbers by each feature's name. A measure's steps of time are summed.</summary>
    public IReadOnlyDictionary<string, double> ByFeature => Sums.Features;

    /// <summary>The sums by channel. Features of no one channel are left out.</summary>
    public IReadOnlyDictionary<string, double> ByChannel => InBand(null);

    /// <summary>The sums by classical band, and under <c>broadband</c> for the features of none.</summary>
    public IReadOnlyDictionary<string, double> ByBand =>
        FeatureOrigins.BandNames.Where(Sums.Bands.ContainsKey).ToDictionary(band => band, band => Sums.Bands[band].Values.Sum());

    /// <summary>
    /// The sums by the views of a <c>fusion</c> model, and for any other model by family of features, such as <c>hjorth</c>.
    /// </summary>
    public IReadOnlyDictionary<string, double> ByView => Sums.Views;

    internal FeatureSums Sums { get; } = FeatureSums.Empty();

    /// <summary>Returns the sums by channel within one of <see cref="ByBand"/>'s bands, or within all for null.</summary>
    public IReadOnlyDictionary<string, double> InBand(string? band) =>
        Sums
            .Bands.Where(cells => band is null || cells.Key == band)
            .SelectMany(cells => cells.Value)
            .Where(cell => cell.Key.Length > 0)
            .GroupBy(cell => cell.Key, cell => cell.Value)
            .ToDictionary(channel => channel.Key, channel => channel.Sum());
}
