namespace NeuroML.Recordings;

/// <summary>Says how a cohort's files differ from each other, and what was odd about them.</summary>
internal static class CohortDifferences
{
    /// <summary>Gives each distinct warning once, after the files that have it.</summary>
    public static IEnumerable<string> Gather(IEnumerable<(string File, IEnumerable<string> Warnings)> files) =>
        files
            .SelectMany(file => file.Warnings.Select(text => (Text: text, file.File)))
            .GroupBy(warning => warning.Text, warning => warning.File)
            .Select(same => $"{Listed(same.Distinct(), 2)}: {same.Key}");

    public static IEnumerable<string> Describe(
        IReadOnlyList<(string Name, RecordingFile Source)> files,
        IReadOnlyList<string> channels,
        double sampleRate
    )
    {
        foreach (string warning in Gather(files.Select(file => (file.Name, (IEnumerable<string>)file.Source.Warnings))))
        {
            yield return warning;
        }

        foreach (var rate in files.Where(file => file.Source.SampleRate != sampleRate).GroupBy(file => file.Source.SampleRate))
        {
            yield return Say($"Resampled from {rate.Key} Hz to the cohort's {sampleRate} Hz: {Listed(rate.Select(file => file.Name), 3)}.");
        }

        HashSet<string> dropped = new(StringComparer.OrdinalIgnoreCase);
        foreach (var montage in files.GroupBy(file => string.Join('\n', file.Source.EegNames)))
        {
            string[] names = [.. montage.First().Source.EegNames];
            DenseCaps.Matching cap = DenseCaps.Match(names, montage.First().Source.CapPositions, BioSemiCaps.Uses(channels) ? [] : channels);
            ChannelFinder finder = new(names, cap.Channels);
            string owners = Listed(montage.Select(file => file.Name), 3);
            if (cap.Channels.Count > 0)
            {
                yield return $"{owners}: {cap.Describe(names)}";
            }

            (string Name, (int Plus, int Minus)? Source)[] found = [.. channels.Select(name => (name, finder.Find(name)))];
            dropped.UnionWith(names.Where((_, i) => !found.Any(channel => channel.Source?.Plus == i || channel.Source?.Minus == i)));
            string lacking = Listed(found.Where(channel => channel.Source is null).Select(channel => channel.Name));
            if (lacking.Length > 0)
            {
                yield return $"{owners}: lacks {lacking}, to be interpolated where the other channels allow.";
            }

            string derived = Listed(found.Where(channel => channel.Source?.Minus >= 0).Select(channel => channel.Name), 4);
            if (derived.Length > 0)
            {
                yield return $"{owners}: the bipolar pairs {derived} are derived from its other channels, to match the rest of the cohort.";
            }
        }

        if (dropped.Count > 0)
        {
            yield return $"Dropped, since too few recordings have them: the channels {Listed(dropped)}.";
        }

        KeyValuePair<string, int>[] references =
        [
            .. files.Select(file => file.Source.Reference).OfType<string>().CountBy(name => name, StringComparer.OrdinalIgnoreCase),
        ];
        if (references.Length > 1)
        {
            yield return $"The files have different references: {Listed(references.Select(pair => Say($"{pair.Key} ({pair.Value})")))}. "
                + "Keep a stage such as average-reference in the pipeline, as the presets do. It removes any single reference.";
        }

        string[] unnamed = [.. files.Where(file => file.Source.EegNames.Any(name => name.StartsWith('#'))).Select(file => file.Name)];
        if (unnamed.Length > 0)
        {
            yield return $"{Listed(unnamed, 2)}: its channels have no names, so they are matched by their order. "
                + $"Give them under `channels` in the table, or with {Parameter("ReadOptions.Channels")}.";
        }
    }
}
