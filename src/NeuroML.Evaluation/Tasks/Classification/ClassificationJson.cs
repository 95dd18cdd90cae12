using System.Text.Json.Nodes;

namespace NeuroML.Evaluation;

/// <summary>A classifier's scores as metrics.json and the model's card hold them.</summary>
internal static class ClassificationJson
{
    private const double ChanceAuc = 0.5;

    public static TaskJson Of(CohortResult result)
    {
        HeldOutScores scores = result.Scores;
        TrainingResult? training = result as TrainingResult;
        return new TaskJson(
            Headline: MainScores(scores.BalancedAccuracy, scores.Auc),
            Labels: new JsonObject { ["class_counts"] = result.Census.ToJson() },
            Baselines: training is null ? null : Baselines(training),
            Scores: new JsonObject { ["by_recording"] = AllScores(scores.ByRecording), ["by_subject"] = AllScores(scores.BySubject) },
            Details: () => Confusion(scores),
            Variants: training is null ? [] : JsonText.Object(training.Variants, variant => AllScores(variant.ByRecording))
        );
    }

    private static JsonObject MainScores(Estimate balancedAccuracy, Estimate auc) =>
        new() { ["balanced_accuracy"] = ResultJson.Of(balancedAccuracy), ["auc"] = ResultJson.Of(auc) };

    private static JsonObject Baselines(TrainingResult result)
    {
        double chance = result.Scores.Chance;
        JsonObject json = JsonText.Object(result.Baselines, baseline => MainScores(baseline.BalancedAccuracy, baseline.Auc));
        json.Insert(0, "chance", MainScores(new Estimate(chance, chance, chance), new Estimate(ChanceAuc, ChanceAuc, ChanceAuc)));
        return json;
    }

    private static JsonObject Confusion(HeldOutScores scores)
    {
        JsonArray Row(string label) => JsonText.Array(scores.Classes.Select(answer => (JsonNode)scores.Confusion(label, answer)));
        return new JsonObject
        {
            ["classes"] = JsonText.Array(scores.Classes),
            ["confusion"] = JsonText.Array(scores.Classes.Select(Row)),
            ["no_answer"] = JsonText.Array(scores.Classes.Select(label => (JsonNode)scores.Confusion(label, null))),
        };
    }

    private static JsonObject AllScores(Scores scores)
    {
        JsonObject json = [];
        foreach ((string key, Estimate score) in scores.Named)
        {
            json[key] = ResultJson.Of(score);
        }

        json["per_class"] = JsonText.Object(scores.Classes.ToDictionary(one => one.Name), OfClass);
        return json;
    }

    private static JsonObject OfClass(ClassScores scores) =>
        new()
        {
            ["sensitivity"] = ResultJson.Of(scores.Sensitivity),
            ["specificity"] = ResultJson.Of(scores.Specificity),
            ["precision"] = ResultJson.Of(scores.Precision),
            ["auc"] = ResultJson.Of(scores.Auc),
            ["average_precision"] = ResultJson.Of(scores.AveragePrecision),
        };
}
