namespace NeuroML.Recordings;

/// <summary>Says how a cohort's files differ from each other, and what was odd about them.</summary>
internal static class CohortDifferences
{
    /// <summary>Gives each distinct warning once, after the files that have it.</summary>
    public static IEnumerable<string> Gather(IEnumerable<(string File, IEnumerable<string> Warnings)> files) => files
        .SelectMany(file => file.Warnings.Select(text => (Text: text, file.File)))
        .GroupBy(warning => warning.Text, warning => warning.File)
        .Select(same => $"{Listed(same.Distinct(), 2)}: {same.Key}");

    public static IEnumerable<string> Describe(IReadOnlyList<CohortEntry> entries, IReadOnlyList<string> channels, double sampleRate)
    {
        CohortEntry[] files = [.. entries.DistinctBy(entry => entry.Source)];
        foreach (string warning in Gather(files.Select(file => (file.File, (IEnumerable<string>)file.Source.Warnings))))
        {
            yield return warning;
        }

        foreach (IGrouping<double?, CohortEntry> rate in files.GroupBy(file => file.Source.SampleRate).Where(rate => rate.Key != sampleRate))
        {
            yield return Say($"Resampled from {rate.Key} Hz to the cohort's {sampleRate} Hz: {Listed(rate.Select(file => file.File), 3)}.");
        }

        string[] dropped = [.. files.SelectMany(file => file.Source.EegNames).Except(channels, StringComparer.OrdinalIgnoreCase)];
        if (dropped.Length > 0)
        {
            yield return $"Dropped, since too few recordings have them: the channels {Listed(dropped)}.";
        }

        foreach (IGrouping<string, CohortEntry> lacking in files
            .GroupBy(file => Listed(channels.Except(file.Source.EegNames, StringComparer.OrdinalIgnoreCase))).Where(group => group.Key.Length > 0))
        {
            yield return $"{Listed(lacking.Select(file => file.File), 3)}: lacks {lacking.Key}, to be interpolated where the other channels allow.";
        }

        KeyValuePair<string, int>[] references = [.. files.Select(file => file.Source.Reference).OfType<string>().CountBy(name => name, StringComparer.OrdinalIgnoreCase)];
        if (references.Length > 1)
        {
            yield return $"The files have different references: {Listed(references.Select(pair => Say($"{pair.Key} ({pair.Value})")))}. " +
                "Keep a stage such as average-reference in the pipeline, as the presets do.";
        }
    }
}
