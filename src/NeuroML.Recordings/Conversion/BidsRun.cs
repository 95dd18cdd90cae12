namespace NeuroML.Recordings;

/// <summary>One recording or span of a cohort, with its name in a BIDS folder.</summary>
/// <param name="Entry">The cohort's row.</param>
/// <param name="Subject">The subject's folder, such as <c>sub-001</c>.</param>
/// <param name="Session">The session's folder, such as <c>ses-01</c>, or null if the cohort has no sessions.</param>
/// <param name="Task">The task's name, in letters and digits.</param>
internal sealed record BidsRun(CohortEntry Entry, string Subject, string? Session, string Task)
{
    /// <summary>Its number among the runs of its task and session, or null if it is the only one.</summary>
    public int? Number { get; init; }

    /// <summary>The folder of its subject or session, from the data set's root.</summary>
    public string Visit => Session is null ? Subject : $"{Subject}/{Session}";

    /// <summary>The beginning of its files' paths, from <see cref="Visit"/>.</summary>
    public string Stem => $"eeg/{Visit.Replace('/', '_')}_task-{Task}" + (Number is null ? "" : Say($"_run-{Number:00}"));

    /// <summary>Returns whether a column's values become a part of the files' names.</summary>
    public static bool IsEntity(string column) => Table.Key(column) == Table.Key("session") || Table.Key(column) == Table.Key("task");

    /// <param name="cohort">A cohort of recordings.</param>
    /// <param name="keepsIds">Whether subjects and sessions keep their ids. Otherwise they are numbered as they first appear.</param>
    public static BidsRun[] Plan(Cohort cohort, bool keepsIds)
    {
        // The files of a joined session are written one by one, and can be joined again when they are read.
        CohortEntry[] entries = [.. cohort.Entries.SelectMany(entry => entry.Further.Prepend(entry))];
        bool hasSessions = entries.Any(entry => ValueOf(entry, "session") is not null);
        Dictionary<string, string> tasks = Tidy(entries.Select(TaskOf));
        Dictionary<string, string> subjects = Name(entries.Select(entry => entry.Subject), "sub-", digits: 3);
        List<BidsRun> runs = [];
        foreach (IGrouping<string, CohortEntry> subject in entries.GroupBy(entry => entry.Subject))
        {
            Dictionary<string, string> sessions = Name(subject.Select(SessionOf), "ses-", digits: 2);
            runs.AddRange(
                subject.Select(entry => new BidsRun(
                    entry,
                    subjects[subject.Key],
                    hasSessions ? sessions[SessionOf(entry)] : null,
                    tasks[TaskOf(entry)]
                ))
            );
        }

        return [.. runs.GroupBy(run => run.Stem).SelectMany(same => Numbered([.. same]))];

        Dictionary<string, string> Name(IEnumerable<string> ids, string prefix, int digits)
        {
            Dictionary<string, string> names = keepsIds
                ? Tidy(ids, prefix)
                : ids.Distinct().Index().ToDictionary(id => id.Item, id => Say($"{id.Index + 1}").PadLeft(digits, '0'));
            return names.ToDictionary(name => name.Key, name => prefix + name.Value);
        }
    }

    private static IEnumerable<BidsRun> Numbered(BidsRun[] same) =>
        same.Length == 1 ? same : same.Select((run, index) => run with { Number = index + 1 });

    private static string SessionOf(CohortEntry entry) => ValueOf(entry, "session") ?? "unknown";

    private static string TaskOf(CohortEntry entry) => ValueOf(entry, "task") ?? "unknown";

    private static string? ValueOf(CohortEntry entry, string column) =>
        entry.Metadata.FirstOrDefault(cell => Table.Key(cell.Key) == Table.Key(column)).Value;

    // BIDS allows only letters and digits. Two people must not become one by that, or on a disk that ignores case.
    private static Dictionary<string, string> Tidy(IEnumerable<string> ids, string prefix = "")
    {
        const int MaxLength = 48;
        HashSet<string> used = new(StringComparer.OrdinalIgnoreCase);
        Dictionary<string, string> names = [];
        foreach (string id in ids.Distinct())
        {
            string bare = id.StartsWith(prefix, StringComparison.OrdinalIgnoreCase) ? id[prefix.Length..] : id;
            string stem = string.Concat(bare.Where(char.IsAsciiLetterOrDigit).Take(MaxLength));
            string name = stem;
            for (int number = 2; name.Length == 0 || !used.Add(name); number++)
            {
                name = Say($"{stem}x{number}");
            }

            names[id] = name;
        }

        return names;
    }
}
