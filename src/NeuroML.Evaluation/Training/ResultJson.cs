using System.Text.Json.Nodes;

namespace NeuroML.Evaluation;

/// <summary>A result as metrics.json and the model card hold it. data-schemas/ describes both.</summary>
internal static class ResultJson
{
    private const int FormatVersion = 1;

    /// <summary>A model travels further than its results, so its card names no file and no subject.</summary>
    public static JsonObject Card(TrainingResult result)
    {
        JsonObject card = Essentials(result);
        card["pipeline"] = result.Pipeline.ToYaml(result.Seed);
        return card;
    }

    public static JsonObject Metrics(TrainingResult result)
    {
        CrossValidationResult scores = result.CrossValidation;
        JsonObject metrics = Essentials(result);
        metrics.Insert(0, "format_version", FormatVersion);
        metrics["classes"] = JsonText.Array(scores.Classes);
        metrics["confusion"] = JsonText.Array(scores.Classes.Select(label =>
            JsonText.Array(scores.Classes.Select(answer => (JsonNode)scores.Confusion(label, answer)))));
        metrics["no_answer"] = JsonText.Array(scores.Classes.Select(label => (JsonNode)scores.Confusion(label, null)));
        metrics["findings"] = JsonText.Array(result.Findings.Select(finding =>
            new JsonObject { ["kind"] = finding.Kind, ["message"] = finding.Message }));
        metrics["notices"] = JsonText.Array(result.Features.Notices);
        metrics["skipped"] = JsonText.Array(result.Cohort.Skipped.Select(file => new JsonObject { ["file"] = file.File, ["reason"] = file.Reason }));
        metrics["channels"] = result.Model.Card["channels"]!.DeepClone();
        metrics["sample_rate"] = result.Model.Card["sample_rate"]?.DeepClone();
        metrics["neuroml_version"] = Product.Version;
        metrics["intended_use"] = Product.Disclaimer;
        return metrics;
    }

    private static JsonObject Essentials(TrainingResult result)
    {
        RecordingFeatures[] labelled = [.. result.Features.Recordings.Where(row => row.Entry.Label is not null)];
        return new JsonObject
        {
            ["balanced_accuracy"] = Of(result.CrossValidation.BalancedAccuracy),
            ["auc"] = Of(result.CrossValidation.Auc),
            ["simulated"] = result.Cohort.IsSimulated,
            ["label_column"] = result.Cohort.LabelColumn,
            ["folds"] = result.CrossValidation.Folds,
            ["repeats"] = result.CrossValidation.Repeats,
            ["seed"] = result.Seed,
            ["subjects"] = labelled.DistinctBy(row => row.Entry.Subject).Count(),
            ["recordings"] = labelled.Length,
            ["epochs"] = labelled.Sum(row => row.Epochs.Count),
            ["rejected_epochs"] = labelled.Sum(row => row.RejectedEpochs),
            ["features"] = result.Features.Names.Count,
            ["class_counts"] = result.Cohort.Census().ToJson(),
        };
    }

    private static JsonObject Of(Estimate estimate) => new() { ["value"] = estimate.Value, ["low"] = estimate.Low, ["high"] = estimate.High };
}
