namespace NeuroML.Recordings;

/// <summary>Names and types the channels of one recording from their labels, read as a set.</summary>
internal static class ChannelNaming
{
    /// <summary>From this many labels that differ only in their number, they are taken for the electrodes of a cap.</summary>
    public const int SmallestNumberedCap = 8;

    /// <param name="labels">The labels as the file has them.</param>
    /// <param name="declared">
    /// The types that the file or a sidecar states outright. A label that says ECG still overrules a blanket EEG.
    /// </param>
    public static Named[] Resolve(IReadOnlyList<string> labels, IReadOnlyList<ChannelType?>? declared = null)
    {
        ChannelLabel[] parsed = [.. labels.Select(ChannelLabel.Parse)];
        bool cap = BioSemiCaps.Uses(parsed.Select(label => label.Active));
        HashSet<string> shared = SharedReferences(parsed);
        int known = parsed.Count(label => label.IsElectrode);
        ILookup<string, ChannelLabel> families = parsed.Where(label => !label.IsElectrode).ToLookup(label => Family(label.Active));
        HashSet<string> seen = new(StringComparer.OrdinalIgnoreCase);
        Named[] named = new Named[parsed.Length];
        for (int i = 0; i < parsed.Length; i++)
        {
            ChannelLabel label = parsed[i];
            ChannelType type =
                declared?[i] is { } stated && (stated != ChannelType.Eeg || label.Type is null or ChannelType.Eeg) ? stated : Infer(label);
            bool sharesReference = label is { Reference: { } reference, Type: ChannelType.Eeg } && shared.Contains(reference);
            string name = sharesReference ? label.Active : label.FullName;
            bool repeated = type == ChannelType.Eeg && !seen.Add(name);
            named[i] = new Named(name.Length > 0 ? name : labels[i], repeated ? ChannelType.Other : type, repeated);
        }

        return named;

        // Beside real electrodes, a nameless input such as "EEG 30" or "X1" is a spare socket, unless it belongs to a numbered cap.
        ChannelType Infer(ChannelLabel label)
        {
            if (label.IsElectrode || label.Type is not (null or ChannelType.Eeg))
            {
                return label.Type!.Value;
            }

            if (known == 0 || (cap && BioSemiCaps.Hole(label.Active) is not null))
            {
                return ChannelType.Eeg;
            }

            int familySize = families[Family(label.Active)].Count();
            return familySize >= SmallestNumberedCap && familySize > known ? ChannelType.Eeg : ChannelType.Other;
        }
    }

    /// <summary>Returns what the names of a numbered series share: <c>E</c> for <c>E12</c>.</summary>
    public static string Family(string name) => name.TrimEnd("0123456789".ToCharArray()).ToUpperInvariant();

    // Ears are references whenever they come second. A scalp electrode is one only if most pairs end in it.
    private static HashSet<string> SharedReferences(ChannelLabel[] labels)
    {
        ChannelLabel[] pairs =
        [
            .. labels
                .Where(label => label is { Reference: not null, Type: ChannelType.Eeg })
                .DistinctBy(label => (label.Active, label.Reference)),
        ];
        HashSet<string> shared =
        [
            .. pairs
                .GroupBy(label => label.Reference!)
                .Where(group => ChannelLabel.IsEar(group.Key) || (group.Count() >= 2 && 3 * group.Count() > 2 * pairs.Length))
                .Select(group => group.Key),
        ];

        // C3-A1 beside C3-A2 are two signals, and need their references to stay apart.
        bool collide = pairs.Where(label => shared.Contains(label.Reference!)).CountBy(label => label.Active).Any(count => count.Value > 1);
        return collide ? [] : shared;
    }

    /// <summary>A channel's name and type. A repeat of an earlier EEG channel has the type <see cref="ChannelType.Other"/>.</summary>
    public readonly record struct Named(string Name, ChannelType Type, bool IsRepeat);
}
