using System.Numerics;

namespace NeuroML.Evaluation;

/// <summary>The numbers behind an <see cref="Attribution"/>, as they are added up.</summary>
/// <param name="Features">By name, with a measure's steps of time taken together.</param>
/// <param name="Bands">By band and then by channel. The features of no one channel stand under an empty name.</param>
/// <param name="Views">By view, or by family of features.</param>
/// <param name="Positions">Of those channels that have a place.</param>
internal sealed record FeatureSums(
    Dictionary<string, double> Features,
    Dictionary<string, Dictionary<string, double>> Bands,
    Dictionary<string, double> Views,
    Dictionary<string, Vector3> Positions
)
{
    public static FeatureSums Empty() => new([], [], [], []);

    /// <param name="places">The features.</param>
    /// <param name="value">For each of them.</param>
    public static FeatureSums Of(FeaturePlaces places, Func<int, double> value)
    {
        FeatureSums sums = new([], [], [], new(places.Positions));
        for (int f = 0; f < places.Slots.Length; f++)
        {
            double own = value(f);
            string name = places.Steps.Names[places.Steps.Measure[f]];
            string[] channels = places.Channels[f];
            sums.Features[name] = sums.Features.GetValueOrDefault(name) + own;
            sums.Views[places.Views[f]] = sums.Views.GetValueOrDefault(places.Views[f]) + own;
            foreach (string channel in channels.DefaultIfEmpty(""))
            {
                sums.Add(places.Bands[f], channel, own / Math.Max(1, channels.Length));
            }
        }

        return sums;
    }

    /// <summary>Adds up the sizes of several effects. Within each view, and each channel's band, opposite shares cancel first.</summary>
    /// <remarks>Among thousands of features, the sum of every share's size would mostly count the features.</remarks>
    public static FeatureSums OfNetSizes(FeaturePlaces places, IEnumerable<Func<int, double>> effects, double weight)
    {
        FeatureSums sizes = new([], [], [], new(places.Positions));
        foreach (Func<int, double> effect in effects)
        {
            sizes.Add(Of(places, effect), size => weight * Math.Abs(size));
        }

        return sizes;
    }

    public void Add(FeatureSums other, double weight) => Add(other, value => weight * value);

    private void Add(FeatureSums other, Func<double, double> change)
    {
        foreach ((string channel, Vector3 place) in other.Positions)
        {
            Positions[channel] = place;
        }

        foreach ((string name, double value) in other.Features)
        {
            Features[name] = Features.GetValueOrDefault(name) + change(value);
        }

        foreach ((string view, double value) in other.Views)
        {
            Views[view] = Views.GetValueOrDefault(view) + change(value);
        }

        foreach ((string band, Dictionary<string, double> channels) in other.Bands)
        {
            channels.ToList().ForEach(channel => Add(band, channel.Key, change(channel.Value)));
        }
    }

    private void Add(string band, string channel, double value)
    {
        Dictionary<string, double> channels = Bands.GetValueOrDefault(band) ?? (Bands[band] = []);
        channels[channel] = channels.GetValueOrDefault(channel) + value;
    }
}
