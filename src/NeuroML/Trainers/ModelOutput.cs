namespace NeuroML;

/// <summary>The columns in which NeuroML's models answer. A row without an answer has NaN scores and a missing predicted label.</summary>
/// <remarks>
/// A trainer gives <c>Score</c> and, for classes, <c>PredictedLabel</c>. A whole model adds what <see cref="EegPrediction"/> needs. Where
/// the input has the label column, both also give it in the form that ML.NET's evaluators need.
/// </remarks>
internal static class ModelOutput
{
    /// <summary>Predicts the schema after a trainer.</summary>
    public static SchemaShape TrainerShape(SchemaShape input, Target target) =>
        Column.ShapeAfter(input, TrainerColumns(target, HasLabel(input, target)));

    /// <summary>Predicts the schema after a whole model.</summary>
    public static SchemaShape WholeShape(SchemaShape input, Target target) =>
        Column.ShapeAfter(input, [.. TrainerColumns(target, HasLabel(input, target)), .. AnswerColumns(target), .. RowNotes.Columns]);

    /// <summary>Maps rows to a trainer's columns. A row that an earlier stage could not handle is not scored.</summary>
    public static Mapping MapTrainer(
        DataViewSchema input,
        Target target,
        IEnumerable<string> inputs,
        Func<DataViewRow, Func<float[]>> bind
    ) =>
        MapDecisions(
            input,
            target,
            inputs,
            [],
            row =>
            {
                Func<float[]> scores = bind(row);
                return () => Verdict.MostProbable(scores());
            }
        );

    /// <summary>
    /// Does the same for a trainer that chooses its own answer, and gives its doubt in any <paramref name="doubt"/> column.
    /// </summary>
    public static Mapping MapDecisions(
        DataViewSchema input,
        Target target,
        IEnumerable<string> inputs,
        IReadOnlyList<Column> doubt,
        Func<DataViewRow, Func<Verdict>> bind
    )
    {
        bool hasLabel = HasLabel(input, target);
        Column[] columns = [.. TrainerColumns(target, hasLabel), .. doubt];
        return new Mapping(
            columns,
            Inputs(input, target, inputs),
            (row, _) =>
            {
                Func<RowNotes> notes = RowNotes.Reader(row);
                Func<Verdict> decide = bind(row);
                Func<Verdict> verdict = row.Once(() => notes().IsOk ? decide() : Verdict.None(target));
                return [.. TrainerGetters(row, target, hasLabel, verdict), .. doubt.Select(_ => Getters.Text(() => verdict().Doubt))];
            }
        );
    }

    /// <summary>Maps rows to a whole model's columns. The flag of <paramref name="bind"/> is that of <see cref="Mapping.Bind"/>.</summary>
    public static Mapping MapWhole(DataViewSchema input, Target target, IEnumerable<string> inputs, Func<DataViewRow, bool, Readers> bind)
    {
        bool hasLabel = HasLabel(input, target);
        Column[] columns = [.. TrainerColumns(target, hasLabel), .. AnswerColumns(target), .. RowNotes.Columns];
        return new Mapping(
            columns,
            Inputs(input, target, inputs),
            (row, useCache) =>
            {
                Readers readers = bind(row, useCache);
                return
                [
                    .. TrainerGetters(row, target, hasLabel, readers.Verdict),
                    .. AnswerGetters(target, readers.Verdict),
                    .. RowNotes.GettersOf(readers.Notes),
                ];
            }
        );
    }

    /// <summary>Returns whether scored data comes from a whole model, which chooses its own answer and blanks its own scores.</summary>
    public static bool IsWhole(DataViewSchema scored)
    {
        string name = ScoreColumns.TaskOf(scored) == PredictionTask.Regression ? ColumnNames.ScoreLow : ColumnNames.Answer;
        return scored.GetColumnOrNull(name)?.Has(ColumnNames.FromStage) == true;
    }

    private static bool HasLabel(SchemaShape input, Target target) =>
        input.Find(target.ColumnName)?.Kind == SchemaShape.Column.VectorKind.Scalar;

    private static bool HasLabel(DataViewSchema input, Target target) =>
        input.GetColumnOrNull(target.ColumnName)?.Type is PrimitiveDataViewType;

    private static string[] Inputs(DataViewSchema input, Target target, IEnumerable<string> inputs) =>
        [.. inputs.Union(RowNotes.Inputs(input)).Union(HasLabel(input, target) ? [target.ColumnName] : [])];

    private static List<Column> TrainerColumns(Target target, bool hasLabel)
    {
        // A predicted schema has its annotations' names but not their values, so the label column's name is part of the name.
        string learnedFrom = ColumnNames.LearnedFrom + target.ColumnName;
        List<Column> columns = [];
        if (target is ClassLabels classes)
        {
            Column score = new(ColumnNames.Score, new VectorDataViewType(NumberDataViewType.Single, classes.ScoreCount));
            columns.Add(score.WithSlotNames(classes.Names).Marked(learnedFrom));
            columns.Add(classes.LabelColumn(ColumnNames.PredictedLabel));
        }
        else
        {
            columns.Add(new Column(ColumnNames.Score, NumberDataViewType.Single).Marked(learnedFrom));
        }

        if (hasLabel)
        {
            columns.Add(target.LabelColumn(target.EvaluationColumnName));
        }

        return columns;
    }

    private static List<Delegate> TrainerGetters(DataViewRow row, Target target, bool hasLabel, Func<Verdict> verdict)
    {
        List<Delegate> getters = [];
        if (target is ClassLabels)
        {
            getters.Add(Getters.Vector<float>(() => verdict().Scores));
            getters.Add(Getters.Value(() => (uint)(verdict().Answer + 1)));
        }
        else
        {
            getters.Add(Getters.Value(() => verdict().Scores[0]));
        }

        if (hasLabel)
        {
            Func<string> label = row.TextReader(target.ColumnName);
            Func<string, float> encode = target.CreateEncoder();
            getters.Add(target.LabelGetter(() => encode(label())));
        }

        return getters;
    }

    private static Column[] AnswerColumns(Target target)
    {
        if (target is NumericTarget)
        {
            return IntervalStage.Columns;
        }

        return
        [
            new Column(ColumnNames.Answer, TextDataViewType.Instance).Marked(ColumnNames.FromStage),
            new(ColumnNames.Classes, Column.Texts),
        ];
    }

    private static Delegate[] AnswerGetters(Target target, Func<Verdict> verdict)
    {
        if (target is not ClassLabels classes)
        {
            // The limits stay unknown until an interval is attached.
            return [Getters.Value(() => float.NaN), Getters.Value(() => float.NaN)];
        }

        return [Getters.Text(() => classes.Names.ElementAtOrDefault(verdict().Answer)), Getters.Texts(() => classes.Names)];
    }

    /// <summary>Reads a whole model's verdict and notes at the current position of a row.</summary>
    public sealed record Readers(Func<Verdict> Verdict, Func<RowNotes> Notes);
}
