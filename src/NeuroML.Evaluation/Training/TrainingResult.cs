using System.Text;

namespace NeuroML.Evaluation;

/// <summary>A model of a whole cohort, with the estimate of how it does on new people.</summary>
public sealed class TrainingResult
{
    internal const string ModelFile = "model.zip", PipelineFile = "pipeline.yaml";

    private static readonly (string Name, Action<Stream, TrainingResult> Write)[] Files =
    [
        (ModelFile, (stream, result) => result.Model.Write(stream)),
        (PipelineFile, (stream, result) => stream.Write(Encoding.UTF8.GetBytes(result.Pipeline.ToYaml(result.Seed)))),
        ("predictions.csv", ResultTables.WritePredictions),
        ("recordings.csv", (stream, result) => ResultTables.WriteRecordings(stream, result.Features)),
        ("metrics.json", (stream, result) => stream.Write(Encoding.UTF8.GetBytes(JsonText.Of(ResultJson.Metrics(result))))),
    ];

    internal TrainingResult(
        MLContext ml, Cohort cohort, Pipeline pipeline, FeatureTable features, CrossValidationResult crossValidation, ITransformer fitted, Finding[] remarks)
    {
        (Cohort, Pipeline, Features, CrossValidation, Seed) = (cohort, pipeline, features, crossValidation, Workspace.Of(ml).Seed);
        Findings =
        [
            .. cohort.IsSimulated ? [new Finding("simulated", "The recordings are simulated, so the scores say nothing about real people.")] : Array.Empty<Finding>(),
            .. cohort.SkippedNotes.Select(note => new Finding("skipped", note)),
            .. cohort.Warnings.Select(warning => new Finding("cohort", warning)),
            .. remarks,
            .. crossValidation.Findings,
            .. features.Refusals.Select(refusal => new Finding("no-answer", refusal)),
            .. features.Warnings.Select(warning => new Finding("signal", warning)),
            .. StageTransformer.Within(fitted).SelectMany(stage => stage.Remarks).Distinct().Select(remark => new Finding("trainer", remark)),
        ];
        Model = new EegModel(ml, fitted, ResultJson.Card(this));
    }

    /// <summary>What it was trained on.</summary>
    public Cohort Cohort { get; }

    /// <summary>The recipe.</summary>
    public Pipeline Pipeline { get; }

    /// <summary>The seed that rebuilds the folds and the model.</summary>
    public int Seed { get; }

    /// <summary>What the stages made of each recording.</summary>
    public FeatureTable Features { get; }

    /// <summary>The scores, and the answers that they come from.</summary>
    public CrossValidationResult CrossValidation { get; }

    /// <summary>Fitted on every labelled recording.</summary>
    public EegModel Model { get; }

    /// <summary>All that was skipped, assumed or odd.</summary>
    public IReadOnlyList<Finding> Findings { get; }

    /// <summary>Writes the files that docs/results.md describes. Earlier ones are replaced only once all the new ones are whole.</summary>
    /// <exception cref="InvalidInputException">The folder cannot be written, or the disk is full.</exception>
    public void Save(string folder, CancellationToken cancellation = default) => SaveAll([(this, folder)], cancellation);

    internal static IEnumerable<string> PathsIn(string folder) => Files.Select(file => Path.Combine(folder, file.Name));

    internal static void SaveAll(IEnumerable<(TrainingResult Result, string Folder)> results, CancellationToken cancellation)
    {
        using StagedFiles staged = new();
        foreach ((TrainingResult result, string folder) in results)
        {
            Array.ForEach(Files, file => staged.Add(Path.Combine(folder, file.Name), stream => file.Write(stream, result)));
        }

        cancellation.ThrowIfCancellationRequested();
        staged.Commit();
    }
}
