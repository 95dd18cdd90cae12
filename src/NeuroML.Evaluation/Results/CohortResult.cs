using System.Text.Json.Nodes;

namespace NeuroML.Evaluation;

/// <summary>How a model does on the people of one cohort, and all that a reader should know beside that.</summary>
public abstract class CohortResult
{
    private protected CohortResult(Cohort cohort, FeatureTable features, HeldOutScores scores, int seed, IEnumerable<Finding> findings)
    {
        features = features.WithRefusals(scores.Predictions.Where(row => row.Probabilities.Count == 0).Select(row => row.Row).ToHashSet());
        (Cohort, Features, Scores, Seed) = (cohort, features, scores, seed);
        string[] gravest = ["simulated", "overlap", "optimistic", "duplicate", "confound", "small-sample", "leak-gap"];
        Findings =
        [
            .. new IEnumerable<Finding>[]
            {
                cohort.IsSimulated
                    ? [new Finding("simulated", "The recordings are simulated, so the scores say nothing about real people.")]
                    : [],
                cohort.SkippedNotes.Select(note => new Finding("skipped", note)),
                cohort.Warnings.Select(warning => new Finding("cohort", warning)),
                findings,
                features.Refusals.Select(refusal => new Finding("no-answer", refusal)),
                features.Warnings.Select(warning => new Finding("signal", warning)),
            }
                .SelectMany(some => some)
                .OrderBy(finding => (uint)Array.IndexOf(gravest, finding.Kind)),
        ];
        DataHash = HashOf(cohort);
        Census = cohort.Census();
    }

    /// <summary>The recordings.</summary>
    public Cohort Cohort { get; }

    /// <summary>The model that the scores are about.</summary>
    public abstract EegModel Model { get; }

    /// <summary>What the stages made of each recording.</summary>
    public FeatureTable Features { get; }

    /// <summary>The scores, and the answers that they come from.</summary>
    public HeldOutScores Scores { get; }

    /// <summary>The seed of everything that was drawn.</summary>
    public int Seed { get; }

    /// <summary>What the audit found, and all that was skipped, assumed or odd, with the gravest first.</summary>
    public IReadOnlyList<Finding> Findings { get; }

    /// <summary>What the model relies on; null if that was not asked for, or its trainers are not NeuroML's own.</summary>
    public CohortExplanation? Explanation { get; internal init; }

    /// <summary>Null unless it was asked for.</summary>
    public PermutationTest? PermutationTest { get; internal init; }

    /// <summary>XXH128 of the labelled rows' content, subjects and labels, in any order.</summary>
    public string DataHash { get; }

    /// <summary>A few plain sentences on whether the model works.</summary>
    public string Verdict => Judge();

    /// <summary>A paragraph for a paper, with versions, seed and data hash.</summary>
    public string Methods => ResultProse.Methods(this);

    internal ClassSpectra? Spectra { get; init; }

    internal bool IsAudited { get; init; }

    /// <summary>The labelled subjects of each class. Those who share a signal count as one.</summary>
    internal ClassCensus Census { get; init; }

    internal virtual IEnumerable<(string Name, Action<Stream> Write)> Files =>
        [
            (ResultFiles.Predictions, stream => ResultTables.WritePredictions(stream, this)),
            (ResultFiles.Recordings, stream => ResultTables.WriteRecordings(stream, Features)),
            (ResultFiles.Metrics, stream => ResultFiles.Write(stream, JsonText.Of(ResultJson.Metrics(this)))),
        ];

    /// <summary>
    /// Writes the files of docs/results.md, all but the report, which <c>SaveWithReport</c> of NeuroML.Reports adds. Earlier ones go only
    /// once the new ones are whole. A file that NeuroML did not write is never replaced.
    /// </summary>
    /// <exception cref="InvalidInputException">The folder cannot be written, or holds a user's file of such a name.</exception>
    public void Save(string folder, CancellationToken cancellation = default) => ResultFiles.Save([(folder, Files)], cancellation);

    /// <summary>The verdict.</summary>
    public override string ToString() => Verdict;

    internal static string HashOf(Cohort cohort) =>
        RowKeys.Serialize(
            RowKeys.Of(
                [],
                string.Join(
                    '\n',
                    cohort
                        .Entries.Where(entry => entry.Label is not null)
                        .Select(entry =>
                            $"{RowKeys.Serialize(entry.Source is null ? RowKeys.Of(entry.Features.Span, "") : entry.ContentKey())} "
                            + $"{entry.Subject}\0{entry.Label}"
                        )
                        .Order(StringComparer.Ordinal)
                )
            )
        );

    /// <summary>Puts the <see cref="Verdict"/> in words.</summary>
    internal virtual string Judge() => ResultProse.Verdict(this);

    /// <summary>Adds what only this kind of result has, to metrics.json and to a model's card.</summary>
    internal abstract void Describe(JsonObject json);
}
