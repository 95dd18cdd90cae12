namespace NeuroML.Recordings;

/// <summary>Chooses the labels of a converted file. EDF and BrainVision have no field for a type, so the label must tell it.</summary>
internal static class ExportLabels
{
    /// <summary>Returns each channel's own label wherever that gives its name and its type when it is read again.</summary>
    public static string[] Choose(IReadOnlyList<ChannelInfo> channels, IReadOnlyList<string> units)
    {
        // A file's own label says nothing where the format or the user supplied the name.
        ChannelNaming.Named[] byLabel = ChannelNaming.Resolve(
            [.. channels.Select(channel => channel.Label)],
            [.. channels.Select(channel => (ChannelType?)channel.Type)]
        );
        string[] labels = [.. channels.Zip(byLabel, (channel, read) => read.Name == channel.Name ? channel.Label : channel.Name)];

        ChannelNaming.Named[] named = ChannelNaming.Resolve(labels);
        for (int i = 0; i < labels.Length; i++)
        {
            bool unitTells = channels[i].Type == ChannelType.Other && units[i] is not ("" or OutputChannel.Microvolts);
            if (named[i].Type != channels[i].Type && channels[i].Type != ChannelType.Eeg && !unitTells)
            {
                labels[i] = $"{TypeWord(channels[i].Type)} {labels[i]}";
            }
        }

        return Distinct(labels, int.MaxValue);
    }

    /// <summary>Cuts labels to a length, and numbers those that repeat an earlier one.</summary>
    public static string[] Distinct(IEnumerable<string> labels, int maxLength)
    {
        HashSet<string> used = new(StringComparer.OrdinalIgnoreCase);
        List<string> distinct = [];
        foreach (string label in labels)
        {
            string candidate = Cut(label, maxLength);
            for (int number = 2; candidate.Length == 0 || !used.Add(candidate); number++)
            {
                string suffix = Say($"#{number}");
                candidate = Cut(label, maxLength - suffix.Length) + suffix;
            }

            distinct.Add(candidate);
        }

        return [.. distinct];
    }

    /// <summary>Returns the word that BIDS has for a type. It is understood at the beginning of a label too.</summary>
    public static string TypeWord(ChannelType type) =>
        type switch
        {
            ChannelType.Eeg => "EEG",
            ChannelType.Eog => "EOG",
            ChannelType.Ecg => "ECG",
            ChannelType.Emg => "EMG",
            ChannelType.Reference => "REF",
            ChannelType.Trigger => "TRIG",
            _ => "MISC",
        };

    private static string Cut(string text, int length) => text[..Math.Min(text.Length, length)].Trim();
}
