using System.Numerics;

namespace NeuroML.Recordings;

/// <summary>Finds the electrodes of a numbered cap that stand in for standard ones, so that a model of those can score it.</summary>
/// <remarks>
/// Each standard electrode gets the nearest one that is still free. The positions are the recording's own, or else those of BioSemi's
/// caps. EGI's HydroCel nets use their usual equivalents, so that a net gives the same channels with and without its positions.
/// </remarks>
internal static class DenseCaps
{
    // Neighbours in the 10-10 system are 22.5° apart. An electrode that is further off than this is better interpolated.
    private const double MaxDegrees = 17;

    // On the maker's average head, a HydroCel net's equivalents lie 6 to 8° from the standard positions.
    private const double MaxMeanHydroCelDegrees = 10;

    /// <summary>Whether most of some channels have numbers in place of the names of electrodes.</summary>
    public static bool IsNumbered(IReadOnlyList<string> names) =>
        names.Count >= ChannelNaming.SmallestNumberedCap
        && (BioSemiCaps.Uses(names) || 2 * names.Count(Electrodes.IsElectrodeOrPair) < names.Count);

    /// <param name="names">The names of a recording's channels.</param>
    /// <param name="measured">The positions that came with the recording, if any.</param>
    /// <param name="wanted">Standard electrodes or pairs of them. Other names are ignored.</param>
    public static Matching Match(IReadOnlyList<string> names, IReadOnlyList<ElectrodePosition> measured, IEnumerable<string> wanted)
    {
        Dictionary<string, int> matched = [];
        if (!IsNumbered(names))
        {
            return new Matching(matched, null);
        }

        // On a BioSemi cap, a name such as C3 is only the number of a hole.
        bool isBioSemi = BioSemiCaps.Uses(names);
        HashSet<string> present = [.. names.Where(name => !isBioSemi || BioSemiCaps.Hole(name) is null).Select(Electrodes.Spell).OfType<string>()];
        string[] absent = [.. wanted.SelectMany(name => name.Split('-')).Select(Electrodes.Spell).OfType<string>().Except(present)];
        IReadOnlyList<Vector3?> positions = measured.Count > 0 ? PositionsOf(names, measured) : Electrodes.Locate(names);
        int? netSize = HydroCelNets.SizeOf(names);
        if (netSize is not null)
        {
            Dictionary<string, int> usual = HydroCelNets.Equivalents(names, netSize.Value);
            double? meanDegrees = usual.Average(sensor => Degrees(sensor.Key, positions[sensor.Value]));
            if (meanDegrees is null or < MaxMeanHydroCelDegrees)
            {
                matched = usual.Where(sensor => absent.Contains(sensor.Key)).ToDictionary();
            }
        }

        HashSet<int> taken = [.. matched.Values, .. Enumerable.Range(0, names.Count).Where(index => IsNamed(names[index]))];
        var candidates = absent
            .SelectMany(electrode => positions.Select((position, index) => (Electrode: electrode, Index: index, Degrees: Degrees(electrode, position))))
            .Where(candidate => candidate.Degrees < MaxDegrees)
            .OrderBy(candidate => candidate.Degrees);
        foreach ((string electrode, int index, _) in candidates)
        {
            if (!taken.Contains(index) && matched.TryAdd(electrode, index))
            {
                taken.Add(index);
            }
        }

        return new Matching(matched, measured.Count == 0 ? netSize : null);

        bool IsNamed(string name) => Electrodes.Spell(name) is { } electrode && present.Contains(electrode);
    }

    /// <summary>
    /// Returns the names under which each recording's EEG can be compared with the others'. Where a cohort mixes kinds of cap, a numbered
    /// one goes by the standard electrodes that it can stand in for.
    /// </summary>
    public static IEnumerable<IReadOnlyList<string>> ComparableNames(IReadOnlyList<RecordingFile> recordings)
    {
        string[][] montages = [.. recordings.Select(recording => recording.EegNames.ToArray())];
        if (montages.DistinctBy(names => (IsNumbered(names), BioSemiCaps.Uses(names), HydroCelNets.SizeOf(names))).Count() == 1)
        {
            return montages;
        }

        string[] named = [.. montages.Where(names => !IsNumbered(names)).SelectMany(names => names).Distinct()];
        string[] wanted = named.Length > 0 ? named : HydroCelNets.Standard;
        return montages.Zip(
            recordings,
            (names, recording) =>
            {
                Matching matching = Match(names, recording.CapPositions, wanted);
                ChannelFinder finder = new(names, matching.Channels);
                return matching.Channels.Count == 0 ? names : Array.FindAll(wanted, name => finder.Find(name) is not null);
            }
        );
    }

    /// <summary>Whether a position is near enough to the standard one of a name to be that electrode.</summary>
    public static bool IsStandard(string name, Vector3 position) => Electrodes.Spell(name) is not null && Degrees(name, position) < MaxDegrees;

    private static Vector3?[] PositionsOf(IReadOnlyList<string> names, IReadOnlyList<ElectrodePosition> measured)
    {
        ILookup<string, Vector3?> byName = measured.ToLookup(electrode => electrode.Name, electrode => (Vector3?)electrode.Position);
        return [.. names.Select(name => byName[name].FirstOrDefault())];
    }

    private static double? Degrees(string electrode, Vector3? position)
    {
        if (position is null)
        {
            return null;
        }

        float cosine = Vector3.Dot(TenFiveSystem.Positions[Electrodes.Spell(electrode)!], Vector3.Normalize(position.Value));
        return double.RadiansToDegrees(Math.Acos(Math.Clamp(cosine, -1, 1)));
    }

    /// <summary>The outcome of matching a cap to standard electrodes.</summary>
    /// <param name="Channels">The index of the channel that stands in for each standard electrode.</param>
    /// <param name="AssumedNetSize">The size of the HydroCel net that the channels were taken for by their names alone, if they were.</param>
    public sealed record Matching(IReadOnlyDictionary<string, int> Channels, int? AssumedNetSize)
    {
        /// <summary>Returns a sentence that says which channel stands in for which electrode.</summary>
        public string Describe(IReadOnlyList<string> names)
        {
            string pairs = Listed(Channels.Select(match => $"{names[match.Value]} as {match.Key}"), HydroCelNets.Standard.Length);
            return AssumedNetSize is { } size
                ? Say($"it gives no positions, so it is taken for EGI's HydroCel net of {size} sensors: {pairs}.")
                : $"its numbered electrodes are taken by their positions: {pairs}.";
        }
    }
}
