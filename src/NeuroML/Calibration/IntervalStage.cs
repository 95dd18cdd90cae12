namespace NeuroML;

/// <summary>Adds a <see cref="PredictionInterval"/> to a regression, from its errors in inner folds of its training data.</summary>
[Stage(
    "interval",
    "Gives a regression's predictions a low and a high limit, from its errors in inner subject-wise folds. "
        + "It follows the trainer, and multiplies its time by the folds."
)]
internal sealed record IntervalStage : Stage
{
    private const string HalfWidth = "Eeg.HalfWidth";

    /// <summary>The limits of each prediction.</summary>
    public static Column[] Columns { get; } =
    [
        new Column(ColumnNames.ScoreLow, NumberDataViewType.Single).Marked(ColumnNames.FromStage),
        new(ColumnNames.ScoreHigh, NumberDataViewType.Single),
    ];

    [Option(
        "coverage",
        "The share of new subjects whose true value should lie between the limits.",
        Min = 0.01,
        Max = 0.999,
        IsMain = true
    )]
    public double Coverage { get; init; } = PredictionInterval.UsualCoverage;

    [Option("folds", "The number of inner folds.", Min = 2, Max = 20)]
    public int Folds { get; init; } = 5;

    public Stage Inner { get; init; } = new PerEpochStage { Inner = new RidgeOptions() };

    internal override PipelineSection? Section => PipelineSection.Model;

    /// <summary>Returns a regression with the limits of an interval added.</summary>
    public static TransformerChain<ITransformer> Attach(ITransformer model, PredictionInterval interval)
    {
        interval.Validate();
        ITransformer[] steps = [.. StageTransformer.Steps(model).Where(step => step is not StageTransformer { Stage: IntervalStage })];
        return new TransformerChain<ITransformer>([.. steps, Transformer(new IntervalStage(), interval)]);
    }

    /// <summary>Returns the interval of scored data, or null if it has none.</summary>
    public static PredictionInterval? Of(DataViewSchema scored)
    {
        if (scored.GetColumnOrNull(ColumnNames.ScoreHigh) is not { } high || !high.Has(HalfWidth))
        {
            return null;
        }

        return new PredictionInterval(high.Annotation<double>(nameof(Coverage)), high.Annotation<double>(HalfWidth));
    }

    /// <summary>Refuses an interval that a later stage would drop.</summary>
    public static void RequireNone(SchemaShape scored, Stage later)
    {
        if (scored.Has(ColumnNames.ScoreHigh, HalfWidth))
        {
            throw new InvalidInputException($"`interval` must come last. Put `{later.Id}` inside it, and not after it or around it.");
        }
    }

    internal override SchemaShape OutputShape(SchemaShape input)
    {
        SchemaShape scored = Inner.OutputShape(input);
        if (ScoreColumns.Require(scored, this) is not NumericTarget target)
        {
            string instead = TaskConversion.AdviceFor(this, PredictionTask.Classification);
            throw new InvalidInputException($"`{Id}` is for a regression, and its trainer predicts classes. {instead}");
        }

        NumericTarget.Require(scored, this, target.ColumnName);
        return Column.ShapeAfter(scored, ColumnsOf(new PredictionInterval(Coverage, 0)));
    }

    internal override ITransformer Fit(IDataView data, Workspace workspace)
    {
        ITransformer model = Inner.Fit(data, workspace);
        IDataView scored = model.Transform(data);
        Target target = ScoreColumns.TargetOf(scored.Schema);
        Func<string, float> parse = target.CreateEncoder();
        LabelledRow[] rows = [.. LabelledRow.Read(scored, target.ColumnName).Where(row => !float.IsNaN(parse(row.Label)))];
        InnerFolds folds = new(data, rows, SubjectFolds.Strata(Array.ConvertAll(rows, row => parse(row.Label))));
        HeldOutError[] errors =
        [
            .. folds
                .Predict(Inner, Folds, workspace.SeedFor(this), workspace, (fitted, heldOut) => HeldOutValue.Of(fitted, data, heldOut))
                .Where(predicted => !float.IsNaN(predicted.Value))
                .Select(predicted => new HeldOutError(predicted.Row.Subject, (double)predicted.Value - parse(predicted.Row.Label))),
        ];
        if (PredictionInterval.FromErrors(errors, Coverage) is not { } interval)
        {
            string subjects = Counted(errors.DistinctBy(error => error.Subject).Count(), "subject");
            throw new InvalidInputException(Say($"`{Id}`: {subjects} cannot give a `coverage` of {Coverage}. Lower it, or add subjects."));
        }

        return new TransformerChain<ITransformer>(model, Transformer(this, interval));
    }

    internal override ITransformer Restore(BinaryReader state, IReadOnlyList<ITransformer> parts, Workspace workspace) =>
        Transformer(this, new PredictionInterval(state.ReadDouble(), state.ReadDouble()));

    private static Column[] ColumnsOf(PredictionInterval interval) =>
        [
            Columns[0],
            Columns[1]
                .With(nameof(Coverage), NumberDataViewType.Double, Getters.Value(() => interval.Coverage))
                .With(HalfWidth, NumberDataViewType.Double, Getters.Value(() => interval.HalfWidth)),
        ];

    private static StageTransformer Transformer(IntervalStage stage, PredictionInterval interval)
    {
        return new StageTransformer(stage, Map) { WriteState = Write };

        Mapping Map(DataViewSchema input) =>
            new(
                ColumnsOf(interval),
                [ColumnNames.Score],
                (row, _) =>
                {
                    Func<float> score = row.Reader<float>(ColumnNames.Score);
                    return
                    [
                        Getters.Value(() => (float)(score() - interval.HalfWidth)),
                        Getters.Value(() => (float)(score() + interval.HalfWidth)),
                    ];
                }
            );

        void Write(BinaryWriter writer)
        {
            writer.Write(interval.Coverage);
            writer.Write(interval.HalfWidth);
        }
    }
}
