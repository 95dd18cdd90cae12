using System.Numerics;

namespace NeuroML.Evaluation;

/// <summary>One number for each feature, and its sums by channel and by band. A feature of two channels gives each a half.</summary>
public sealed class Attribution
{
    private readonly Dictionary<string, double> _features = [];
    private readonly Dictionary<(string Channel, string Band), double> _cells = [];
    private readonly Dictionary<string, Vector3> _positions = [];

    internal Attribution()
    {
    }

    /// <summary>By the feature's name.</summary>
    public IReadOnlyDictionary<string, double> ByFeature => _features;

    /// <summary>Features of no one channel are left out.</summary>
    public IReadOnlyDictionary<string, double> ByChannel => InBand(null);

    /// <summary>By classical band, and <c>broadband</c> for the features of none.</summary>
    public IReadOnlyDictionary<string, double> ByBand => FeaturePlaces.BandNames.Where(band => _cells.Keys.Any(cell => cell.Band == band))
        .ToDictionary(band => band, band => _cells.Where(cell => cell.Key.Band == band).Sum(cell => cell.Value));

    /// <summary>Of those channels that have a place.</summary>
    internal IReadOnlyDictionary<string, Vector3> Positions => _positions;

    /// <summary>By channel, within one of <see cref="ByBand"/>'s bands, or within all for null.</summary>
    public IReadOnlyDictionary<string, double> InBand(string? band) => _cells.Where(cell => cell.Key.Channel.Length > 0 && (band is null || cell.Key.Band == band))
        .GroupBy(cell => cell.Key.Channel, cell => cell.Value).ToDictionary(own => own.Key, own => own.Sum());

    internal void Add(FeaturePlaces places, Func<int, double> value)
    {
        foreach ((string channel, Vector3 place) in places.Positions)
        {
            _positions[channel] = place;
        }

        foreach ((int f, string slot) in places.Slots.Index())
        {
            double own = value(f);
            _features[slot] = _features.GetValueOrDefault(slot) + own;
            foreach ((string, string) cell in places.Channels[f].DefaultIfEmpty("").Select(channel => (channel, places.Bands[f])))
            {
                _cells[cell] = _cells.GetValueOrDefault(cell) + (own / Math.Max(1, places.Channels[f].Length));
            }
        }
    }
}
