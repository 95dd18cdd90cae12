namespace NeuroML;

/// <summary>
/// Lets a stock binary trainer stand where a multiclass one is expected. The second of the two classes is its positive one.
/// </summary>
/// <remarks>
/// A trainer that gives a margin and no probability, such as FastForest, gets a sigmoid that is fitted to its training rows.
/// </remarks>
[Stage("binary", "Gives a binary trainer's score as the probabilities of two classes.")]
internal sealed record BinaryStage : Stage
{
    // The sigmoid's slope is sought over four decades, on margins whose mean size is 1.
    private static readonly double[] Slopes = MathNet.Numerics.Generate.LogSpaced(161, -2, 2);

    /// <summary>The binary trainer. A model that has been loaded holds it as the step before this one instead.</summary>
    public Stage? Inner { get; init; }

    public string LabelColumn { get; init; } = ColumnNames.Label;

    internal override PipelineSection? Section => null;

    /// <summary>Returns the estimator in this adapter if it is a binary trainer, and otherwise the estimator itself.</summary>
    public static Stage Adapt(Stage estimator, SchemaShape input)
    {
        if (
            estimator is not ForeignStage
            || (ForeignStage.TryOutputShape(estimator, input) is { } scored && !ScoreColumns.IsBinary(scored))
        )
        {
            return estimator;
        }

        // Its label is the column that it takes as a flag, and refuses as text.
        foreach (SchemaShape.Column column in input.Where(ClassLabels.CanHoldClasses).OrderBy(column => column.Name != ColumnNames.Label))
        {
            if (ScoresAsBinary(column.Name, BooleanDataViewType.Instance) && !ScoresAsBinary(column.Name, TextDataViewType.Instance))
            {
                return new BinaryStage { Inner = estimator, LabelColumn = column.Name };
            }
        }

        return estimator;

        bool ScoresAsBinary(string label, DataViewType type)
        {
            try
            {
                return ScoreColumns.IsBinary(estimator.OutputShape(Column.ShapeAfter(input, [new Column(label, type)])));
            }
            catch (Exception error) when (error is ArgumentException or InvalidOperationException or InvalidInputException)
            {
                return false;
            }
        }
    }

    public static Stage Adapt(Stage estimator, IDataView data) => Adapt(estimator, MLNetBridge.ShapeOf(data.Schema));

    internal override SchemaShape OutputShape(SchemaShape input)
    {
        ClassLabels classes = ClassLabels.Require(input, this, LabelColumn);
        SchemaShape scored = Inner!.OutputShape(Column.ShapeAfter(input, [new Column(LabelColumn, BooleanDataViewType.Instance)]));
        SchemaShape withOriginalLabel = new(scored.Select(column => column.Name == LabelColumn ? input.Find(LabelColumn)!.Value : column));
        return ModelOutput.TrainerShape(withOriginalLabel, classes);
    }

    internal override ITransformer Fit(IDataView data, Workspace workspace)
    {
        LabelledRow[] rows = [.. LabelledRow.Read(data, LabelColumn).Where(row => row.Label.Length > 0)];
        ClassLabels.RequireTwo(Inner!, rows.Select(row => row.Label));
        ClassLabels classes = ClassLabels.Of(data.Schema[LabelColumn], rows.Select(row => row.Label));
        if (classes.ScoreCount != 2)
        {
            throw new InvalidInputException(
                Say($"{Inner!.Id} is a binary trainer, and column `{LabelColumn}` has {classes.ScoreCount} classes: ")
                    + $"{Listed(classes.Names)}. "
                    + "Wrap it in OneVersusAll(), or use a multiclass trainer."
            );
        }

        IDataView flagged = Flagged(LabelledRow.Subset(data, rows), classes.Names[1]);
        ITransformer trainer = Inner!.Fit(flagged, workspace);
        IDataView scored = trainer.Transform(flagged);
        double slope = ScoreColumns.HasProbability(scored.Schema) ? 1 : FitSlope(scored);
        return new TransformerChain<ITransformer>(trainer, Transformer(classes, slope));
    }

    internal override ITransformer Restore(BinaryReader state, IReadOnlyList<ITransformer> parts, Workspace workspace) =>
        Transformer((ClassLabels)Target.Read(state), state.ReadDouble());

    private MappedView Flagged(SubsetView data, string positiveClass)
    {
        Mapping flags = new(
            [new Column(LabelColumn, BooleanDataViewType.Instance)],
            [LabelColumn],
            (row, _) =>
            {
                Func<string> label = row.TextReader(LabelColumn);
                return [Getters.Value(() => label() == positiveClass)];
            }
        );
        return new MappedView(data, new RowMapper(data.Schema, flags));
    }

    // This is Platt's scaling without an offset, so that the trainer's own threshold of 0 still decides.
    private double FitSlope(IDataView scored)
    {
        float[] all = scored.Collect<float>(
            [ColumnNames.Score, LabelColumn],
            row =>
            {
                Func<float> margin = row.Reader<float>(ColumnNames.Score);
                Func<bool> isPositive = row.Reader<bool>(LabelColumn);
                return () => isPositive() ? margin() : -margin();
            }
        );
        float[] signedMargins = Array.FindAll(all, float.IsFinite);
        double size = signedMargins.Select(margin => Math.Abs((double)margin)).DefaultIfEmpty().Average();
        if (size == 0)
        {
            return 1;
        }

        double smoothing = 1.0 / (signedMargins.Length + 2);
        return Slopes.MinBy(slope => signedMargins.Sum(margin => LogLoss(slope * margin / size))) / size;

        double LogLoss(double logOdds) => Math.Log(1 + Math.Exp(-Math.Abs(logOdds))) + Math.Max(-logOdds, 0) + (smoothing * logOdds);
    }

    private StageTransformer Transformer(ClassLabels classes, double slope)
    {
        return new StageTransformer(this, Map) { WriteState = Write };

        Mapping Map(DataViewSchema input) =>
            ModelOutput.MapTrainer(
                input,
                classes,
                ScoreColumns.Inputs(input),
                row =>
                {
                    if (ScoreColumns.HasProbability(input))
                    {
                        return ScoreColumns.Reader(row);
                    }

                    Func<float> margin = row.Reader<float>(ColumnNames.Score);
                    return () => ScoreColumns.Softmax([0, slope * margin()]);
                }
            );

        void Write(BinaryWriter writer)
        {
            classes.Write(writer);
            writer.Write(slope);
        }
    }
}
