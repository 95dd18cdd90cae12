namespace NeuroML.Evaluation;

/// <summary>Why a model answered as it did for one recording. A class's SHAP values sum to its probability, before any calibration, less its baseline.</summary>
/// <param name="Entry">The recording.</param>
/// <param name="Model">The model.</param>
/// <param name="Prediction">Its answer.</param>
/// <param name="Baseline">Each class's mean probability for typical training recordings, as many of each class.</param>
/// <param name="Shap">For each class, how far each feature moved its probability from there.</param>
/// <param name="Values">Each feature's mean in this recording, and in those typical ones.</param>
public sealed record RecordingExplanation(
    CohortEntry Entry,
    EegModel Model,
    EegPrediction Prediction,
    IReadOnlyDictionary<string, double> Baseline,
    IReadOnlyDictionary<string, Attribution> Shap,
    IReadOnlyDictionary<string, (double Own, double Typical)> Values)
{
    internal static RecordingExplanation Of(EegModel model, Cohort cohort)
    {
        if (cohort.Entries is not [var entry])
        {
            throw new InvalidInputException($"{cohort.Origin}: it has {Counted(cohort.Entries.Count, "recording")}, and an explanation is for one. Name a file, or narrow it with --where.");
        }

        EegPrediction prediction = model.Predict(cohort)[0];
        if (prediction.Probabilities.Count == 0)
        {
            throw new InvalidInputException($"{entry.File}: there is nothing to explain, since it gets {prediction.Status}");
        }

        Dictionary<string, Attribution> shap = model.Classes.ToDictionary(name => name, _ => new Attribution());
        Dictionary<string, double> baseline = model.Classes.ToDictionary(name => name, _ => 0.0);
        (ModelHead Head, (FeaturePlaces Places, float[][][] Rows) Data)[] heads =
            [.. ModelHead.Of(model.Transformer).Select(head => (head, head.Read(CohortView.Of(cohort)))).Where(part => part.Item2.Rows[0].Length > 0)];
        foreach ((ModelHead head, (FeaturePlaces places, float[][][] rows)) in heads)
        {
            double weight = head.Weight / heads.Sum(part => part.Head.Weight);
            double[] shares = Shapley.Of(head, rows[0], model.Classes.Count) ?? throw new InvalidInputException(
                "SHAP values need a model of NeuroML's own trees or logistic regression, or a vote of them. This one has another trainer or transform.");
            foreach ((int k, string name) in model.Classes.Index())
            {
                shap[name].Add(places, f => weight * shares[(f * model.Classes.Count) + k]);
                baseline[name] += weight * head.Voters.Sum(voter => voter.Weight * voter.Fitted!.Background.Average(row => voter.Fitted.Classifier.Probabilities(row)[k]));
            }
        }

        return new RecordingExplanation(entry, model, prediction, baseline, shap, heads.SelectMany(part => part.Data.Places.Slots.Select((slot, f) =>
            (slot, (part.Data.Rows[0].Average(epoch => (double)epoch[f]), part.Head.Voters[0].Fitted!.Background.Average(row => (double)row[f]))))).DistinctBy(own => own.slot).ToDictionary());
    }
}
