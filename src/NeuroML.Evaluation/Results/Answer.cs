using System.Text.Json.Nodes;

namespace NeuroML.Evaluation;

/// <summary>
/// What one model, named by its path, says of one recording or window. The command line and the studio give it as the same JSON.
/// </summary>
internal sealed record Answer(CohortEntry Entry, string Model, bool ModelIsSimulated, EegPrediction Prediction)
{
    /// <summary>The one that a window is part of.</summary>
    public EegEvent? Event { get; init; }

    /// <summary>Every model's answer for the first row, then for the second.</summary>
    public static Answer[] Of(
        Cohort cohort,
        IReadOnlyList<(string Name, EegModel Model)> models,
        Func<EegModel, IReadOnlyList<EegPrediction>> predict
    )
    {
        Answer[][] each =
        [
            .. models.Select(own =>
                EegEvent
                    .Merge(cohort, predict(own.Model))
                    .SelectMany(run =>
                        run.Windows.Select(window => new Answer(window.Entry, own.Name, own.Model.IsSimulated, window.Prediction)
                        {
                            Event = window.Entry.Window is null ? null : run,
                        })
                    )
                    .ToArray()
            ),
        ];
        return [.. cohort.Entries.SelectMany((_, row) => each.Select(own => own[row]))];
    }

    public static void RequireUsed(IEnumerable<string> metadata, params IEnumerable<EegModel> models)
    {
        string[] used = [.. models.SelectMany(model => model.Metadata).Distinct()];
        if (metadata.ExceptBy(used.Select(Table.Key), Table.Key).FirstOrDefault() is { } idle)
        {
            throw new InvalidInputException(
                $"The metadata {Quoted(idle)} was given, which no model reads. "
                    + (used is [] ? "Leave it out." : $"They read: {Listed(used)}.")
            );
        }
    }

    public JsonObject ToJson() =>
        new()
        {
            ["file"] = Entry.File,
            ["model"] = Model,
            ["label"] = Prediction.Label,
            ["probabilities"] = new JsonObject(Prediction.Probabilities.Select(p => KeyValuePair.Create(p.Key, (JsonNode?)p.Value))),
            ["low_confidence"] = Prediction.IsLowConfidence,
            ["warnings"] = JsonText.Array([
                .. Prediction.Label is null ? [Prediction.Status] : Array.Empty<string>(),
                .. Prediction.Warnings,
            ]),
            ["notices"] = JsonText.Array(Prediction.Notices),
            ["quality"] = Prediction.Quality.ToJson(),
            ["status"] = Prediction.Status,
            ["subject"] = Entry.Subject,
            ["start"] = Entry.StartSeconds,
            ["stop"] = Entry.StopSeconds,
            ["event"] = Event is null
                ? null
                : new JsonObject
                {
                    ["start"] = Event.StartSeconds,
                    ["stop"] = Event.StopSeconds,
                    ["windows"] = Event.Windows.Count,
                },
            ["simulated"] = ModelIsSimulated || Entry.IsSimulated,
        };

    public JsonObject ToJson(RecordingExplanation explanation)
    {
        JsonObject json = ToJson();
        (json["method"], json["baseline"], json["focus"]) = (
            explanation.Method,
            ResultJson.Of(explanation.Baseline),
            ResultJson.Of(explanation.Focus)
        );
        json["shap"] = new JsonObject(
            explanation.ForClass.Select(own => KeyValuePair.Create(own.Key, (JsonNode?)ResultJson.Of(own.Value)))
        );
        return json;
    }
}
