using System.Numerics;

namespace NeuroML.Recordings;

/// <summary>Finds the reference of a recording's EEG, and notices when there is more than one.</summary>
internal static class ChannelReferences
{
    // Electrodes nearer to the midline than this are on neither side.
    private const float OffMidline = 0.05f;

    /// <summary>
    /// Returns the reference that all the electrodes' labels name, such as <c>LE</c> or <c>CPz</c>. If the channels have several, it
    /// warns, and returns them all.
    /// </summary>
    /// <param name="channels">All channels of one recording.</param>
    /// <param name="stated">The reference that the header or a sidecar gives for each channel, apart from its label.</param>
    /// <param name="warnings">Takes the warning.</param>
    public static string? Describe(IReadOnlyList<ChannelInfo> channels, IReadOnlyList<string?> stated, List<string> warnings)
    {
        (ChannelInfo Channel, string? InLabel, string? Stated)[] electrodes =
        [
            .. channels
                .Select((channel, i) => (Channel: channel, InLabel: ChannelLabel.Parse(channel.Label).StatedReference, Stated: stated[i]))
                .Where(item => item.Channel.Type == ChannelType.Eeg && Electrodes.Spell(item.Channel.Name) is not null),
        ];
        (string Name, string Reference)[] referenced =
        [
            .. electrodes
                .Where(item => !item.Channel.IsBad && !ChannelLabel.IsEar(item.Channel.Name))
                .Select(item => (item.Channel.Name, Reference: (item.InLabel ?? item.Stated ?? "").Trim().ToUpperInvariant()))
                .Where(item => item.Reference.Length > 0),
        ];
        IGrouping<string, string>[] groups = [.. referenced.GroupBy(item => item.Reference, item => item.Name)];
        if (groups.Length < 2)
        {
            return electrodes.Select(item => item.InLabel).Distinct().ToArray() is [{ } only] ? only : null;
        }

        string references = Sides(referenced) ?? Listed(groups.Select(group => group.Key).Order(StringComparer.Ordinal), 4);
        warnings.Add(
            $"its channels have {(groups.Length == 2 ? "two" : "several")} references: "
                + $"{string.Join("; ", groups.Take(4).Select(group => $"{group.Key} for {Listed(group, 3)}"))}. "
                + "An average reference does not remove the difference between them. Use the `bipolar` stage with pairs that share one, "
                + "or export the recording with a single reference."
        );
        return references;
    }

    private static string? Sides((string Name, string Reference)[] channels)
    {
        if (!channels.All(channel => ChannelLabel.IsEar(channel.Reference)))
        {
            return null;
        }

        bool[] isOwnSide =
        [
            .. channels
                .Where(channel => Math.Abs(PositionOf(channel.Name).X) > OffMidline)
                .Select(channel => PositionOf(channel.Name).X * PositionOf(channel.Reference).X > 0)
                .Distinct(),
        ];
        return isOwnSide switch
        {
            [true] => "ipsilateral ears",
            [false] => "contralateral ears",
            _ => null,
        };

        static Vector3 PositionOf(string name) => TenFiveSystem.Positions[Electrodes.Spell(name)!];
    }
}
