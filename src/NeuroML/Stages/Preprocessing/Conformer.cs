using MathNet.Numerics.Statistics;
using NeuroML.Signal;

namespace NeuroML;

/// <summary>Brings one recording to a layout: it finds and orders the channels, interpolates missing ones, and resamples.</summary>
/// <param name="layout">The model's channels and rate.</param>
/// <param name="maxMissing">The largest share of the channels that may be interpolated.</param>
/// <param name="standIns">The channels of a numbered cap that stand in for the layout's electrodes.</param>
internal sealed class Conformer(SignalLayout layout, double maxMissing, IReadOnlyDictionary<string, int>? standIns = null)
{
    // A recording this much slower than the model holds little that the model looks at; most likely its rate is wrong.
    private const double MaxUpsampling = 16;

    // Scalp EEG swings by tens of microvolts. Volts or millivolts that were taken for microvolts fall below this.
    private const double LeastSwingMicrovolts = 1;

    // Rates that differ by less than this factor are one nominal rate on two clocks, which is no reason for a warning.
    private const double HarmlessUpsampling = 1.01;
    private const int NoChannel = -1;

    /// <summary>
    /// Returns the conformer for one row. If that is a numbered cap, it knows which channels lie at the layout's electrodes.
    /// </summary>
    public Conformer For(StageRow row)
    {
        IReadOnlyList<string> names = Electrodes.Name(row.Recording.Channels);
        if (HydroCelNets.SizeOf(layout.Channels) is { } modelSize && layout.Channels.Count >= modelSize)
        {
            RequireNetSize(modelSize, HydroCelNets.SizeOf(names));
        }

        // A model that was trained on a BioSemi cap has names such as C3 for its holes, which lie elsewhere.
        if (!DenseCaps.IsNumbered(names) || BioSemiCaps.Uses(layout.Channels))
        {
            return this;
        }

        bool hasHoles = BioSemiCaps.Uses(names);
        IEnumerable<string> electrodes = layout.Channels.Where(
            (name, c) => !hasHoles || layout.Positions[c] is not { } position || DenseCaps.IsStandard(name, position)
        );
        DenseCaps.Matching matching = DenseCaps.Match(names, row.Recording.CapPositions, electrodes);
        if (matching.Channels.Count == 0)
        {
            return this;
        }

        Action<string> report = matching.AssumedNetSize is null ? row.Notice : row.Warn;
        report(matching.Describe(names));
        return new Conformer(layout, maxMissing, matching.Channels);
    }

    public Recording Apply(StageRow row)
    {
        Recording input = row.Recording;
        if (input.Length == 0)
        {
            throw new NoAnswerException("it has no samples.");
        }

        ChannelFinder finder = new(input.Channels, standIns);
        (int Plus, int Minus)?[] sources = FindSources(finder, row);
        DropMostlyMissing(sources, row);

        int[] missing = ChannelsWhere(c => sources[c] is null);
        int[] anchors = ChannelsWhere(c => sources[c] is not null && layout.Positions[c] is not null);
        if (missing.Length > 0 && !CanInterpolate(missing, anchors))
        {
            throw new NoAnswerException(
                $"it lacks {Say($"{missing.Length} of the model's {Counted(sources.Length, "channel")}")} ({Names(missing)}), "
                    + $"which cannot be interpolated from the rest. It has: {Listed(input.Channels)}."
            );
        }

        Recording gathered = new(ChannelFinder.Gather(input, sources), input.SampleRate, layout.Channels, input.Segments);
        Recording output = MissingSamples.CutOut(gathered, row);
        int[] flat = CheckValues(output, sources, row);
        if (missing.Length > 0)
        {
            output = Interpolate(output, missing, anchors, flat, row);
        }

        NoteDerivedAndUnused(finder, sources, row);
        return Resample(output, row).WithLeadsOf(input);
    }

    /// <summary>Returns the channels of a recording from which the layout's are taken or derived.</summary>
    public int[] ChannelsReadFrom(Recording input)
    {
        ChannelFinder finder = new(input.Channels, standIns);
        int[] read =
        [
            .. layout
                .Channels.Select(finder.Find)
                .OfType<(int Plus, int Minus)>()
                .SelectMany(source => new[] { source.Plus, source.Minus })
                .Where(channel => channel >= 0)
                .Distinct(),
        ];

        // A lone channel stands in for the model's one channel, whatever its name.
        return read.Length > 0 ? read : [.. finder.EegChannels];
    }

    private static void RequireNetSize(int modelSize, int? size)
    {
        if (size is not null && size != modelSize)
        {
            throw new NoAnswerException(
                Say($"it comes from a net of {size} sensors and the model from one of {modelSize}, whose numbers mean other positions. ")
                    + "Train on standard electrodes, by naming those in a `conform` stage."
            );
        }
    }

    /// <summary>Finds each of the layout's channels as one of the recording's, less another. Null marks one that is absent.</summary>
    private (int Plus, int Minus)?[] FindSources(ChannelFinder finder, StageRow row)
    {
        (int Plus, int Minus)?[] sources = [.. layout.Channels.Select(finder.Find)];
        if (sources.Any(source => source is not null) || sources.Length != finder.EegChannels.Count)
        {
            return sources;
        }

        // No name matches, but the counts do. That is enough if the model's own names say nothing about the scalp.
        IReadOnlyList<string> labels = row.Recording.Channels;
        if (layout is { Channels: [var only], Positions: [null] } && Electrodes.Pair(only) is null)
        {
            row.Warn($"its one channel, {labels[finder.EegChannels[0]]}, is taken as the model's {only}.");
        }
        else if (IsUnnamed())
        {
            row.Warn($"the model's channels have no names, so its own are taken in their order: {Listed(labels)}.");
        }
        else
        {
            return sources;
        }

        return [.. finder.EegChannels.Select(channel => (channel, NoChannel))];
    }

    /// <summary>Treats the channels that are mostly NaN as absent, so that they are interpolated.</summary>
    private void DropMostlyMissing((int Plus, int Minus)?[] sources, StageRow row)
    {
        int[] empty = ChannelsWhere(c => sources[c] is var (plus, minus) && (IsMostlyMissing(plus) || IsMostlyMissing(minus)));

        // If all channels drop out together, the rest of the recording is still whole.
        if (empty.Length == 0 || empty.Length == sources.Count(source => source is not null))
        {
            return;
        }

        row.Warn($"left out, since most of their values are NaN or infinite: {Names(empty)}.");
        foreach (int channel in empty)
        {
            sources[channel] = null;
        }

        bool IsMostlyMissing(int channel) => channel != NoChannel && MissingSamples.IsMostlyMissing(row.Recording, channel);
    }

    private bool CanInterpolate(int[] missing, int[] anchors) =>
        missing.Length <= maxMissing * layout.Channels.Count
        && anchors.Length >= ChannelFilling.FewestAnchors
        && missing.All(c => layout.Positions[c] is not null);

    private Recording Interpolate(Recording recording, int[] missing, int[] anchors, int[] flat, StageRow row)
    {
        // A flat channel would pull its neighbours toward zero, so it serves as an anchor only if too few others are left.
        int[] live = [.. anchors.Except(flat)];
        int[] used = live.Length >= ChannelFilling.FewestAnchors ? live : anchors;
        Recording filled = ChannelFilling.Interpolate(recording, layout.Positions, used, missing);
        row.Warn($"interpolated, since the recording lacks them: {Names(missing)}.");
        foreach (int channel in missing)
        {
            row.Record(new RepairedChannel(layout.Channels[channel], "missing"));
        }

        return filled;
    }

    private void NoteDerivedAndUnused(ChannelFinder finder, (int Plus, int Minus)?[] sources, StageRow row)
    {
        int[] derived = ChannelsWhere(c => sources[c]?.Minus >= 0);
        if (derived.Length > 0)
        {
            row.Notice($"derived from other channels: {Names(derived)}.");
        }

        int[] unused = [.. finder.EegChannels.Where(c => !sources.Any(source => source?.Plus == c || source?.Minus == c))];
        if (unused.Length > 0)
        {
            row.Notice($"dropped, since the model does not use them: {Listed(unused.Select(c => row.Recording.Channels[c]))}.");
        }
    }

    private bool IsUnnamed() => layout.Channels.Index().All(channel => channel.Item == Say($"#{channel.Index}"));

    private int[] ChannelsWhere(Func<int, bool> test) => [.. Enumerable.Range(0, layout.Channels.Count).Where(test)];

    private string Names(IEnumerable<int> channels) => Listed(channels.Select(c => layout.Channels[c]));

    /// <summary>Warns of a wrong unit and of flat channels, and returns the flat channels.</summary>
    private int[] CheckValues(Recording recording, (int Plus, int Minus)?[] sources, StageRow row)
    {
        double?[] swings = [.. sources.Select((source, c) => source is null ? (double?)null : Amplitude.PeakToPeak(recording.Channel(c)))];
        double usual = swings.Where(swing => swing > 0).Median();
        if (usual < LeastSwingMicrovolts)
        {
            row.Warn(
                Say(
                    $"its signals swing by only {usual:G2} µV, so its unit is probably wrong. "
                        + $"Set `unit` in the table, or {Parameter("ReadOptions.Unit")}."
                )
            );
        }

        int[] flat = ChannelsWhere(c => swings[c] == 0);
        if (flat.Length > 0)
        {
            row.Warn($"flat throughout: {Names(flat)}.");
        }

        return flat;
    }

    private Recording Resample(Recording recording, StageRow row)
    {
        double ratio = layout.SampleRate / recording.SampleRate;
        if (ratio is > MaxUpsampling or < 1.0 / Resampler.MaxFactor)
        {
            throw new NoAnswerException(
                Say(
                    $"its rate of {recording.SampleRate} Hz is too far from the model's {layout.SampleRate} Hz. "
                        + $"Check that the rate is right."
                )
            );
        }

        if (ratio > HarmlessUpsampling)
        {
            row.Warn(
                Say(
                    $"resampled from {recording.SampleRate} Hz up to {layout.SampleRate} Hz, "
                        + $"so it holds nothing above {recording.SampleRate / 2} Hz."
                )
            );
        }
        else if (ratio != 1)
        {
            row.Notice(Say($"resampled from {recording.SampleRate} Hz to {layout.SampleRate} Hz."));
        }

        return recording.Resample(layout.SampleRate);
    }
}
