using System.Text.Json.Nodes;
using MathNet.Numerics.Statistics;

namespace NeuroML.Evaluation;

/// <summary>A regression's scores as metrics.json and the model's card hold them.</summary>
internal static class RegressionJson
{
    public const string TargetKey = "target";
    public const string GapBiasKey = "gap_bias";

    public static TaskJson Of(CohortResult result)
    {
        RegressionScores scores = result.Regression!;
        JsonObject labels = new() { ["task"] = OptionType.Serialize(PredictionTask.Regression), [TargetKey] = Target(result.Cohort) };
        JsonObject baselines = new() { ["mean"] = AllScores(scores.MeanBaseline) };
        if (result is TrainingResult training)
        {
            // The final model's line is for other cohorts. Each tested row here was corrected by its own training fold's line.
            labels[GapBiasKey] = GapBias.Fit(scores.Answered.Select(PredictedValue.Of))?.ToJson();
            foreach ((string name, RegressionScores baseline) in training.RegressionBaselines)
            {
                baselines[name] = AllScores(baseline.ByRecording);
            }
        }

        return new TaskJson(
            Headline: AllScores(scores.ByRecording),
            Labels: labels,
            Baselines: baselines,
            Scores: new JsonObject { ["by_recording"] = AllScores(scores.ByRecording), ["by_subject"] = AllScores(scores.BySubject) },
            Details: Details,
            Variants: []
        );

        JsonObject Details() =>
            new()
            {
                ["no_answer"] = (scores.Predictions.Count - scores.Answered.Count()) / (double)scores.Repeats,
                ["agreement"] = Agreement.Of(scores)?.ToJson(),
                ["interval"] = Interval(result),
            };
    }

    public static double[] LabelsOf(Cohort cohort) =>
        [.. cohort.Entries.Select(entry => entry.Label).OfType<string>().Select(label => (double)RegressionTask.ValueOf(label))];

    /// <summary>Returns the share of the answers whose true value lies within some limits, or NaN if there is no answer.</summary>
    public static double CoveredShare(RegressionScores scores, PredictionInterval interval) =>
        scores.Answered.Select(row => Math.Abs(PredictedValue.Of(row).Error) <= interval.HalfWidth ? 1.0 : 0).Mean();

    private static JsonObject AllScores(RegressionMetrics metrics) =>
        new(metrics.Named.Select(named => KeyValuePair.Create(named.Key, (JsonNode?)ResultJson.Of(named.Score))));

    private static JsonObject Target(Cohort cohort)
    {
        double[] labels = LabelsOf(cohort);
        return new JsonObject
        {
            ["mean"] = labels.Average(),
            ["sd"] = JsonText.Number(labels.StandardDeviation()),
            ["min"] = (float)labels.Min(),
            ["max"] = (float)labels.Max(),
        };
    }

    // In training, the limits come from these very errors, so only an evaluation says how many they cover.
    private static JsonObject? Interval(CohortResult result)
    {
        if (result.Model.Interval is not { } interval)
        {
            return null;
        }

        return new JsonObject
        {
            ["coverage"] = interval.Coverage,
            ["half_width"] = interval.HalfWidth,
            ["covered"] = result is EvaluationResult ? JsonText.Number(CoveredShare(result.Regression!, interval)) : null,
        };
    }
}
