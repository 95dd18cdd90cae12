using System.Text.Json.Nodes;
using NeuroML.Evaluation;

namespace NeuroML.Cli;

/// <summary>The output of <c>predict</c>.</summary>
internal static class AnswerText
{
    public static void Print(Terminal terminal, Answer[] answers)
    {
        bool several = answers.DistinctBy(answer => answer.Model).Count() > 1;
        terminal.Print(answers.Select(answer => (string[])
        [
            Place(answer.Entry) + (answer.Entry.IsSimulated ? " (simulated)" : ""),
            .. several ? [answer.Model] : Array.Empty<string>(),
            (answer.Prediction.Label ?? "no answer") + (answer.Prediction.IsLowConfidence ? " (low confidence)" : ""),
            answer.Prediction.Label is null
                ? answer.Prediction.Status[RowNotes.NoAnswer.Length..]
                : string.Join(", ", answer.Prediction.Probabilities.OrderByDescending(p => p.Value).Select(p => Say($"{p.Key} {p.Value:0.000}"))),
        ]));
        terminal.Note(RowNotes.Gather(answers.Select(answer => (Place(answer.Entry), (IEnumerable<string>)answer.Prediction.Notices))));
        terminal.Warn(CohortDifferences.Gather(answers.Select(answer => (Place(answer.Entry), (IEnumerable<string>)answer.Prediction.Warnings))));
        terminal.Warn(answers.Where(answer => answer.ModelIsSimulated).Select(answer => $"{answer.Model} was trained on simulated recordings.").Distinct());
    }

    public static string ToJson(IEnumerable<Answer> answers) => JsonText.Of(JsonText.Array(answers.Select(Describe)));

    public static string ToJson(Answer answer, RecordingExplanation explanation)
    {
        JsonObject json = Describe(answer);
        (json["method"], json["focus"]) = (explanation.Method, ResultJson.Of(explanation.Focus));
        json["baseline"] = ResultJson.Of(explanation.Baseline);
        json["shap"] = new JsonObject(explanation.ForClass.Select(own => KeyValuePair.Create(own.Key, (JsonNode?)ResultJson.Of(own.Value))));
        return JsonText.Of(json);
    }

    private static JsonObject Describe(Answer answer) => new()
    {
        ["file"] = answer.Entry.File,
        ["model"] = answer.Model,
        ["label"] = answer.Prediction.Label,
        ["probabilities"] = new JsonObject(answer.Prediction.Probabilities.Select(p => KeyValuePair.Create(p.Key, (JsonNode?)p.Value))),
        ["low_confidence"] = answer.Prediction.IsLowConfidence,
        ["warnings"] = JsonText.Array([.. answer.Prediction.Label is null ? [answer.Prediction.Status] : Array.Empty<string>(), .. answer.Prediction.Warnings]),
        ["notices"] = JsonText.Array(answer.Prediction.Notices),
        ["quality"] = answer.Prediction.Quality.ToJson(),
        ["status"] = answer.Prediction.Status,
        ["subject"] = answer.Entry.Subject,
        ["start"] = answer.Entry.StartSeconds,
        ["stop"] = answer.Entry.StopSeconds,
        ["simulated"] = answer.ModelIsSimulated || answer.Entry.IsSimulated,
    };

    private static string Place(CohortEntry entry) => (entry.StartSeconds ?? entry.StopSeconds) is null
        ? entry.File
        : Say($"{entry.File} [{entry.StartSeconds ?? 0} s to {(entry.StopSeconds is { } stop ? Say($"{stop} s") : "the end")}]");
}
