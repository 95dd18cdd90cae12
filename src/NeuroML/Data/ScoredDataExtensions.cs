using Microsoft.Data.Analysis;

namespace NeuroML;

/// <summary>Turns scored data into a <see cref="DataFrame"/>, which the stock method cannot do for a column of keys.</summary>
/// <remarks>
/// The compiler prefers these methods to the stock ones. So they hand any view that has neither keys nor NeuroML's scores to those.
/// </remarks>
public static class ScoredDataExtensions
{
    private const int AllRows = -1;

    /// <summary>Returns all rows of scored data. Each key becomes the text that it stands for, and the raw signal is left out.</summary>
    public static DataFrame ToDataFrame(this IDataView data) =>
        IsScored(data.Schema) ? data.ToDataFrame(AllRows) : IDataViewExtensions.ToDataFrame(data);

    /// <summary>Does the same for the first rows. A <paramref name="maxRows"/> of −1 takes them all.</summary>
    public static DataFrame ToDataFrame(this IDataView data, int maxRows)
    {
        if (!IsScored(data.Schema))
        {
            return IDataViewExtensions.ToDataFrame(data, maxRows);
        }

        string[] keys = [.. KeyColumns(data.Schema)];
        Mapping asText = new(
            [.. keys.Select(name => new Column(name, TextDataViewType.Instance))],
            keys,
            (row, _) => [.. keys.Select(name => Getters.Text(row.TextReader(name)))]
        );
        string[] signal = [ColumnNames.Samples, ColumnNames.Auxiliary];
        string[] kept =
        [
            .. data
                .Schema.Where(column => !column.IsHidden && !(column.Type is VectorDataViewType && signal.Contains(column.Name)))
                .Select(column => column.Name),
        ];
        return IDataViewExtensions.ToDataFrame(new MappedView(data, new RowMapper(data.Schema, asText)), maxRows, kept);
    }

    private static bool IsScored(DataViewSchema schema) =>
        KeyColumns(schema).Any() || ScoreColumns.LabelColumnOf(MLNetBridge.ShapeOf(schema)) is not null;

    private static IEnumerable<string> KeyColumns(DataViewSchema schema) =>
        schema.Where(column => column is { IsHidden: false, Type: KeyDataViewType }).Select(column => column.Name);
}
