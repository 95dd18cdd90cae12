using NeuroML.Signal;

namespace NeuroML.Evaluation;

/// <summary>Finds the same signal under several subjects, and gives those subjects one name.</summary>
/// <remarks>
/// Shared landmarks propose a pair and its alignment, and the samples themselves confirm it. A landmark pairs each row that has it with the
/// first such row only, so the work grows with the number of copies and not with its square.
/// </remarks>
internal sealed class Duplicates
{
    // One shared landmark can be chance.
    private const int LeastVotes = 2;

    // Rounding moves a copy's peaks by up to a sample either way.
    private const int ShiftTolerance = 2;

    // A true copy has the most votes. A row that goes on failing shares a test signal or a pure tone with the others.
    private const int MostFailures = 3;
    private const int MostNamed = 4;

    private readonly IReadOnlyList<CohortEntry> _rows;
    private readonly DisjointSets _signals;
    private readonly DisjointSets _people;
    private readonly Dictionary<string, int> _firstRows = [];

    public Duplicates(Cohort cohort, RawSurvey[] surveys)
    {
        _rows = cohort.Entries;
        _signals = new DisjointSets(_rows.Count);
        _people = new DisjointSets(_rows.Count);
        Dictionary<ulong, int> exact = [];
        for (int row = 0; row < _rows.Count; row++)
        {
            _firstRows.TryAdd(_rows[row].Subject, row);
            _people.Join(_firstRows[_rows[row].Subject], row);
            if (surveys[row].ExactHash is { } hash && !exact.TryAdd(hash, row))
            {
                Join(exact[hash], row);
            }
        }

        Confirm(Propose(surveys));
        Findings =
        [
            .. Enumerable
                .Range(0, _rows.Count)
                .GroupBy(_signals.Find, row => _rows[row])
                .Select(same => same.DistinctBy(entry => (entry.Subject, entry.Label)).ToArray())
                .Where(same => same.Any(entry => entry.Subject != same[0].Subject))
                .Select(Describe),
        ];
    }

    /// <summary>One for each signal that several subjects share.</summary>
    public IReadOnlyList<Finding> Findings { get; }

    /// <summary>One name for all the subjects who share a signal: that of the first of them.</summary>
    public string Person(string subject) => _rows[_people.Find(_firstRows[subject])].Subject;

    private static Finding Describe(CohortEntry[] same)
    {
        string[] names = Array.ConvertAll(same, entry => $"{entry.File} of {entry.Subject}");
        string[] labels = [.. same.Select(entry => entry.Label).OfType<string>().Distinct().Select(Quoted)];
        int subjects = same.DistinctBy(entry => entry.Subject).Count();
        string message = names.Length == 2 ? $"{names[0]} and {names[1]}" : Listed(names, MostNamed);
        message += " hold the same signal";
        if (labels.Length > 1)
        {
            message += $", labelled {string.Join(" and ", labels)}";
        }

        message += subjects == 2
            ? ". The two subjects count as one in every split. Remove the copy."
            : $". The {Counted(subjects, "subject")} count as one in every split. Remove the copies.";
        return new Finding("duplicate", message);
    }

    private void Join(int first, int second)
    {
        _signals.Join(first, second);
        _people.Join(first, second);
    }

    // The pairs come with the most votes first.
    private static List<Proposal> Propose(RawSurvey[] surveys)
    {
        HashSet<ulong> repeated = RawSurvey.Repeated(surveys);
        Dictionary<ulong, (int Row, int Place)> firsts = [];
        List<Proposal> proposals = [];
        for (int row = 0; row < surveys.Length; row++)
        {
            List<(int Row, int Shift)> votes = [];
            foreach (Landmark mark in surveys[row].Landmarks)
            {
                if (repeated.Contains(mark.Hash) && !firsts.TryAdd(mark.Hash, (row, mark.Place)))
                {
                    votes.Add((firsts[mark.Hash].Row, mark.Place - firsts[mark.Hash].Place));
                }
            }

            foreach (IGrouping<int, int> earlier in votes.GroupBy(vote => vote.Row, vote => vote.Shift))
            {
                (int shift, int count) = CommonestShift([.. earlier.Order()]);
                if (count >= LeastVotes)
                {
                    proposals.Add(new Proposal(earlier.Key, row, shift, count));
                }
            }
        }

        return [.. proposals.OrderByDescending(proposal => proposal.Votes)];
    }

    private static (int Shift, int Count) CommonestShift(int[] sorted)
    {
        (int Shift, int Count) best = (0, 0);
        for (int first = 0, last = 0; last < sorted.Length; last++)
        {
            while (sorted[last] - sorted[first] > ShiftTolerance)
            {
                first++;
            }

            if (last - first + 1 > best.Count)
            {
                best = (sorted[(first + last) / 2], last - first + 1);
            }
        }

        return best;
    }

    // In each round every row has its best open proposal tested, so the result is the same at any number of threads.
    private void Confirm(List<Proposal> open)
    {
        int[] failures = new int[_rows.Count];
        while (true)
        {
            open.RemoveAll(pair =>
                _people.Find(pair.First) == _people.Find(pair.Second)
                || Math.Min(failures[pair.First], failures[pair.Second]) >= MostFailures
            );
            if (open.Count == 0)
            {
                return;
            }

            // Both rows are to be marked, so the `|` must not short-circuit.
            HashSet<int> busy = [];
            Proposal[] round = [.. open.Where(pair => busy.Add(pair.First) | busy.Add(pair.Second))];
            bool[] confirmed = Compute.Current.Map(round.Length, i =>
                FingerprintOf(round[i].First).Matches(FingerprintOf(round[i].Second), round[i].Shift)
            );
            foreach ((Proposal pair, bool isCopy) in round.Zip(confirmed))
            {
                if (isCopy)
                {
                    Join(pair.First, pair.Second);
                }
                else
                {
                    failures[pair.First]++;
                    failures[pair.Second]++;
                }
            }

            open = [.. open.Except(round)];
        }
    }

    private Fingerprint FingerprintOf(int row) => RawSurvey.FingerprintOf(RawSurvey.Read(_rows[row]));

    /// <summary>Two rows that may hold one signal, which comes <paramref name="Shift"/> samples later in the second.</summary>
    private sealed record Proposal(int First, int Second, int Shift, int Votes);
}
