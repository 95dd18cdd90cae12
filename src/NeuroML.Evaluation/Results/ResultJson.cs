using System.Text.Json.Nodes;

namespace NeuroML.Evaluation;

/// <summary>A result as metrics.json and the model card hold it. data-schemas/ describes both.</summary>
internal static class ResultJson
{
    private const int FormatVersion = 1;
    private const int TopFeatures = 20;

    /// <summary>A model travels further than its results, so its card names no file and no subject.</summary>
    public static JsonObject Card(TrainingResult result)
    {
        JsonObject card = Essentials(result);
        card["findings"] = Of(
            result
                .Findings.GroupBy(finding => finding.Kind)
                .SelectMany(same =>
                    same.Key is "simulated" or "optimistic" or "confound" or "small-sample" or "leak-gap"
                        ? same.AsEnumerable()
                        : [new Finding(same.Key, $"The result's metrics.json has {Counted(same.Count(), "finding")} of this kind.")]
                )
        );
        card["pipeline"] = result.Pipeline.ToYaml(result.Seed);
        return card;
    }

    public static JsonObject Metrics(CohortResult result)
    {
        HeldOutScores scores = result.Scores;
        JsonObject metrics = Essentials(result);
        JsonObject card = result.Model.Card;
        metrics.Insert(0, "format_version", FormatVersion);
        metrics["classes"] = JsonText.Array(scores.Classes);
        metrics["confusion"] = JsonText.Array(
            scores.Classes.Select(label => JsonText.Array(scores.Classes.Select(answer => (JsonNode)scores.Confusion(label, answer))))
        );
        metrics["no_answer"] = JsonText.Array(scores.Classes.Select(label => (JsonNode)scores.Confusion(label, null)));
        metrics["findings"] = Of(result.Findings);
        metrics["explanation"] = result.Explanation is not { } explanation
            ? null
            : new JsonObject
            {
                ["method"] = explanation.Method,
                ["permutation"] = new JsonObject
                {
                    ["by_channel"] = Of(explanation.PermutationByChannel),
                    ["by_band"] = Of(explanation.PermutationByBand),
                },
                ["shap"] = Of(explanation.Importance),
                ["shap_for_class"] = new JsonObject(
                    explanation.ForClass.Select(own => KeyValuePair.Create(own.Key, (JsonNode?)Of(own.Value)))
                ),
                ["focus_for_class"] = new JsonObject(
                    explanation.Focus.Select(own => KeyValuePair.Create(own.Key, (JsonNode?)Of(own.Value)))
                ),
            };
        metrics["variants"] = new JsonObject(
            (result as TrainingResult)?.Variants.Select(own => KeyValuePair.Create(own.Key, (JsonNode?)Of(own.Value.ByRecording))) ?? []
        );
        metrics["learning_curves"] = JsonText.Array((result as TrainingResult)?.LearningCurves.Select(Of) ?? []);
        metrics["notices"] = JsonText.Array(result.Features.Notices);
        metrics["skipped"] = JsonText.Array(
            result.Cohort.Skipped.Select(file => new JsonObject { ["file"] = file.File, ["reason"] = file.Reason })
        );
        metrics["channels"] = card["channels"]!.DeepClone();
        metrics["sample_rate"] = card["sample_rate"]?.DeepClone();
        metrics["neuroml_version"] = Product.Version;
        metrics["intended_use"] = Product.Disclaimer;
        return metrics;
    }

    public static JsonObject Of(Estimate estimate) =>
        new()
        {
            ["value"] = JsonText.Number(estimate.Value),
            ["low"] = JsonText.Number(estimate.Low),
            ["high"] = JsonText.Number(estimate.High),
        };

    public static JsonObject Of(Attribution attribution) =>
        new()
        {
            ["by_channel"] = Of(attribution.ByChannel),
            ["by_band"] = Of(attribution.ByBand),
            ["by_view"] = Of(attribution.ByView),
            ["top_features"] = Of(attribution.ByFeature.OrderByDescending(feature => Math.Abs(feature.Value)).Take(TopFeatures)),
        };

    public static JsonObject Of(IEnumerable<KeyValuePair<string, double>> values) =>
        new(values.Select(value => KeyValuePair.Create(value.Key, JsonText.Number(value.Value))));

    public static JsonArray Of(IEnumerable<Focus> all) =>
        JsonText.Array(
            all.Select(focus => new JsonObject
            {
                ["kind"] = focus.Kind,
                ["by_channel"] = Of(focus.ByChannel),
                ["seconds"] = JsonText.Array(focus.ByTime.Select(at => JsonText.Number(at.Seconds))),
                ["by_time"] = JsonText.Array(focus.ByTime.Select(at => JsonText.Number(at.Value))),
            })
        );

    private static JsonObject Of(LearningCurve curve) =>
        new()
        {
            ["network"] = curve.Network,
            ["kept_epoch"] = curve.Kept,
            ["training_loss"] = JsonText.Array(curve.Epochs.Select(epoch => JsonText.Number(epoch.TrainingLoss))),
            ["validation_loss"] = JsonText.Array(curve.Epochs.Select(epoch => JsonText.Number(epoch.ValidationLoss))),
        };

    private static JsonArray Of(IEnumerable<Finding> findings) =>
        JsonText.Array(findings.Select(finding => new JsonObject { ["kind"] = finding.Kind, ["message"] = finding.Message }));

    private static JsonObject Of(Scores scores) =>
        new(scores.Named.Select(score => KeyValuePair.Create(score.Key, (JsonNode?)Of(score.Score))))
        {
            ["per_class"] = new JsonObject(
                scores.Classes.Select(own =>
                    KeyValuePair.Create(
                        own.Name,
                        (JsonNode?)
                            new JsonObject
                            {
                                ["sensitivity"] = Of(own.Sensitivity),
                                ["specificity"] = Of(own.Specificity),
                                ["precision"] = Of(own.Precision),
                                ["auc"] = Of(own.Auc),
                                ["average_precision"] = Of(own.AveragePrecision),
                            }
                    )
                )
            ),
        };

    private static JsonObject Essentials(CohortResult result)
    {
        RecordingFeatures[] labelled = [.. result.Features.Recordings.Where(row => row.Entry.Label is not null)];
        JsonObject json = new()
        {
            ["verdict"] = result.Verdict,
            ["balanced_accuracy"] = Of(result.Scores.BalancedAccuracy),
            ["auc"] = Of(result.Scores.Auc),
            ["simulated"] = result.Cohort.IsSimulated,
            ["label_column"] = result.Cohort.LabelColumn,
            ["seed"] = result.Seed,
            ["subjects"] = result.Census.Subjects,
            ["recordings"] = labelled.Length,
            ["epochs"] = labelled.Sum(row => row.Epochs.Count),
            ["rejected_epochs"] = labelled.Sum(row => row.RejectedEpochs),
            ["features"] = result.Features.Names.Count,
            ["class_counts"] = result.Census.ToJson(),
            ["data_hash"] = result.DataHash,
            ["methods"] = result.Methods,
        };
        result.Describe(json);
        json["permutation_test"] = result.PermutationTest is { } test
            ? new JsonObject
            {
                ["permutations"] = test.Shuffled.Count,
                ["auc"] = JsonText.Number(test.Auc),
                ["p"] = test.P,
            }
            : null;
        (json["by_recording"], json["by_subject"]) = (Of(result.Scores.ByRecording), Of(result.Scores.BySubject));
        return json;
    }
}
