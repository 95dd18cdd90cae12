namespace NeuroML.Recordings;

/// <summary>Fits a recording into the limits of EDF, and says what that costs.</summary>
internal static class EdfFitting
{
    // Clinical amplifiers resolve this much or better.
    private const double CoarsestStepMicrovolts = 0.5;
    private const string Cure = "BrainVision (.vhdr) keeps them.";

    public static OutputRecording Fit(OutputRecording recording, string source, List<string> warnings)
    {
        OutputChannel[] channels = [.. recording.Channels.Select(InMillivoltsIfLarge)];
        OutputChannel[] unstorable = Array.FindAll(channels, channel => RangeOf(channel) is null);
        if (unstorable.Any(channel => channel.Type == ChannelType.Eeg))
        {
            throw new InvalidInputException($"{source}: EDF cannot store the gaps or huge values in {LabelsOf(unstorable)}. {Cure}");
        }

        if (unstorable.Length > 0)
        {
            warnings.Add($"left out, since EDF cannot store their gaps or huge values: {LabelsOf(unstorable)}. {Cure}");
        }

        OutputChannel[] kept = [.. channels.Except(unstorable)];
        OutputChannel[] coarse = Array.FindAll(kept, IsCoarse);
        if (coarse.Length > 0)
        {
            double step = coarse.Max(channel => RangeOf(channel)!.Value.Step);
            warnings.Add(Say($"the values of {LabelsOf(coarse)} span so much that EDF rounds them to steps of up to {step:0.#}. {Cure}"));
        }

        string[] labels = ExportLabels.Distinct(kept.Select(channel => ToAscii(channel.Label)), EdfWriter.LabelLength);
        string[] renamed =
        [
            .. kept.Zip(labels).Where(pair => pair.First.Label != pair.Second).Select(pair => $"{pair.First.Label} as {pair.Second}"),
        ];
        if (renamed.Length > 0)
        {
            warnings.Add($"EDF's labels have 16 plain characters, so it has {Listed(renamed)}.");
        }

        return recording with
        {
            Channels = [.. kept.Zip(labels, (channel, label) => channel with { Label = label, Unit = UnitOf(channel) })],
        };

        EdfRange? RangeOf(OutputChannel channel) => EdfRange.Of(channel, recording.Samples.Extents[channel.Row]);

        // A recorder's DC inputs span several volts, which have too many digits in microvolts.
        OutputChannel InMillivoltsIfLarge(OutputChannel channel) =>
            channel is { Unit: OutputChannel.Microvolts, Type: not ChannelType.Eeg } && RangeOf(channel) is null
                ? channel with
                {
                    Unit = "mV",
                    UnitSize = 1000,
                }
                : channel;

        bool IsCoarse(OutputChannel channel) =>
            channel.Type switch
            {
                ChannelType.Eeg => RangeOf(channel)!.Value.Step > CoarsestStepMicrovolts,
                ChannelType.Trigger => RangeOf(channel)!.Value.Step > 1,
                _ => false,
            };
    }

    private static string LabelsOf(OutputChannel[] channels) => Listed(channels.Select(channel => channel.Label), 6);

    private static string UnitOf(OutputChannel channel)
    {
        string unit = ToAscii(channel.Unit);
        return unit[..Math.Min(unit.Length, EdfWriter.UnitLength)];
    }

    private static string ToAscii(string text) =>
        string.Concat(
            text.Select(letter =>
                letter switch
                {
                    >= ' ' and <= '~' => letter.ToString(),
                    'µ' or 'μ' => "u",
                    '°' => "deg",
                    _ => "?",
                }
            )
        );
}
