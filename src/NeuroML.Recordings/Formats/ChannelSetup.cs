namespace NeuroML.Recordings;

/// <summary>Settles each channel's label, name, type and unit from the file, its BIDS sidecars and the user's options.</summary>
internal sealed class ChannelSetup
{
    public ChannelSetup(SignalSource source, double? frameRate, BidsSidecars sidecars, ReadOptions options, List<string> warnings)
    {
        IReadOnlyList<SourceChannel> stored = source.Channels;
        string[] labels = [.. stored.Select((channel, i) => channel.Label ?? Say($"#{i}"))];
        string[] implied = [.. stored.Select((channel, i) => channel.ImpliedLabel ?? labels[i])];
        SidecarChannel?[] listed = sidecars.Match(implied, warnings);
        string?[] units = [.. stored.Select((channel, i) => Units.IsBlank(channel.Unit) ? listed[i]?.Unit : channel.Unit)];
        ChannelType?[] declared = [.. stored.Select((channel, i) => listed[i]?.Type ?? channel.Type ?? TypeByUnit(implied[i], units[i]))];
        MarkSensors(implied, units, declared);
        ChannelNaming.Named[] named = ChannelNaming.Resolve(implied, declared);
        bool hasImpliedNames = stored.Any(channel => channel.ImpliedLabel is not null);
        if (options.Channels is { } given && (hasImpliedNames || AcceptsNames(named, given, warnings)))
        {
            string[] relabelled = Relabel(labels, named, given);
            named = ChannelNaming.Resolve(relabelled, declared);
            labels = [.. stored.Select((channel, i) => channel.Label ?? relabelled[i])];
        }

        Channels =
        [
            .. named.Select(
                (channel, i) =>
                    new ChannelInfo(
                        labels[i],
                        channel.Name,
                        channel.Type,
                        TidyRate(frameRate * stored[i].SamplesPerFrame),
                        listed[i]?.IsBad == true || stored[i].IsBad
                    )
            ),
        ];
        double? forced = ForcedGain(options.Unit);
        double?[] gains =
        [
            .. Channels.Select(
                (channel, i) =>
                    (SharesEegUnit(channel.Type) ? forced : null) ?? Units.Microvolts(units[i]) ?? Units.Microvolts(listed[i]?.Unit)
            ),
        ];
        Gains = [.. gains.Select(gain => gain ?? 1)];
        UnitsRead = [.. Channels.Select((channel, i) => gains[i] is not null || SharesEegUnit(channel.Type) ? "uV" : units[i] ?? "")];

        Warn("these repeat an earlier channel, and are left out", i => named[i].IsRepeat);
        Warn("marked as bad in channels.tsv, and left out", i => IsEeg(i) && listed[i]?.IsBad == true);
        Warn("marked as bad in the file, and left out", i => IsEeg(i) && stored[i].IsBad && listed[i]?.IsBad != true);
        WarnOfMissingUnits([.. labels.Where((_, i) => IsEeg(i) && gains[i] is null)], warnings);
        Reference = ChannelReferences.Describe(
            Channels,
            [.. stored.Select((channel, i) => listed[i]?.Reference ?? channel.Reference)],
            warnings
        );

        bool IsEeg(int index) => Channels[index].Type == ChannelType.Eeg;

        void Warn(string what, Func<int, bool> applies)
        {
            string[] found = [.. labels.Where((_, i) => applies(i))];
            if (found.Length > 0)
            {
                Omissions.Add($"{what}: {Listed(found)}.");
                warnings.Add(Omissions[^1]);
            }
        }
    }

    public IReadOnlyList<ChannelInfo> Channels { get; }

    /// <summary>Those of the warnings that say which channels are left out of the EEG.</summary>
    public List<string> Omissions { get; } = [];

    /// <summary>What each channel's values are multiplied by. It brings a voltage to microvolts.</summary>
    public IReadOnlyList<double> Gains { get; }

    /// <summary>The unit of each channel after its gain, or an empty text if it is unknown.</summary>
    public IReadOnlyList<string> UnitsRead { get; }

    /// <summary>The reference that the labels of the EEG name, if any.</summary>
    public string? Reference { get; }

    /// <summary>Returns a text that differs whenever the channels would be read differently.</summary>
    public string Describe() =>
        string.Join(
            ';',
            Channels.Zip(Gains, (channel, gain) => Say($"{channel.Name},{channel.Type},{channel.IsBad},{channel.SampleRate:R},{gain:R}"))
        );

    private static bool SharesEegUnit(ChannelType type) =>
        type is ChannelType.Eeg or ChannelType.Eog or ChannelType.Ecg or ChannelType.Reference;

    private static double? ForcedGain(string? unit)
    {
        if (unit is null)
        {
            return null;
        }

        return Units.Microvolts(unit) ?? throw new InvalidDataException($"{Quoted(unit)} is not a unit of voltage. Use V, mV, uV or nV.");
    }

    // 25 samples in 0.1 s must come to exactly 250 Hz, or the recording would be resampled for nothing.
    private static double? TidyRate(double? hz)
    {
        const double RoundingError = 1e-11;
        return hz is { } value && Math.Abs(value - Math.Round(value, 3)) < RoundingError * value ? Math.Round(value, 3) : hz;
    }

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
        bool someSayEeg = parsed.Where((label, i) => label.Type == ChannelType.Eeg && types[i] is null or ChannelType.Eeg).Any();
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

    // A file that names its own electrodes keeps those names.
    private static bool AcceptsNames(ChannelNaming.Named[] named, IReadOnlyList<string> given, List<string> warnings)
    {
        string[] names = [.. named.Where(channel => channel.Type == ChannelType.Eeg).Select(channel => channel.Name)];
        if (BioSemiCaps.Uses(names) || !names.Any(Electrodes.IsElectrodeOrPair))
        {
            return true;
        }

        if (!Electrodes.Name(given).Where(names.Contains).SequenceEqual(names))
        {
            warnings.Add("it names its own electrodes, so the channel names given for it are not used.");
        }

        return false;
    }

    // The given names are for all channels, or for the EEG alone.
    private static string[] Relabel(string[] labels, ChannelNaming.Named[] named, IReadOnlyList<string> given)
    {
        if (given.Count == labels.Length)
        {
            return [.. given];
        }

        int[] eeg = [.. Enumerable.Range(0, labels.Length).Where(i => named[i].Type == ChannelType.Eeg)];
        if (given.Count != eeg.Length)
        {
            throw new InvalidDataException(
                $"it has {Counted(eeg.Length, "channel")}, and {Counted(given.Count, "name")} came with it. Give one for each."
            );
        }

        string[] relabelled = [.. labels];
        foreach ((int index, string name) in eeg.Zip(given))
        {
            relabelled[index] = name;
        }

        return relabelled;
    }

    private void WarnOfMissingUnits(string[] unitless, List<string> warnings)
    {
        if (unitless.Length == 0)
        {
            return;
        }

        string which = unitless.Length == Channels.Count(channel => channel.Type == ChannelType.Eeg) ? "its EEG" : Listed(unitless);
        warnings.Add(
            $"it gives no unit of voltage for {which}, so microvolts are assumed. "
                + $"If that is wrong, set `unit` in the table or {Parameter("ReadOptions.Unit")}."
        );
    }
}
