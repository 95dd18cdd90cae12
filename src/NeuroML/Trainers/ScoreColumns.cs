using System.Numerics.Tensors;

namespace NeuroML;

/// <summary>The columns in which every model answers. A row without an answer has NaN scores and a missing label.</summary>
internal static class ScoreColumns
{
    /// <param name="classes">In the order of the scores.</param>
    /// <param name="spelledOut">Whether to add the answer and the classes as text, as <see cref="EegPrediction"/> needs.</param>
    public static Column[] Columns(ClassLabels classes, bool spelledOut) =>
        [
            new Column(ColumnNames.Score, new VectorDataViewType(NumberDataViewType.Single, classes.Names.Count)).WithSlotNames(
                classes.Names
            ),
            classes.KeyColumn(ColumnNames.PredictedLabel),
            .. spelledOut
                ?
                [
                    new Column(ColumnNames.Answer, TextDataViewType.Instance).Marked(ColumnNames.FromStage),
                    new(ColumnNames.Classes, Column.Texts),
                ]
                : Array.Empty<Column>(),
        ];

    /// <summary>Maps a way to score rows to those columns. It is not called for a row that an earlier stage could not handle.</summary>
    public static Mapping Map(
        DataViewSchema input,
        ClassLabels classes,
        bool spelledOut,
        IEnumerable<string> inputs,
        Func<DataViewRow, Func<float[]>> bind
    ) => new(Columns(classes, spelledOut), [.. inputs.Union(RowNotes.Inputs(input))], (row, _) =>
        {
            Func<RowNotes> notes = RowNotes.Reader(row);
            Func<float[]> score = bind(row);
            Func<float[]> scores = row.Once(() => notes().IsOk ? score() : [.. classes.Names.Select(_ => float.NaN)]);
            return GettersOf(classes, scores);
        });

    /// <summary>The getters of <see cref="Columns"/>, with the most probable class as the answer.</summary>
    public static Delegate[] GettersOf(ClassLabels classes, Func<float[]> scores) =>
        GettersOf(classes, scores, () => scores() is var values && !float.IsNaN(values[0]) ? TensorPrimitives.IndexOfMax(values) : -1);

    /// <summary>The same, with another answer, or −1 for none.</summary>
    public static Delegate[] GettersOf(ClassLabels classes, Func<float[]> scores, Func<int> answer) =>
        [
            Getters.Vector<float>(() => scores()),
            Getters.Value(() => (uint)(answer() + 1)),
            Getters.Text(() => classes.Names.ElementAtOrDefault(answer())),
            Getters.Texts(() => classes.Names),
        ];

    public static void Require(SchemaShape output, Stage stage)
    {
        const string Cure = "Give it a multiclass trainer, or a chain that ends in one.";
        output.Require(stage, ColumnNames.Score, "one score for each class", column => column.IsVectorOf(NumberDataViewType.Single), Cure);
    }

    /// <summary>
    /// The classes of a scored schema. After a key has been turned back into its value, the hidden key column still has them.
    /// </summary>
    public static ClassLabels ClassesOf(DataViewSchema scored) =>
        scored.Where(column => column is { Name: ColumnNames.PredictedLabel, Type: KeyDataViewType }).ToArray() is [.., var predicted]
        && scored.GetColumnOrNull(ColumnNames.Score)?.Type is VectorDataViewType
            ? ClassLabels.OfKeys(predicted)
            : throw new InvalidInputException("The model gives no class scores. End the pipeline with a multiclass trainer.");

    /// <summary>
    /// Reads the scores as probabilities. Margins and log-probabilities, which some stock trainers give, go through a softmax.
    /// </summary>
    public static Func<float[]> ProbabilityReader(DataViewRow scored)
    {
        Func<float[]> read = scored.ArrayReader<float>(ColumnNames.Score);
        return () =>
            read() is var scores && scores.All(score => score >= 0) && Math.Abs(scores.Sum() - 1) < 1e-3
                ? scores
                : Softmax([.. scores.Select(score => (double)score)]);
    }

    public static float[] Softmax(double[] margins)
    {
        double highest = margins.Max();
        return Normalised(Array.ConvertAll(margins, margin => margin == highest ? 1 : Math.Exp(margin - highest)));
    }

    public static float[] Normalised(double[] weights)
    {
        double total = weights.Sum();
        return Array.ConvertAll(weights, weight => (float)(weight / total));
    }
}
