using System.Numerics;

namespace NeuroML.Evaluation;

/// <summary>The numbers behind an <see cref="Attribution"/>, as they are added up.</summary>
/// <param name="Features">By name, with a measure's steps of time taken together.</param>
/// <param name="Bands">By band and then by channel. The features of no one channel stand under an empty name.</param>
/// <param name="Positions">Of those channels that have a place.</param>
internal sealed record FeatureSums(
    Dictionary<string, double> Features,
    Dictionary<string, Dictionary<string, double>> Bands,
    Dictionary<string, Vector3> Positions
)
{
    public static FeatureSums Empty() => new([], [], []);

    /// <param name="places">The features.</param>
    /// <param name="value">For each of them.</param>
    public static FeatureSums Of(FeaturePlaces places, Func<int, double> value)
    {
        FeatureSums sums = new([], [], new(places.Positions));
        for (int f = 0; f < places.Slots.Length; f++)
        {
            double own = value(f);
            string name = places.Steps.Names[places.Steps.Measure[f]];
            string[] channels = places.Channels[f];
            sums.Features[name] = sums.Features.GetValueOrDefault(name) + own;
            foreach (string channel in channels.DefaultIfEmpty(""))
            {
                sums.Add(places.Bands[f], channel, own / Math.Max(1, channels.Length));
            }
        }

        return sums;
    }

    public void Add(FeatureSums other, double weight)
    {
        foreach ((string channel, Vector3 place) in other.Positions)
        {
            Positions[channel] = place;
        }

        foreach ((string name, double value) in other.Features)
        {
            Features[name] = Features.GetValueOrDefault(name) + (weight * value);
        }

        foreach ((string band, Dictionary<string, double> channels) in other.Bands)
        {
            channels.ToList().ForEach(channel => Add(band, channel.Key, weight * channel.Value));
        }
    }

    private void Add(string band, string channel, double value)
    {
        Dictionary<string, double> channels = Bands.GetValueOrDefault(band) ?? (Bands[band] = []);
        channels[channel] = channels.GetValueOrDefault(channel) + value;
    }
}
