namespace NeuroML;

/// <summary>Training rows in memory, for a trainer that another wraps. NeuroML's own trainers find the validation rows here too.</summary>
internal sealed class TrainingView(TrainingSet rows, ClassLabels classes) : IDataView
{
    private readonly IndexedView _view = new(SchemaOf(rows.Slots, rows.Layout, classes), rows.Count, row =>
        [
            Getters.Vector<float>(() => rows.Rows[row.Index]),
            Getters.Text(() => rows.Subjects[row.Index]),
            Getters.Value(() => (uint)rows.Labels[row.Index] + 1),
            Getters.Text(() => rows.Partners?[row.Index]),
        ]
    );

    public TrainingSet? Validation => rows.Validation;

    public bool CanShuffle => _view.CanShuffle;

    public DataViewSchema Schema => _view.Schema;

    /// <summary><c>Features</c>, <c>Subject</c>, <c>Label</c> as a key, and <c>Partner</c>.</summary>
    public static DataViewSchema SchemaOf(IReadOnlyList<string> slots, SignalLayout? layout, ClassLabels classes) =>
        Column.SchemaOf([
            layout?.Annotate(FeatureColumn.Flat(slots)) ?? FeatureColumn.Flat(slots),
            new(ColumnNames.Subject, TextDataViewType.Instance),
            classes.KeyColumn(ColumnNames.Label),
            Partners.Column,
        ]);

    /// <summary>A model's probabilities for each row.</summary>
    public float[][] ScoreWith(ITransformer model) => model.Transform(this).Collect([ColumnNames.Score], ScoreColumns.ProbabilityReader);

    public long? GetRowCount() => _view.GetRowCount();

    public DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random? rand = null) =>
        _view.GetRowCursor(columnsNeeded, rand);

    public DataViewRowCursor[] GetRowCursorSet(IEnumerable<DataViewSchema.Column> columnsNeeded, int n, Random? rand = null) =>
        _view.GetRowCursorSet(columnsNeeded, n, rand);
}
