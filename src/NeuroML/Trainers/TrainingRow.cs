namespace NeuroML;

/// <summary>One labelled row of a data view, as a trainer reads it.</summary>
/// <param name="Features">One feature vector, or that of each epoch in turn.</param>
/// <param name="Label">The label as text.</param>
/// <param name="Weight">How much the row counts.</param>
/// <param name="Subject">The person. It is empty if the data names none.</param>
/// <param name="Partner">The other subject that a synthetic row was made from, or null for a real row.</param>
/// <param name="Notes">What the earlier stages said of the row.</param>
internal sealed record TrainingRow(float[] Features, string Label, float Weight, string Subject, string? Partner, RowNotes Notes)
{
    /// <summary>Reads the rows that have a label and a weight other than 0. The features of the others are never computed.</summary>
    public static TrainingRow[] Read(IDataView data, string featureColumn, string labelColumn, string? weightColumn)
    {
        string? subjectColumn = data.Schema.GetColumnOrNull(ColumnNames.Subject)?.Name;
        string?[] named = [featureColumn, labelColumn, weightColumn, subjectColumn];
        string[] columns = [.. named.OfType<string>(), .. Partners.Inputs(data.Schema), .. RowNotes.Inputs(data.Schema)];
        TrainingRow?[] rows = data.Collect<TrainingRow?>(columns, row =>
        {
            Func<float[]> features = row.ArrayReader<float>(featureColumn);
            Func<string> label = row.TextReader(labelColumn);
            Func<float> weight = weightColumn is null ? () => 1 : row.Reader<float>(weightColumn);
            Func<string> subject = subjectColumn is null ? () => "" : row.TextReader(subjectColumn);
            Func<string?> partner = Partners.Reader(row);
            Func<RowNotes> notes = RowNotes.Reader(row);
            return () =>
                label().Length > 0 && weight() != 0 ? new TrainingRow(features(), label(), weight(), subject(), partner(), notes()) : null;
        });
        return [.. rows.OfType<TrainingRow>()];
    }

    /// <summary>Returns the rows that have a usable signal.</summary>
    public static TrainingRow[] Usable(TrainingRow[] rows, PredictionTask task) =>
        SignalGate.Usable(rows, row => (row.Notes, GateGroup(row.Label, task)));

    /// <summary>Returns the group in which the <see cref="SignalGate"/> judges a row: its class, or all rows of a regression.</summary>
    public static string GateGroup(string label, PredictionTask task) => task == PredictionTask.Regression ? "" : label;
}
