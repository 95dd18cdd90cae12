using NeuroML.Signal;

namespace NeuroML.Evaluation;

/// <summary>Finds the same signal under two subjects, whatever its file's name, format, gain, channel order or crop.</summary>
/// <remarks>
/// Shared landmarks propose a pair and its alignment, and the samples themselves confirm it. A copy that was filtered or resampled may be
/// missed.
/// </remarks>
internal sealed class Duplicates
{
    // A landmark that this many recordings share is a calibration signal or a pure tone, and pairing them all would take too long.
    private const int MostSharing = 40;
    private const double LeastCorrelation = 0.99;
    private const double LeastShare = 0.25;

    // A few features can be equal by chance.
    private const int LeastValues = 8;

    private readonly Dictionary<string, string> _twins = [];

    public Duplicates(Cohort cohort, RawSurvey[] surveys)
    {
        IReadOnlyList<CohortEntry> rows = cohort.Entries;
        var candidates = RawSurvey
            .Shared(surveys)
            .Where(same => same.Length <= MostSharing)
            .SelectMany(same =>
                from a in same
                from b in same
                where a.Row < b.Row && rows[a.Row].Subject != rows[b.Row].Subject
                select (A: a, B: b)
            )
            .GroupBy(match => (First: match.A.Row, Second: match.B.Row, Shift: match.B.Place - match.A.Place))
            .OrderBy(matches => matches.Key);
        List<Finding> findings = [];
        foreach (var matches in candidates)
        {
            CohortEntry first = rows[matches.Key.First];
            CohortEntry second = rows[matches.Key.Second];
            if (
                Person(first.Subject) != Person(second.Subject)
                && (
                    first.Source is null
                        ? first.Features.Span.ToArray().Distinct().Count() >= LeastValues
                        : matches.Count() >= 2
                            && Agree(
                                first.Read().Channel(matches.First().A.Channel),
                                second.Read().Channel(matches.First().B.Channel),
                                matches.Key.Shift
                            )
                )
            )
            {
                _twins[Person(second.Subject)] = Person(first.Subject);
                findings.Add(
                    new Finding(
                        "duplicate",
                        $"{first.File} of {first.Subject} and {second.File} of {second.Subject} hold the same signal"
                            + (first.Label == second.Label ? "" : $", labelled {Quoted(first.Label!)} and {Quoted(second.Label!)}")
                            + ". The two subjects count as one in every split. Remove the copy."
                    )
                );
            }
        }

        Findings = findings;
    }

    public IReadOnlyList<Finding> Findings { get; }

    /// <summary>One name for all the subjects who share a signal.</summary>
    public string Person(string subject) => _twins.TryGetValue(subject, out string? twin) ? Person(twin) : subject;

    // Steps and not levels, since any two slow drifts correlate.
    private static bool Agree(ReadOnlySpan<float> first, ReadOnlySpan<float> second, int shift)
    {
        const int Lag = 2;
        int start = Math.Max(0, -shift);
        int length = Math.Min(first.Length, second.Length - shift) - start - Lag;
        if (length < LeastShare * Math.Min(first.Length, second.Length))
        {
            return false;
        }

        double[] a = new double[length];
        double[] b = new double[length];
        for (int i = 0, at = start; i < length; i++, at++)
        {
            (a[i], b[i]) = ((double)first[at + Lag] - first[at], (double)second[at + shift + Lag] - second[at + shift]);
            (a[i], b[i]) = double.IsFinite(a[i] + b[i]) ? (a[i], b[i]) : (0, 0);
        }

        return Math.Abs(Sums.Dot<double>(a, b)) >= LeastCorrelation * Sums.Norm<double>(a) * Sums.Norm<double>(b);
    }
}
