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
        foreach (CohortEntry session in joined)
        {
            RowWeights.RequireSame(session.File, session.Further.Prepend(session).Select(part => part.Weight), log);
        }

        return joined;

        static string? Value(CohortEntry entry, string column) =>
            entry.Metadata.FirstOrDefault(cell => Table.Key(cell.Key) == Table.Key(column)).Value?.ToUpperInvariant();
    }

    /// <summary>
    /// Joins the channels that all parts have, at the rate of the first. Each part is a segment of its own, and its times go on from the
    /// part before.
    /// </summary>
    public static Recording Join(Recording[] parts, IReadOnlyList<string> channels)
    {
        double rate = parts[0].SampleRate;
        double end = 0;
        List<(float[] Samples, double OnsetSeconds)> blocks = [];
        List<Recording> conformed = [];
        List<Annotation> badSpans = [];
        foreach (Recording part in parts)
        {
            Recording picked = PickByName(part, channels).Resample(rate).WithLeadsOf(part);
            double shift = conformed.Count == 0 ? 0 : end - picked.Segments[0].OnsetSeconds;
            blocks.AddRange(picked.Segments.Select(segment => (picked.Block(segment.Start, segment.Length), segment.OnsetSeconds + shift)));
            end = shift + picked.Segments[^1].OnsetSeconds + (picked.Segments[^1].Length / rate);
            foreach (Annotation span in part.BadSpans)
            {
                // A span that reaches beyond its own file must not reach into the next.
                double from = Math.Max(span.OnsetSeconds, picked.Segments[0].OnsetSeconds) + shift;
                double to = Math.Min(span.EndSeconds + shift, end);
                badSpans.Add(new Annotation(from, Math.Max(0, to - from), span.Text));
            }

            conformed.Add(picked);
        }

        Recording joined = Recording.Join(blocks, rate, channels);
        Recording? leads = JoinLeads(conformed, joined);
        return joined.MarkedBad(badSpans).WithLeads(() => leads);
    }

    private static Recording PickByName(Recording recording, IReadOnlyList<string> channels)
    {
        List<string> names = [.. recording.Channels];
        return recording.Pick([.. channels.Select(IndexOf)]);

        int IndexOf(string wanted) => names.FindIndex(name => name.Equals(wanted, StringComparison.OrdinalIgnoreCase));
    }

    /// <summary>Joins the parts' EOG and ECG leads. It returns null unless every part has the same ones.</summary>
    private static Recording? JoinLeads(List<Recording> parts, Recording joined)
    {
        IReadOnlyList<string>? names = parts[0].Auxiliary?.Channels;
        if (names is null || parts.Any(part => part.Auxiliary?.Channels.SequenceEqual(names) != true))
        {
            return null;
        }

        (float[] Samples, double OnsetSeconds)[] blocks = [.. parts.Select(part => (part.Auxiliary!.Samples.ToArray(), 0.0))];
        return new Recording(Recording.Join(blocks, joined.SampleRate, names).Samples, joined.SampleRate, names, joined.Segments);
    }
}
