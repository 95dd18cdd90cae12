using System.Text.Json.Nodes;

namespace NeuroML.Recordings;

/// <summary>Every problem of a cohort at once: in its table, its headers, its samples and its classes.</summary>
public sealed class CohortInspection
{
    // The classes are judged against the default number of folds.
    private const int UsualFolds = 5;

    /// <summary>Reads every file.</summary>
    /// <param name="cohort">A cohort from <see cref="Cohort.Scan"/>, which goes on past problems.</param>
    /// <param name="progress">A receiver for the share of the files that are done.</param>
    /// <param name="cancellation">A token that stops the work between files.</param>
    public CohortInspection(Cohort cohort, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        Cohort = cohort;
        (string Name, RecordingFile Source)[] files = [.. cohort.Files];
        ProgressCounter done = new(progress, files.Length);
        CohortLog[] logs = Compute
            .Current.CancelledBy(cancellation)
            .Map(
                files.Length,
                i =>
                {
                    CohortLog log = new();
                    log.Warnings.AddRange(log.Attempt(() => new FileInspection(files[i].Source))?.SignalWarnings ?? []);
                    done.Add();
                    return log;
                }
            );
        Problems = [.. cohort.Problems, .. logs.SelectMany(log => log.Problems)];
        Warnings =
        [
            .. cohort.SkippedNotes,
            .. cohort.Warnings,
            .. CohortDifferences.Gather(files.Zip(logs, (file, log) => (file.Name, (IEnumerable<string>)log.Warnings))),
            .. TrainingWarnings(cohort),
        ];
    }

    /// <summary>The part of the cohort that could be loaded.</summary>
    public Cohort Cohort { get; }

    /// <summary>The problems, any one of which stops every command.</summary>
    public IReadOnlyList<string> Problems { get; }

    /// <summary>Notes on what would be assumed or left out, and on what would stop only training.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Returns the JSON that <c>neuroml inspect COHORT --json</c> prints.</summary>
    public string ToJson() =>
        JsonText.Of(
            new JsonObject
            {
                ["cohort"] = Cohort.Origin,
                ["simulated"] = Cohort.IsSimulated,
                ["subjects"] = Cohort.Entries.DistinctBy(entry => entry.Subject).Count(),
                ["recordings"] = Cohort.Entries.Count,
                ["label_column"] = Cohort.LabelColumn,
                ["class_counts"] = Cohort.Census().ToJson(),
                ["metadata_columns"] = JsonText.Array(Cohort.MetadataColumns),
                ["sample_rate"] = Cohort.Files.Count > 0 ? Cohort.SampleRate : null,
                ["channels"] = JsonText.Array(Cohort.Channels),
                ["channels_with_given_positions"] = Cohort.GivenPositions,
                ["features"] = JsonText.Array(Cohort.FeatureNames),
                ["entries"] = JsonText.Array(
                    Cohort.Entries.Select(entry => new JsonObject
                    {
                        ["file"] = entry.File,
                        ["subject"] = entry.Subject,
                        ["label"] = entry.Label,
                        ["start"] = entry.StartSeconds,
                        ["stop"] = entry.StopSeconds,
                        ["seconds"] = entry.Seconds,
                    })
                ),
                ["problems"] = JsonText.Array(Problems),
                ["warnings"] = JsonText.Array(Warnings),
            }
        );

    private static IEnumerable<string> TrainingWarnings(Cohort cohort)
    {
        if (cohort.MissingLabels is { } missing)
        {
            yield return missing;
            yield break;
        }

        ClassCensus census = cohort.Census();
        IEnumerable<string> problems = census.Validate(UsualFolds).Select(problem => $"It cannot be trained on: {problem}");
        foreach (string warning in census.LooksContinuous ? [census.RegressionAdvice] : problems)
        {
            yield return warning;
        }

        int unlabelled = cohort.Entries.Count(entry => entry.Label is null);
        if (unlabelled > 0)
        {
            yield return $"{Counted(unlabelled, "row")} without a label would be left out.";
        }
    }
}
