using System.Text.Json.Nodes;

namespace NeuroML.Recordings;

/// <summary>Every problem of a cohort at once: in its table, its headers, its samples and its classes.</summary>
public sealed class CohortInspection
{
    /// <summary>Reads every file.</summary>
    /// <param name="cohort">From <see cref="Cohort.Scan"/>, which goes on past faults.</param>
    /// <param name="progress">The share of the files that are done.</param>
    /// <param name="cancellation">Stops between files.</param>
    public CohortInspection(Cohort cohort, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        Cohort = cohort;
        (string Name, RecordingFile Source)[] files = [.. cohort.Files];
        ProgressCounter done = new(progress, files.Length);
        CohortLog[] logs = Compute
            .Current.CancelledBy(cancellation)
            .Map(files.Length, i =>
            {
                CohortLog log = new();
                log.Warnings.AddRange(log.Attempt(() => new FileInspection(files[i].Source))?.SignalWarnings ?? []);
                done.Add();
                return log;
            });
        Problems = [.. cohort.Problems, .. logs.SelectMany(log => log.Problems)];
        int unlabelled = cohort.Entries.Count(entry => entry.Label is null);
        Warnings =
        [
            .. cohort.SkippedNotes,
            .. cohort.Warnings,
            .. CohortDifferences.Gather(files.Zip(logs, (file, log) => (file.Name, (IEnumerable<string>)log.Warnings))),
            .. cohort.MissingLabels is { } missing
                ? [missing]
                : cohort.Census().FindFaults(folds: 5).Select(fault => $"It cannot be trained on: {fault}"),
            .. unlabelled > 0 && cohort.LabelColumn is not null
                ? [$"{Counted(unlabelled, "row")} without a label would be left out."]
                : Array.Empty<string>(),
        ];
    }

    /// <summary>What could be loaded.</summary>
    public Cohort Cohort { get; }

    /// <summary>Faults that stop any command.</summary>
    public IReadOnlyList<string> Problems { get; }

    /// <summary>What would be assumed or left out, and what would stop training alone.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>As <c>neuroml inspect COHORT --json</c> prints it.</summary>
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
}
