namespace NeuroML.Recordings;

/// <summary>Makes one row of the files of one session, which many archives cut into parts.</summary>
internal static class SessionJoining
{
    public static CohortEntry[] Group(CohortEntry[] entries, CohortLog log)
    {
        CohortEntry[] joined =
        [
            .. entries
                .GroupBy(entry => (entry.Subject, entry.Label, Value(entry, "session"), Value(entry, "task")))
                .Select(parts =>
                    parts.First() with
                    {
                        File = string.Join(" + ", parts.Select(part => part.File).Distinct()),
                        Further = [.. parts.Skip(1)],
                    }
                ),
        ];
        log.Warnings.Add(
            joined.Length < entries.Length
                ? $"{Counted(entries.Length, "row")} were joined into {Counted(joined.Length, "session")}, by subject, label, "
                    + $"`session` and `task`."
                : "No rows were joined, since no two share their subject, label, `session` and `task`."
        );
        log.Problems.AddRange(
            joined
                .Where(entry => !entry.EegNames.Any())
                .Select(entry => $"{entry.File}: they have no channel in common, and cannot be joined.")
        );
        return joined;

        static string? Value(CohortEntry entry, string column) =>
            entry.Metadata.FirstOrDefault(cell => Table.Key(cell.Key) == Table.Key(column)).Value?.ToUpperInvariant();
    }

    /// <summary>
    /// The channels that all parts have, at the rate of the first. Each part is a segment of its own, and its times go on from the last.
    /// </summary>
    public static Recording Join(Recording[] parts, IReadOnlyList<string> channels)
    {
        double rate = parts[0].SampleRate;
        double end = 0;
        List<(float[], double)> blocks = [];
        List<Recording> placed = [];
        List<Annotation> badSpans = [];
        foreach (Recording part in parts)
        {
            List<string> own = [.. part.Channels];
            Recording picked = part.Pick([
                    .. channels.Select(name => own.FindIndex(other => other.Equals(name, StringComparison.OrdinalIgnoreCase))),
                ])
                .Resample(rate)
                .WithLeadsOf(part);
            double shift = placed.Count == 0 ? 0 : end - picked.Segments[0].OnsetSeconds;
            blocks.AddRange(picked.Segments.Select(segment => (picked.Block(segment.Start, segment.Length), segment.OnsetSeconds + shift)));
            end = shift + picked.Segments[^1].OnsetSeconds + (picked.Segments[^1].Length / rate);
            foreach (Annotation span in part.BadSpans)
            {
                // A span that reaches beyond its own file must not reach into the next.
                double from = Math.Max(span.OnsetSeconds, picked.Segments[0].OnsetSeconds) + shift;
                badSpans.Add(new Annotation(from, Math.Max(0, Math.Min(span.EndSeconds + shift, end) - from), span.Text));
            }

            placed.Add(picked);
        }

        Recording joined = Recording.Join(blocks, rate, channels);
        Recording? leads =
            placed[0].Auxiliary is { } first && placed.All(part => part.Auxiliary?.Channels.SequenceEqual(first.Channels) == true)
                ? new Recording(
                    Recording.Join([.. placed.Select(part => (part.Auxiliary!.Samples.ToArray(), 0.0))], rate, first.Channels).Samples,
                    rate,
                    first.Channels,
                    joined.Segments
                )
                : null;
        return joined.MarkedBad(badSpans).WithLeads(() => leads);
    }
}
