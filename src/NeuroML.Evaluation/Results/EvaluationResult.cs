using System.Text.Json.Nodes;

namespace NeuroML.Evaluation;

/// <summary>How a frozen model does on another cohort.</summary>
public sealed class EvaluationResult : CohortResult
{
    private EvaluationResult(
        Cohort cohort,
        EegModel model,
        FeatureTable features,
        HeldOutScores scores,
        int seed,
        IEnumerable<Finding> findings
    )
        : base(cohort, features, scores, seed, findings) => Model = model;

    /// <inheritdoc/>
    public override EegModel Model { get; }

    /// <summary>How many of the scored recordings the model was trained on, or null if it cannot tell.</summary>
    private int? TrainingRecordings { get; init; }

    internal static EvaluationResult Of(
        MLContext ml,
        EegModel model,
        Cohort cohort,
        AssessmentOptions options,
        IProgress<(string Step, double Done)>? progress
    )
    {
        options.Check();
        cohort.RequireLabels();
        model.RequireSuits(cohort);
        cohort = cohort.With(cohort.Entries.Select(entry => entry with { Label = AsModelSpellsIt(entry.Label, model.Classes) }));
        IDataView data = CohortView.Of(cohort);
        int seed = Workspace.Of(ml).Seed;
        LabelledRow[] rows = [.. LabelledRow.Read(data).Where(row => row.Label.Length > 0)];
        string[] labels = [.. rows.Select(row => row.Label).Distinct().Order(StringComparer.Ordinal)];
        string[] unknown = [.. labels.Except(model.Classes)];
        string[] classes = [.. model.Classes, .. unknown];
        if (unknown.Length == labels.Length)
        {
            throw new InvalidInputException(
                $"{cohort.Origin}: none of its labels ({Listed(labels)}) is one of the model's classes ({Listed(model.Classes)}). "
                    + $"Spell them alike, or name another column with {Parameter("CohortOptions.LabelColumn")}."
            );
        }

        ITransformer[] steps = ModelHead.Of(model.Transformer).FirstOrDefault()?.FeatureSteps
            ?? throw new InvalidInputException(
                "This model has neither Pool() nor PerEpoch() among its own steps, so its features cannot be found."
            );
        CohortAudit? audit = options.Audit ? new(ml, cohort, model.Metadata, new Step(progress, "Audit")) : null;

        // The verdict depends on this, so it is checked without the audit too.
        CohortEntry[]? seen = TrainingMarks.Seen(model.Card, cohort, new(() => audit?.Surveys ?? RawSurvey.Of(ml, cohort, null)));
        string Person(LabelledRow row) => audit?.Duplicates.Person(row.Subject) ?? row.Subject;
        ClassSpectra? spectra = ClassSpectra.Of(
            ml,
            cohort,
            new TransformerChain<ITransformer>([.. steps.TakeWhile(step => step is StageTransformer { Stage: StatelessStage })]).Transform(
                data
            ),
            new Step(progress, "Features")
        );
        FeatureTable features = FeatureTable.Of(cohort, new TransformerChain<ITransformer>(steps), null);
        IReadOnlyList<EegPrediction> answers = model.Predict(cohort, new Step(progress, "Scoring"));
        HeldOutScores scores = new(
            classes,
            [
                .. rows.Select(row => new HeldOutPrediction(
                    0,
                    0,
                    row.Index,
                    row.Subject,
                    row.Label,
                    answers[row.Index].Label,
                    answers[row.Index].Probabilities.Count == 0 ? [] : [.. answers[row.Index].Score, .. unknown.Select(_ => 0)]
                )
                {
                    Person = Person(row) == row.Subject ? null : Person(row),
                }),
            ],
            1,
            seed
        );
        string[] unlike =
        [
            .. rows.Where(row => answers[row.Index].Warnings.Any(OutOfDistributionCheck.IsWarning))
                .Select(row => cohort.Entries[row.Index].File),
        ];
        Finding?[] findings =
        [
            .. audit is null ? [] : audit.Findings.Concat(CohortAudit.SmallSample(scores)),
            Overlap(seen),
            model.IsSimulated && !cohort.IsSimulated ? new("simulated", "The model was trained on simulated recordings.") : null,
            rows.Length < answers.Count
                ? new("unlabelled", Say($"Left out, since they have no label: {answers.Count - rows.Length} of {answers.Count} rows."))
                : null,
            unknown.Length > 0
                ? new(
                    "cohort",
                    $"The model does not know the labels {Listed(unknown.Select(Quoted))}, so those rows count as wrong. "
                        + $"Its classes are: {Listed(model.Classes)}."
                )
                : null,
            unlike.Length > 0
                ? new(
                    "unfamiliar",
                    Say($"{unlike.Length} of {rows.Length} recordings are unlike the model's training data: {Listed(unlike, 4)}.")
                )
                : null,
        ];
        ExplainedRows[] parts = options.Explain ? ExplainedRows.Of(model.Transformer, data, rows, [], shares: true, seed) : [];
        return new EvaluationResult(cohort, model, features, scores, seed, findings.OfType<Finding>())
        {
            Spectra = spectra,
            IsAudited = audit is not null,
            Census = audit?.Census ?? cohort.Census(),
            TrainingRecordings = seen?.Length,
            Explanation = parts.Length == 0 ? null : new CohortExplanation(classes, parts),
            PermutationTest =
                options.Permutations == 0
                    ? null
                    : PermutationTest.Run(
                        scores,
                        [.. rows.Select(row => (Person(row), row.Label))],
                        options.Permutations,
                        seed,
                        shuffled => scores.Predictions.Zip(shuffled, (row, label) => row with { Label = label }),
                        null
                    ),
        };
    }

    internal override void Describe(JsonObject json) => (json["split"], json["folds"], json["repeats"]) = ("a frozen model", 1, 1);

    internal override string Judge()
    {
        if (TrainingRecordings is null)
        {
            return $"{base.Judge()} This holds only if none of these people was in its training data, which the model cannot tell.";
        }

        if (TrainingRecordings == 0)
        {
            return base.Judge();
        }

        int scored = Scores.Predictions.Count;
        string overlap = TrainingRecordings == scored
            ? "These are the model's own training recordings"
            : Say($"The model's own training recordings make up {TrainingRecordings} of these {scored}");
        return Say(
            $"{overlap}, so no claim can be made about it. Its balanced accuracy here, {Scores.BalancedAccuracy.Value:0%}, "
                + $"says nothing about new people. Evaluate it on people that it was not trained on."
                + $"{(Cohort.IsSimulated ? " The recordings are simulated." : "")}"
        );
    }

    // Another site's table may write `Control` for `control`, or `1.0` for `1`.
    private static string? AsModelSpellsIt(string? label, IReadOnlyList<string> classes) =>
        classes.Contains(label) ? label : classes.FirstOrDefault(name => LabelComparer.Instance.Equals(name, label)) ?? label;

    private static Finding? Overlap(CohortEntry[]? seen) =>
        seen switch
        {
            null => new("overlap", "The model does not know its training recordings, so nothing shows that these are new ones."),
            [] => null,
            _ => new(
                "overlap",
                Say(
                    $"The model was trained on {seen.Length} of these recordings, so the scores flatter it: "
                        + $"{Listed(seen.Select(entry => entry.File), 4)}. Leave them out."
                )
            ),
        };
}
