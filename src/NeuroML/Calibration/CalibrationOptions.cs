namespace NeuroML;

/// <summary>
/// Calibration and thresholds. They are fitted on what a model says of subjects that it has not seen, in inner folds of its training data.
/// </summary>
[Stage(
    "calibrate",
    "Corrects the probabilities, and sets thresholds, on inner subject-wise folds. "
        + "It follows the trainer, and multiplies its time by the folds."
)]
public sealed record CalibrationOptions : Stage
{
    /// <summary>The default is <see cref="CalibrationMethod.Temperature"/>.</summary>
    [Option("method", "The correction.", IsMain = true)]
    public CalibrationMethod Method { get; init; }

    /// <summary>The share of <see cref="Class"/> that should be found. Null, the default, answers with the most probable class.</summary>
    [Option(
        "sensitivity",
        "The share of `class` that should be found. It sets a threshold on that class's probability.",
        Min = 0.01,
        Max = 1
    )]
    public double? Sensitivity { get; init; }

    /// <summary>The class that <see cref="Sensitivity"/> is about.</summary>
    [Option("class", "The class that `sensitivity` is about.")]
    public string? Class { get; init; }

    /// <summary>There is no answer if the highest probability lies below it. Null, the default, always answers.</summary>
    [Option("min-confidence", "There is no answer if the highest probability lies below it.", Min = 0, Max = 1)]
    public double? MinConfidence { get; init; }

    /// <summary>In place of <see cref="MinConfidence"/>: the accuracy that the answers should reach.</summary>
    [Option(
        "min-accuracy",
        "In place of `min-confidence`: the accuracy that the answers should reach, from which the confidence is fitted.",
        Min = 0,
        Max = 1
    )]
    public double? MinAccuracy { get; init; }

    /// <summary>From 2 to 20. The default is 4.</summary>
    [Option("folds", "The number of inner folds.", Min = 2, Max = 20)]
    public int Folds { get; init; } = 4;

    internal Stage Inner { get; init; } = new PerEpochStage();

    internal override PipelineSection? Section => PipelineSection.Model;

    /// <inheritdoc/>
    protected internal override string? FindFault() =>
        Sensitivity is null != Class is null ? "`sensitivity` and `class` go together."
        : MinConfidence is not null && MinAccuracy is not null ? "give either `min-confidence` or `min-accuracy`."
        : Method == CalibrationMethod.None && (Sensitivity ?? MinConfidence ?? MinAccuracy) is null
            ? "with no method and no threshold it would do nothing."
        : null;

    internal override SchemaShape Predict(SchemaShape input)
    {
        SchemaShape scored = Inner.Predict(input);
        ScoreColumns.Require(scored, this);
        ClassLabels.Require(input, this, ColumnNames.Label);
        return Column.ShapeAfter(
            scored,
            [.. ScoreColumns.Columns(ClassLabels.Require(scored, this, ColumnNames.PredictedLabel), spelledOut: true), .. RowNotes.Columns]
        );
    }

    internal override ITransformer Fit(IDataView data, Workspace workspace)
    {
        ITransformer model = Inner.Fit(data, workspace);
        string[] classes = [.. ScoreColumns.ClassesOf(model.GetOutputSchema(data.Schema)).Names];
        int sought =
            Class is null ? -1
            : Array.IndexOf(classes, Class) is >= 0 and var index ? index
            : throw new InvalidInputException($"`{Id}`: there is no class {Quoted(Class)}. The classes are: {Listed(classes)}.");
        LabelledRow[] rows = [.. LabelledRow.Read(data).Where(row => classes.Contains(row.Label))];
        int folds = Math.Min(Folds, rows.DistinctBy(row => row.Subject).Count());
        int[] assigned = SubjectFolds.Assign(
            [.. rows.Select(row => row.Subject)],
            [.. rows.Select(row => Array.IndexOf(classes, row.Label))],
            folds,
            workspace.SeedFor(this)
        );
        HeldOutAnswer[] answers =
        [
            .. Enumerable
                .Range(0, folds)
                .SelectMany(fold =>
                    Compute
                        .Current.ForPart(fold)
                        .Run(() =>
                            HeldOutAnswer.Of(
                                Inner.Fit(LabelledRow.Subset(data, rows.Where((_, i) => assigned[i] != fold)), workspace),
                                data,
                                [.. rows.Where((_, i) => assigned[i] == fold)],
                                classes
                            )
                        )
                )
                .Where(answer => answer.Probabilities.Length > 0),
        ];
        (Decision decision, string[] remarks) = Decide(
            [.. answers.Select(answer => answer.Probabilities)],
            [.. answers.Select(answer => Array.IndexOf(classes, answer.Row.Label))],
            sought
        );
        Array.ForEach(remarks, workspace.Warn);
        return new TransformerChain<ITransformer>(model, Transformer(decision, remarks));
    }

    internal override ITransformer Restore(BinaryReader state, IReadOnlyList<ITransformer> parts, Workspace workspace) =>
        Transformer(Decision.Read(state), []);

    private StageTransformer Transformer(Decision decision, string[] remarks) =>
        new(this, decision.Map) { WriteState = decision.Write, Remarks = remarks };

    private (Decision, string[] Remarks) Decide(float[][] scores, int[] labels, int sought)
    {
        Calibrator calibrator = Calibrator.Fit(Method, scores, labels);
        float[][] calibrated = Array.ConvertAll(scores, calibrator.Apply);
        Decision decision = new(calibrator, sought, 0, (float)(MinConfidence ?? 0));
        List<string> remarks = [];
        if (Sensitivity is { } wanted)
        {
            // A new member of the class is as likely to fall into any gap between the known ones.
            float[] own = [.. calibrated.Where((_, i) => labels[i] == sought).Select(row => row[sought]).Order().DefaultIfEmpty()];
            int rank = (int)Math.Floor(((own.Length + 1) * (1 - wanted)) + 1e-9);
            decision = decision with { Threshold = own[Math.Max(0, rank - 1)] };
            remarks.AddRange(
                rank > 0
                    ? []
                    :
                    [
                        Say(
                            $"`{Id}`: {Counted(own.Length, "recording")} of {Quoted(Class!)} can promise a sensitivity of "
                                + $"{own.Length / (own.Length + 1.0):0.00} at most."
                        ),
                    ]
            );
        }

        if (MinAccuracy is { } accuracy)
        {
            int right = 0;
            int answered = 0;
            float? lowest = null;
            foreach (
                IGrouping<float, bool> tied in calibrated
                    .Zip(labels)
                    .GroupBy(row => row.First.Max(), row => decision.Choose(row.First) == row.Second)
                    .OrderByDescending(tied => tied.Key)
            )
            {
                (right, answered) = (right + tied.Count(isRight => isRight), answered + tied.Count());
                lowest = right >= accuracy * answered ? tied.Key : lowest;
            }

            decision = decision with { Confidence = lowest ?? float.BitIncrement(calibrated.Max(row => row.Max())) };
            remarks.AddRange(
                lowest is null ? [Say($"`{Id}`: no confidence gave an accuracy of {accuracy}, so the model will hardly ever answer.")] : []
            );
        }

        return (decision, [.. remarks]);
    }
}
