namespace NeuroML;

/// <summary>
/// Training rows in memory, for a classifier that another stage wraps. NeuroML's trainers find the validation rows here too.
/// </summary>
internal sealed class TrainingView(TrainingSet rows, TrainingColumns columns) : IDataView
{
    private readonly IndexedView _view = new(columns.CreateSchema(), rows.Count, row => columns.GettersOf(() => ValuesAt(rows, row.Index)));

    public TrainingSet? Validation => rows.Validation;

    public bool CanShuffle => _view.CanShuffle;

    public DataViewSchema Schema => _view.Schema;

    /// <summary>Returns a model's probabilities for each row.</summary>
    public float[][] ScoreWith(ITransformer model) => model.Transform(this).Collect([ColumnNames.Score], ScoreColumns.Reader);

    public long? GetRowCount() => _view.GetRowCount();

    public DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random? rand = null) =>
        _view.GetRowCursor(columnsNeeded, rand);

    public DataViewRowCursor[] GetRowCursorSet(IEnumerable<DataViewSchema.Column> columnsNeeded, int n, Random? rand = null) =>
        _view.GetRowCursorSet(columnsNeeded, n, rand);

    private static TrainingColumns.Values ValuesAt(TrainingSet rows, int row) =>
        new(rows.Rows[row], rows.Subjects[row], rows.Partners?[row], rows.Labels[row], rows.Weights[row]);
}
