using MathNet.Numerics.Statistics;
using NeuroML.Signal;

namespace NeuroML;

/// <summary>Brings one recording to a layout: its names, order, missing channels and rate.</summary>
internal sealed class Conformer(SignalLayout layout, double maxMissing)
{
    // A recording this much slower than the model holds little that the model looks at; most likely its rate is wrong.
    private const double MaxUpsampling = 16;

    // Scalp EEG swings by tens of microvolts. Volts or millivolts that were taken for microvolts fall below this.
    private const double LeastSwingMicrovolts = 1;

    public Recording Apply(StageRow row)
    {
        Recording input = row.Recording;
        if (input.Length == 0)
        {
            throw new NoAnswerException("it has no samples.");
        }

        ChannelFinder finder = new(input.Channels);
        (int Plus, int Minus)?[] sources = [.. layout.Channels.Select(finder.Find)];
        if (
            layout is { Channels: [var only], Positions: [null] }
            && sources[0] is null
            && finder.EegChannels is [var lone]
            && Electrodes.Pair(only) is null
        )
        {
            row.Warn($"its one channel, {input.Channels[lone]}, is taken as the model's {only}.");
            sources[0] = (lone, -1);
        }

        // A file that had no names when the model was trained may have them now.
        if (sources.Length == finder.EegChannels.Count && sources.All(source => source is null) && IsUnnamed())
        {
            row.Warn($"the model's channels have no names, so its own are taken in their order: {Listed(input.Channels)}.");
            sources = [.. layout.Channels.Select((_, c) => ((int, int)?)(finder.EegChannels[c], -1))];
        }

        // If all channels drop out together, the rest of the recording is still whole.
        int[] empty =
        [
            .. Enumerable
                .Range(0, sources.Length)
                .Where(c =>
                    sources[c] is var (plus, minus)
                    && (
                        (plus >= 0 && MissingSamples.IsMostlyMissing(input, plus))
                        || (minus >= 0 && MissingSamples.IsMostlyMissing(input, minus))
                    )
                ),
        ];
        if (empty.Length > 0 && empty.Length < sources.Count(source => source is not null))
        {
            row.Warn($"left out, since most of their values are NaN or infinite: {Names(empty)}.");
            Array.ForEach(empty, c => sources[c] = null);
        }

        int[] missing = [.. Enumerable.Range(0, sources.Length).Where(c => sources[c] is null)];
        int[] anchors = [.. Enumerable.Range(0, sources.Length).Where(c => sources[c] is not null && layout.Positions[c] is not null)];
        if (
            missing.Length > 0
            && (
                missing.Length > maxMissing * sources.Length
                || anchors.Length < ChannelFilling.FewestAnchors
                || missing.Any(c => layout.Positions[c] is null)
            )
        )
        {
            throw new NoAnswerException(
                $"it lacks {Say($"{missing.Length} of the model's {Counted(sources.Length, "channel")}")} ({Names(missing)}), "
                    + $"which cannot be interpolated from the rest. It has: {Listed(input.Channels)}."
            );
        }

        Recording output = MissingSamples.CutOut(
            new Recording(ChannelFinder.Gather(input, sources), input.SampleRate, layout.Channels, input.Segments),
            row
        );
        int[] flat = CheckValues(output, sources, row);
        if (missing.Length > 0)
        {
            output = ChannelFilling.Interpolate(
                output,
                layout.Positions,
                anchors.Except(flat).ToArray() is { Length: >= ChannelFilling.FewestAnchors } live ? live : anchors,
                missing
            );
            row.Warn($"interpolated, since the recording lacks them: {Names(missing)}.");
            Array.ForEach(missing, c => row.Record(new RepairedChannel(layout.Channels[c], "missing")));
        }

        if (Enumerable.Range(0, sources.Length).Where(c => sources[c]?.Minus >= 0).ToArray() is [_, ..] derived)
        {
            row.Notice($"derived from other channels: {Names(derived)}.");
        }

        if (finder.EegChannels.Where(c => !sources.Any(source => source?.Plus == c || source?.Minus == c)).ToArray() is [_, ..] unused)
        {
            row.Notice($"dropped, since the model does not use them: {Listed(unused.Select(c => input.Channels[c]))}.");
        }

        return Resample(output, row).WithLeadsOf(input);
    }

    /// <summary>The channels of a recording from which the layout's are taken or derived.</summary>
    public int[] ChannelsReadFrom(Recording input)
    {
        ChannelFinder finder = new(input.Channels);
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

    private bool IsUnnamed() => layout.Channels.Index().All(channel => channel.Item == Say($"#{channel.Index}"));

    private string Names(IEnumerable<int> channels) => Listed(channels.Select(c => layout.Channels[c]));

    // Returns the flat channels.
    private int[] CheckValues(Recording recording, (int, int)?[] sources, StageRow row)
    {
        double[] swings = [.. sources.Select((source, c) => source is null ? 1 : Amplitude.PeakToPeak(recording.Channel(c)))];
        if (swings.Where((swing, c) => sources[c] is not null && swing > 0).Median() is < LeastSwingMicrovolts and var usual)
        {
            row.Warn(Say($"its signals swing by only {usual:G2} µV, so its unit is probably wrong. "
                + $"Set `unit` in the table, or {Parameter("ReadOptions.Unit")}."));
        }

        int[] flat = [.. Enumerable.Range(0, swings.Length).Where(c => swings[c] == 0)];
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

        if (ratio > 1.01)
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
