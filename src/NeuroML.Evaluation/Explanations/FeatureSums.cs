using System.Numerics;

namespace NeuroML.Evaluation;

/// <summary>The numbers behind an <see cref="Attribution"/>, as they are added up.</summary>
/// <param name="Features">The sums by name, with a measure's steps of time taken together.</param>
/// <param name="Bands">The sums by band and then by channel. The features of no one channel stand under an empty name.</param>
/// <param name="Views">The sums by view, or by family of features.</param>
/// <param name="Positions">The positions of those channels that have one.</param>
internal sealed record FeatureSums(
    Dictionary<string, double> Features,
    Dictionary<string, Dictionary<string, double>> Bands,
    Dictionary<string, double> Views,
    Dictionary<string, Vector3> Positions
)
{
    public static FeatureSums Empty() => new([], [], [], []);

    /// <summary>Sums one value for each feature.</summary>
    public static FeatureSums Of(FeatureOrigins origins, Func<int, double> value)
    {
        FeatureSums sums = new([], [], [], new(origins.Positions));
        for (int feature = 0; feature < origins.Slots.Length; feature++)
        {
            double share = value(feature);
            string name = origins.Steps.Names[origins.Steps.Measure[feature]];
            string[] channels = origins.Channels[feature];
            sums.Features[name] = sums.Features.GetValueOrDefault(name) + share;
            sums.Views[origins.Views[feature]] = sums.Views.GetValueOrDefault(origins.Views[feature]) + share;
            foreach (string channel in channels.DefaultIfEmpty(""))
            {
                sums.Add(origins.Bands[feature], channel, share / Math.Max(1, channels.Length));
            }
        }

        return sums;
    }

    /// <summary>Adds up the sizes of several effects. Within each view, and each channel's band, opposite shares cancel first.</summary>
    /// <remarks>Among thousands of features, the sum of every share's size would mostly count the features.</remarks>
    public static FeatureSums OfNetSizes(FeatureOrigins origins, IEnumerable<Func<int, double>> effects, double weight)
    {
        FeatureSums sizes = new([], [], [], new(origins.Positions));
        foreach (Func<int, double> effect in effects)
        {
            sizes.Add(Of(origins, effect), size => weight * Math.Abs(size));
        }

        return sizes;
    }

    public void Add(FeatureSums other, double weight) => Add(other, value => weight * value);

    private void Add(FeatureSums other, Func<double, double> change)
    {
        foreach ((string channel, Vector3 position) in other.Positions)
        {
            Positions[channel] = position;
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
            foreach ((string channel, double value) in channels)
            {
                Add(band, channel, change(value));
            }
        }
    }

    private void Add(string band, string channel, double value)
    {
        if (!Bands.TryGetValue(band, out Dictionary<string, double>? channels))
        {
            channels = [];
            Bands[band] = channels;
        }

        channels[channel] = channels.GetValueOrDefault(channel) + value;
    }
}
