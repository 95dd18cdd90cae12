namespace NeuroML.Reports;

/// <summary>The page of <c>neuroml explain</c>.</summary>
internal static class ExplanationPage
{
    private const int MostFeatures = 12;

    public static string Of(RecordingExplanation explanation)
    {
        EegPrediction answer = explanation.Prediction;
        string shown = explanation.Class;
        Attribution shap = explanation.ForClass[shown];
        bool simulated = explanation.Model.IsSimulated || explanation.Entry.IsSimulated;
        ScalpFigure? scalp = ScalpFigure.Of(shap.Sums.Positions);
        Finding[] findings =
        [
            .. simulated
                ? [new Finding("simulated", "The recording, or the model's training data, is simulated.")]
                : Array.Empty<Finding>(),
            .. answer.Warnings.Select(warning => new Finding(OutOfDistributionCheck.IsWarning(warning) ? "unfamiliar" : "signal", warning)),
        ];
        return Page(
                $"The answer for {Path.GetFileName(explanation.Entry.File)}",
                Markup(
                    $"<p class=\"verdict\">{(answer.Label is null ? $"There is {answer.Status}" : Say($"The answer is {shown}, with a probability of {answer.Probabilities[shown]:0.00}."))}</p>"
                ),
                findings.Length == 0 ? None : ResultPage.Findings(findings),
                Grid(
                    ["Class", "Typical training recording", "Moved by this one's features", "Probability"],
                    answer.Probabilities.Select(own =>
                        new object[]
                        {
                            own.Key,
                            Say($"{explanation.Baseline[own.Key]:0.00}"),
                            Say($"{explanation.ForClass[own.Key].ByFeature.Values.Sum():+0.00;−0.00}"),
                            Say($"{own.Value:0.00}"),
                        }
                    )
                ),
                Note($"The first two add up to the third, before any calibration or consensus rule. {explanation.Model.Card["verdict"]}"),
                Section(
                    $"For and against {shown}",
                    Note($"{explanation.Method}: red raises its probability, and blue lowers it. {ExplanationSections.Caution}"),
                    Row(
                        Figure(
                            "By channel. The nose is at the top, and left is on the left.",
                            ExplanationSections.ByChannel(scalp, "Effect on the probability", shap.ByChannel, signed: true)
                        ),
                        Figure("By band.", Charts.Bars("Effect on the probability", shap.ByBand, signed: true, 420))
                    ),
                    ExplanationSections.ByView(explanation.Method, "Effect on the probability", shap, signed: true),
                    Grid(
                        ["The features that moved it most", "Effect on the probability", "Here", "Typical", ""],
                        shap.ByFeature.OrderByDescending(own => Math.Abs(own.Value))
                            .Take(MostFeatures)
                            .Select(own => (Name: own.Key, Shap: own.Value, Values: explanation.Values[own.Key]))
                            .Select(own =>
                                new object[]
                                {
                                    own.Name,
                                    Say($"{own.Shap:+0.000;-0.000}"),
                                    Say($"{own.Values.Own:G3}"),
                                    Say($"{own.Values.Typical:G3}"),
                                    own.Values.Own > own.Values.Typical ? "higher" : "lower",
                                }
                            )
                    )
                ),
                explanation.Focus.Count == 0
                    ? None
                    : Section("Where and when it looks", NetworkSections.Focus(scalp, [new(shown, explanation.Focus)], "Time (s)")),
                scalp is null
                    ? None
                    : Section(
                        "Every class",
                        ExplanationSections.Maps(scalp, explanation.ForClass, "The effect of each channel in each band.")
                    ),
                answer.Notices.Length == 0 ? None : Section("What was done to the signal", answer.Notices.Select(Note))
            )
            .ToString();
    }
}
