using System.Text.Json.Nodes;

namespace NeuroML.Evaluation;

/// <summary>A model of a whole cohort, with the estimate of how it does on new people.</summary>
public sealed class TrainingResult : CohortResult
{
    private readonly Lazy<EegModel> _model;

    internal TrainingResult(
        MLContext ml,
        Cohort cohort,
        Pipeline pipeline,
        FeatureTable features,
        CrossValidationResult scores,
        ITransformer fitted,
        IEnumerable<Finding> findings,
        JsonNode? marks
    )
        : base(cohort, features, scores, Workspace.Of(ml).Seed, findings)
    {
        (Pipeline, CrossValidation) = (pipeline, scores);
        _model = new(() =>
        {
            JsonObject card = ResultJson.Card(this);
            TrainingMarks.AddTo(card, marks);
            return new EegModel(ml, fitted, card);
        });
    }

    /// <summary>The recipe.</summary>
    public Pipeline Pipeline { get; }

    /// <summary>The scores, with the split that they come from.</summary>
    public CrossValidationResult CrossValidation { get; }

    /// <summary>Fitted on every labelled recording.</summary>
    public override EegModel Model => _model.Value;

    /// <summary><c>logistic</c> and <c>single-tree</c>, on each recording's median features and the same folds.</summary>
    public IReadOnlyDictionary<string, CrossValidationResult> Baselines { get; internal init; } =
        new Dictionary<string, CrossValidationResult>();

    /// <summary>
    /// What could stand in the model's place without training anew: each member and rule of a consensus, and the rivals of learned
    /// thresholds.
    /// </summary>
    public IReadOnlyDictionary<string, CrossValidationResult> Variants { get; internal init; } =
        new Dictionary<string, CrossValidationResult>();

    /// <summary>One for each network of <see cref="Model"/>.</summary>
    public IReadOnlyList<LearningCurve> LearningCurves { get; internal init; } = [];

    /// <summary>Those of the first repeat's folds.</summary>
    internal IReadOnlyList<LearningCurve> FoldCurves { get; init; } = [];

    internal SearchRecord? Search { get; init; }

    internal override IEnumerable<(string Name, Action<Stream> Write)> Files =>
        [
            (ResultFiles.Model, Model.Write),
            (ResultFiles.Pipeline, stream => ResultFiles.Write(stream, Pipeline.ToYaml(Seed))),
            .. Search is null
                ? []
                : new (string, Action<Stream>)[] { (ResultFiles.Leaderboard, stream => ResultTables.Write(stream, Search.Leaderboard)) },
            .. base.Files,
        ];

    internal override void Describe(JsonObject json)
    {
        (json["split"], json["folds"], json["repeats"]) = (CrossValidation.Design, CrossValidation.Folds, CrossValidation.Repeats);
        json["baselines"] = new JsonObject(
            Baselines
                .Select(own => (own.Key, own.Value.BalancedAccuracy, own.Value.Auc))
                .Prepend(
                    (
                        Key: "chance",
                        BalancedAccuracy: new Estimate(Scores.Chance, Scores.Chance, Scores.Chance),
                        Auc: new Estimate(0.5, 0.5, 0.5)
                    )
                )
                .Select(own =>
                    KeyValuePair.Create(
                        own.Key,
                        (JsonNode?)
                            new JsonObject { ["balanced_accuracy"] = ResultJson.Of(own.BalancedAccuracy), ["auc"] = ResultJson.Of(own.Auc) }
                    )
                )
        );
    }
}
