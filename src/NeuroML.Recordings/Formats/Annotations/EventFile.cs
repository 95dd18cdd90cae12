using System.Globalization;
using System.Text.RegularExpressions;

namespace NeuroML.Recordings;

/// <summary>Reads annotations that stand in a file of their own: EDF+, or a table as BIDS, MNE or the TUH corpora write it.</summary>
internal static partial class EventFile
{
    /// <summary>The columns that give an event its text. The first that is filled in counts.</summary>
    public static readonly string[] TextColumns = ["trial_type", "event_type", "description", "annotation", "text", "label", "value"];

    // In MNE's text files the header is a comment.
    private static readonly string[] OnsetColumns = ["onset", "# onset", "start_time", "start"];
    private static readonly string[] StopColumns = ["stop_time", "stop", "end_time", "end"];
    private static readonly string[] OtherTimeColumns = ["duration", "sample", "response_time", "offset", "confidence"];
    private static readonly string[] DateFormats =
    [
        "yyyy-MM-dd HH:mm:ss.FFFFFFFK",
        "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK",
        "yyyy/MM/dd HH:mm:ss.FFFFFFFK",
        "d MMM yyyy HH:mm:ss.FFFFFFFK",
        "yyyy-MM-dd",
    ];

    public static EventList Read(string path)
    {
        if (FileFormats.Ending(path) is ".edf" or ".bdf" or ".rec")
        {
            RecordingFile file = RecordingFile.Open(path);
            return new EventList(path, [.. file.Annotations.Select(annotation => (annotation, (TableRow?)null))])
            {
                Origin = file.StartTime,
            };
        }

        if (Path.GetExtension(path).ToUpperInvariant() is ".TSE" or ".TSE_BI")
        {
            return InputFile.Read(path, () => FromTse(path));
        }

        return FromTable(Table.Read(path, OnsetColumns));
    }

    private static EventList FromTable(Table table)
    {
        string onset = table.Find(OnsetColumns)!;
        string? stop = table.Find("duration") is null ? table.Find(StopColumns) : null;
        TableRow[] rows = [.. table.Rows.Where(row => row[onset] is not null)];
        List<string> warnings = [.. table.Warnings];
        if (rows.Length < table.Rows.Count)
        {
            warnings.Add($"left out, for want of an onset: {Counted(table.Rows.Count - rows.Length, "row")}.");
        }

        // MNE writes dates in its CSV files, and counts them from 1970 where a recording has no date.
        DateTime? firstDate = rows.Length > 0 ? ParseDate(rows[0][onset]!) : null;
        DateTime? origin = firstDate ?? StatedOrigin(table);
        bool isUndated = origin?.Year <= DateTime.UnixEpoch.Year;
        DateTime zero = isUndated ? DateTime.UnixEpoch : origin.GetValueOrDefault();

        HashSet<string> times = [.. OnsetColumns.Concat(StopColumns).Concat(OtherTimeColumns).Select(Table.Key)];
        List<(Annotation, TableRow?)> events = [.. rows.Select(row => (ToAnnotation(row), (TableRow?)row))];
        return new EventList(table.Path, table.Find("channel") is null ? events : MergeChannels(events))
        {
            Columns = [.. table.Columns.Where(column => !times.Contains(Table.Key(column)))],
            Origin = isUndated ? null : origin,
            HasDatedOnsets = firstDate is not null,
            Warnings = warnings,
        };

        Annotation ToAnnotation(TableRow row)
        {
            double start = Seconds(row, onset);
            double duration = row[stop] is null ? row.Number("duration") ?? 0 : Math.Round(Seconds(row, stop!) - start, 9);
            string? text = TextColumns.Select(column => row[column]).FirstOrDefault(cell => cell is not null);
            return new Annotation(start, Math.Max(0, duration), text ?? "event");
        }

        double Seconds(TableRow row, string column)
        {
            if (firstDate is null && !DateLike().IsMatch(row[column]!))
            {
                return row.Number(column)!.Value;
            }

            if (ParseDate(row[column]!) is not { } date)
            {
                throw new InvalidInputException(
                    $"{row.Place}, column `{column}`: {Quoted(row[column]!)} is not a date that begins with its year. "
                        + "Write it as 2020-01-31 22:00:12.5."
                );
            }

            return (date - zero).TotalSeconds;
        }
    }

    private static DateTime? StatedOrigin(Table table)
    {
        foreach (string line in table.Title)
        {
            if (OriginLine().Match(line) is not { Success: true } match || match.Groups[1].Value == "None")
            {
                continue;
            }

            if (ParseDate(match.Groups[1].Value) is not { } origin)
            {
                throw new InvalidInputException(
                    $"{table.Path}: its orig_time {Quoted(match.Groups[1].Value)} is not a date. Write it as 2020-01-31 22:00:12.5."
                );
            }

            return origin;
        }

        return null;
    }

    // A zone is disregarded: a recording's header has the time on the wall, which MNE labels as UTC.
    private static DateTime? ParseDate(string text)
    {
        string plain = FinerThanTicks().Replace(text, "");
        return DateTimeOffset.TryParseExact(plain, DateFormats, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var date)
            ? date.DateTime
            : null;
    }

    // TUSZ has a row for each channel. Its `bckg` says only that this channel is quiet, so it yields to an event in any other.
    private static List<(Annotation, TableRow?)> MergeChannels(List<(Annotation Annotation, TableRow? Row)> events)
    {
        const string Background = "bckg";
        Annotation[] marked = [.. events.Select(listed => listed.Annotation).Where(mark => mark.Text != Background).Distinct()];
        Array.Sort(marked, (first, second) => first.OnsetSeconds.CompareTo(second.OnsetSeconds));

        List<(Annotation, TableRow?)> merged = [.. events.Where(listed => listed.Annotation.Text != Background)];
        foreach ((Annotation quiet, TableRow? row) in events.Where(listed => listed.Annotation.Text == Background))
        {
            double from = quiet.OnsetSeconds;
            foreach (Annotation mark in marked.TakeWhile(mark => mark.OnsetSeconds < quiet.EndSeconds))
            {
                Add(from, mark.OnsetSeconds);
                from = Math.Max(from, mark.EndSeconds);
            }

            Add(from, quiet.EndSeconds);

            void Add(double start, double end)
            {
                if (end > start)
                {
                    merged.Add((new Annotation(start, Math.Round(end - start, 9), Background), row));
                }
            }
        }

        return merged;
    }

    // The earlier TUH releases have a line with the version, and then a start, a stop, a label and a confidence in each line.
    private static EventList FromTse(string path)
    {
        string text = TextDecoding.Decode(InputFile.ReadAll(path, Limits.TextBytes, "a table")).Text;
        List<(Annotation, TableRow?)> events = [];
        foreach ((int index, string line) in text.ReplaceLineEndings("\n").Split('\n').Index())
        {
            string[] cells = line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            if (cells is [] or [['#', ..], ..] || line.Contains('=', StringComparison.Ordinal))
            {
                continue;
            }

            if (cells.Length < 3 || HeaderValues.Number(cells[0]) is not { } start || HeaderValues.Number(cells[1]) is not { } stop)
            {
                throw new InvalidDataException(Say($"line {index + 1} should be a start and a stop in seconds, and a label."));
            }

            events.Add((new Annotation(start, Math.Max(0, Math.Round(stop - start, 9)), cells[2]), null));
        }

        return new EventList(path, events);
    }

    [GeneratedRegex(@"^#\s*orig_time\s*:\s*(.+)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex OriginLine();

    // Day and month could be in either order here.
    [GeneratedRegex("^[0-9]{1,2}[-./][0-9]{1,2}[-./][0-9]{2,4} ")]
    private static partial Regex DateLike();

    // pandas writes nanoseconds.
    [GeneratedRegex(@"(?<=\.[0-9]{7})[0-9]+")]
    private static partial Regex FinerThanTicks();
}
