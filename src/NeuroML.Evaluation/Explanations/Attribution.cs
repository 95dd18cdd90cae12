namespace NeuroML.Evaluation;

/// <summary>One number for each feature, and its sums by channel, band and view. A feature of two channels gives each a half.</summary>
public sealed class Attribution
{
    internal Attribution() { }

    /// <summary>By the feature's name. A measure's steps of time are summed.</summary>
    public IReadOnlyDictionary<string, double> ByFeature => Sums.Features;

    /// <summary>Features of no one channel are left out.</summary>
    public IReadOnlyDictionary<string, double> ByChannel => InBand(null);

    /// <summary>By classical band, and <c>broadband</c> for the features of none.</summary>
    public IReadOnlyDictionary<string, double> ByBand =>
        FeaturePlaces.BandNames.Where(Sums.Bands.ContainsKey).ToDictionary(band => band, band => Sums.Bands[band].Values.Sum());

    /// <summary>By the views of a <c>fusion</c> model. For any other model, by family of features, such as <c>hjorth</c>.</summary>
    public IReadOnlyDictionary<string, double> ByView => Sums.Views;

    internal FeatureSums Sums { get; } = FeatureSums.Empty();

    /// <summary>By channel, within one of <see cref="ByBand"/>'s bands, or within all for null.</summary>
    public IReadOnlyDictionary<string, double> InBand(string? band) =>
        Sums
            .Bands.Where(own => band is null || own.Key == band)
            .SelectMany(own => own.Value)
            .Where(cell => cell.Key.Length > 0)
            .GroupBy(cell => cell.Key, cell => cell.Value)
            .ToDictionary(own => own.Key, own => own.Sum());
}
