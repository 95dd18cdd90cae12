using System.Text.Json.Nodes;
using MathNet.Numerics.LinearRegression;

namespace NeuroML.Evaluation;

/// <summary>The straight line by which a regression's errors follow the true value.</summary>
/// <remarks>
/// Any imperfect model predicts too much for low values and too little for high ones, so a raw brain-age gap mostly repeats the age.
/// Subtracting this line removes that (Beheshti et al. 2019). The correction uses the true value, so no score is computed from it.
/// </remarks>
internal sealed record GapBias(double Intercept, double Slope)
{
    /// <summary>The number of inner folds whose predictions a training fold's line is fitted to.</summary>
    public const int InnerFolds = 4;

    /// <summary>Returns the least-squares line of some held-out errors, or null if the true values do not vary.</summary>
    public static GapBias? Fit(IEnumerable<PredictedValue> rows)
    {
        PredictedValue[] all = [.. rows];
        if (all.DistinctBy(row => row.Truth).Count() < 2)
        {
            return null;
        }

        (double intercept, double slope) = SimpleRegression.Fit(all.Select(row => (row.Truth, row.Error)));
        return new GapBias(intercept, slope);
    }

    /// <summary>
    /// Fits the line from a split's training rows alone, by cross-validating within them. It is null if they are too few.
    /// </summary>
    public static GapBias? FitWithin(FoldPlan plan, int split, IEstimator<ITransformer> estimator)
    {
        IDataView training = LabelledRow.Subset(plan.Data, plan.Splits[split].Train);
        try
        {
            CrossValidationOptions options = new() { Folds = InnerFolds, Repeats = 1 };
            FoldPlan inner = new(training, options, SplitMix.Derive(plan.Seed, split), "The training fold", plan.Task);
            IEnumerable<HeldOutPrediction> predictions = inner.Splits.SelectMany((_, fold) => inner.Test(fold, inner.Fit(fold, estimator)));
            return Fit(predictions.Where(row => row.IsScored).Select(PredictedValue.Of));
        }
        catch (InvalidInputException)
        {
            // The estimator has been fitted to the whole training fold, so what fails here is only the smaller size.
            return null;
        }
    }

    /// <summary>Reads the line that <see cref="ToJson"/> put in a model's card, or returns null if the card has none.</summary>
    public static GapBias? FromJson(JsonNode? json)
    {
        if (json is not JsonObject line || JsonText.NumberIn(line["intercept"]) is not { } intercept)
        {
            return null;
        }

        return JsonText.NumberIn(line["slope"]) is { } slope ? new GapBias(intercept, slope) : null;
    }

    public HeldOutPrediction Correct(HeldOutPrediction row) =>
        row with
        {
            CorrectedGap = row.Value - row.TrueValue - (Intercept + (Slope * row.TrueValue)),
        };

    public JsonObject ToJson() => new() { ["intercept"] = Intercept, ["slope"] = Slope };
}
