using System.Numerics;

namespace NeuroML.Recordings;

/// <summary>Settles the channels and the rate that a set of recordings is brought to. It uses no label and no sample.</summary>
internal static class CommonLayout
{
    // One odd recording in ten should not cost all the others a channel, or their high frequencies.
    private const double Quorum = 0.9;

    /// <summary>
    /// Returns the channels that every recording has, and those with a known position that nine in ten have, in the order first met;
    /// and the highest rate that nine in ten reach. If that leaves some recording without a channel, it takes the bipolar pairs that all
    /// have or can derive; and failing those, the channels that most have.
    /// </summary>
    public static (string[] Channels, double SampleRate) Settle(
        IReadOnlyList<(IReadOnlyList<string> Channels, double SampleRate)> recordings,
        IReadOnlyList<ElectrodePosition> positions
    )
    {
        KeyValuePair<string, int>[] counts =
        [
            .. recordings.SelectMany(recording => recording.Channels).CountBy(name => name, StringComparer.OrdinalIgnoreCase),
        ];
        IReadOnlyList<Vector3?> located = Electrodes.Locate([.. counts.Select(count => count.Key)], positions);
        int quorum = (int)Math.Ceiling(Quorum * recordings.Count);
        string[] channels =
        [
            .. counts.Where((count, i) => count.Value >= (located[i] is null ? recordings.Count : quorum)).Select(count => count.Key),
        ];
        ChannelFinder[] montages =
        [
            .. recordings
                .Select(recording => recording.Channels)
                .DistinctBy(names => string.Join('\n', names))
                .Select(names => new ChannelFinder(names)),
        ];
        bool leavesSomeEmpty = montages.Any(montage => channels.All(name => montage.Find(name) is null));
        if (leavesSomeEmpty)
        {
            string[] derivable = [.. counts.Select(count => count.Key).Where(name => montages.All(m => m.Find(name) is not null))];
            channels = derivable.Length > 0 ? derivable : channels;
        }

        if (channels.Length == 0)
        {
            channels = [.. counts.Where(count => 2 * count.Value > recordings.Count).Select(count => count.Key)];
        }

        double sampleRate = recordings.Select(recording => recording.SampleRate).OrderDescending().ElementAt(quorum - 1);
        return (channels, sampleRate);
    }
}
