namespace NeuroML;

/// <summary>What a regression says of a row that it was not trained on.</summary>
/// <param name="Row">The row.</param>
/// <param name="Value">The prediction, or NaN if the row could not be scored.</param>
internal sealed record HeldOutValue(LabelledRow Row, float Value)
{
    public static HeldOutValue[] Of(ITransformer model, IDataView data, LabelledRow[] rows)
    {
        IDataView scored = model.Transform(LabelledRow.Subset(data, rows));
        if (ScoreColumns.TaskOf(scored.Schema) != PredictionTask.Regression)
        {
            throw new InvalidInputException("The model does not predict a number. End the pipeline with a regression trainer.");
        }

        // A whole model blanks its own score, which spares the checks behind its notes.
        bool isWhole = ModelOutput.IsWhole(scored.Schema);
        string[] columns = isWhole ? [ColumnNames.Score] : [ColumnNames.Score, .. RowNotes.Inputs(scored.Schema)];
        return LabelledRow.Collect<HeldOutValue>(scored, rows, columns, row =>
        {
            Func<float> score = row.Reader<float>(ColumnNames.Score);
            Func<RowNotes> notes = isWhole ? () => RowNotes.None : RowNotes.Reader(row);
            return tested => new HeldOutValue(tested, notes().IsOk && float.IsFinite(score()) ? score() : float.NaN);
        });
    }
}
