namespace NeuroML.Recordings;

/// <summary>Settles each channel's label, name, type and unit from the file, its BIDS sidecars and the user's options.</summary>
internal static class ChannelSetup
{
    public static (ChannelInfo[] Channels, double[] Gains, string? Reference) Settle(
        SignalSource source,
        double? frameRate,
        BidsSidecars sidecars,
        ReadOptions options,
        List<string> warnings
    )
    {
        string[] labels = [.. source.Channels.Select((channel, i) => channel.Label ?? Say($"#{i}"))];
        SidecarChannel?[] listed = sidecars.Match(labels, warnings);
        string?[] units = [.. source.Channels.Select((channel, i) => Units.IsBlank(channel.Unit) ? listed[i]?.Unit : channel.Unit)];
        ChannelType?[] declared =
        [
            .. source.Channels.Select((channel, i) => listed[i]?.Type ?? channel.Type ?? TypeByUnit(labels[i], units[i])),
        ];
        MarkSensors(labels, units, declared);
        ChannelNaming.Named[] named = ChannelNaming.Resolve(labels, declared);
        if (options.Channels is { } given && Relabel(labels, named, given, warnings) is { } relabelled)
        {
            named = ChannelNaming.Resolve(relabelled, declared);
            labels = [.. labels.Select((label, i) => source.Channels[i].Label is null ? relabelled[i] : label)];
        }

        ChannelInfo[] channels =
        [
            .. named.Select(
                (channel, i) =>
                    new ChannelInfo(
                        labels[i],
                        channel.Name,
                        channel.Type,
                        Tidy(frameRate * source.Channels[i].SamplesPerFrame),
                        listed[i]?.IsBad ?? false
                    )
            ),
        ];
        double? forced = options.Unit is null
            ? null
            : Units.Microvolts(options.Unit)
                ?? throw new InvalidDataException($"{Quoted(options.Unit)} is not a unit of voltage. Use V, mV, uV or nV.");
        double?[] gains =
        [
            .. channels.Select(
                (channel, i) =>
                    (channel.Type is ChannelType.Eeg or ChannelType.Eog or ChannelType.Ecg or ChannelType.Reference ? forced : null)
                    ?? Units.Microvolts(units[i])
                    ?? Units.Microvolts(listed[i]?.Unit)
            ),
        ];

        Warn("these repeat an earlier channel, and are left out", i => named[i].IsRepeat);
        Warn("marked as bad in channels.tsv, and left out", i => channels[i] is { IsBad: true, Type: ChannelType.Eeg });
        if (labels.Where((_, i) => channels[i].Type == ChannelType.Eeg && gains[i] is null).ToArray() is [_, ..] unitless)
        {
            string which = unitless.Length == channels.Count(channel => channel.Type == ChannelType.Eeg) ? "its EEG" : Listed(unitless);
            warnings.Add(
                $"it gives no unit of voltage for {which}, so microvolts are assumed. "
                    + $"If that is wrong, set `unit` in the table or {Parameter("ReadOptions.Unit")}."
            );
        }

        string?[] references = [.. source.Channels.Select((channel, i) => listed[i]?.Reference ?? channel.Reference)];
        return (channels, [.. gains.Select(gain => gain ?? 1)], ChannelReferences.Describe(channels, references, warnings));

        void Warn(string what, Func<int, bool> applies)
        {
            if (labels.Where((_, i) => applies(i)).ToArray() is [_, ..] found)
            {
                warnings.Add($"{what}: {Listed(found)}.");
            }
        }
    }

    // 25 samples in 0.1 s must come to exactly 250 Hz, or the recording would be resampled for nothing.
    private static double? Tidy(double? hz) =>
        hz is { } value && Math.Abs(value - Math.Round(value, 3)) < 1e-11 * value ? Math.Round(value, 3) : hz;

    private static ChannelType? TypeByUnit(string label, string? unit) =>
        ChannelLabel.Parse(label).Type is null && !Units.IsBlank(unit) && Units.Microvolts(unit) is null ? ChannelType.Other : null;

    // Without electrodes to go by, any unknown label counts as EEG. But in a sleep study the EEG says what it is, or at least has a
    // voltage, and the unknown labels beside it are other sensors.
    private static void MarkSensors(string[] labels, string?[] units, ChannelType?[] types)
    {
        ChannelLabel[] parsed = [.. labels.Select(ChannelLabel.Parse)];
        if (parsed.Any(label => label.IsElectrode))
        {
            return;
        }

        int[] unknown = [.. Enumerable.Range(0, labels.Length).Where(i => types[i] is null && parsed[i].Type is null)];
        bool someSayEeg = parsed.Where((label, i) => (types[i] ?? label.Type) == ChannelType.Eeg && label.Type == ChannelType.Eeg).Any();
        bool someHaveVoltage = unknown.Any(i => Units.Microvolts(units[i]) is not null);
        foreach (IGrouping<string, int> family in unknown.GroupBy(i => ChannelNaming.Family(parsed[i].Active)))
        {
            bool hasVoltage = family.Any(i => Units.Microvolts(units[i]) is not null);
            if (family.Count() < ChannelNaming.SmallestNumberedCap && (someSayEeg || (someHaveVoltage && !hasVoltage)))
            {
                foreach (int i in family)
                {
                    types[i] = ChannelType.Other;
                }
            }
        }
    }

    private static string[]? Relabel(string[] labels, ChannelNaming.Named[] named, IReadOnlyList<string> given, List<string> warnings)
    {
        int[] eeg = [.. Enumerable.Range(0, labels.Length).Where(i => named[i].Type == ChannelType.Eeg)];
        string[] own = [.. eeg.Select(i => named[i].Name)];
        if (!BioSemiCaps.Uses(own) && own.Any(name => Electrodes.Spell(name) is not null || Electrodes.Pair(name) is not null))
        {
            if (!Electrodes.Name(given).Where(own.Contains).SequenceEqual(own))
            {
                warnings.Add("it names its own electrodes, so the channel names given for it are not used.");
            }

            return null;
        }

        if (given.Count == labels.Length)
        {
            return [.. given];
        }

        return given.Count == eeg.Length
            ? [.. labels.Select((label, i) => Array.IndexOf(eeg, i) is >= 0 and var k ? given[k] : label)]
            : throw new InvalidDataException(
                $"it has {Counted(eeg.Length, "channel")}, and {Counted(given.Count, "name")} came with it. Give one for each."
            );
    }
}
