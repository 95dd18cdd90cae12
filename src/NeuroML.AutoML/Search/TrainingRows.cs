namespace NeuroML.AutoML;

/// <summary>The rows that one model is fitted on, with a key that is the same wherever they recur.</summary>
internal sealed class TrainingRows(LabelledRow[] rows)
{
    public LabelledRow[] Rows => rows;

    public UInt128 Key { get; } = RowKeys.Of([], string.Join(' ', rows.Select(row => row.Index)));
}
