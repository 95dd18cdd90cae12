using System.Numerics.Tensors;

namespace NeuroML;

/// <summary>What a model says of a row.</summary>
/// <param name="Row">The row.</param>
/// <param name="Probabilities">In the caller's order of the classes; empty if the row could not be scored.</param>
/// <param name="Answer">Null for none.</param>
internal sealed record HeldOutAnswer(LabelledRow Row, float[] Probabilities, string? Answer)
{
    public static HeldOutAnswer[] Of(ITransformer model, IDataView data, LabelledRow[] rows, IReadOnlyList<string> classes)
    {
        Dictionary<DataViewRowId, LabelledRow> tested = rows.ToDictionary(row => row.Id);
        IDataView scored = model.Transform(LabelledRow.Subset(data, rows));

        // A model lacks a class that its training fold had no usable row of, and may order the others as it met them.
        List<string> own = [.. ScoreColumns.ClassesOf(scored.Schema).Names];
        int[] places = [.. classes.Select(name => own.IndexOf(name))];
        if (places.All(place => place < 0))
        {
            throw new InvalidInputException(
                $"The estimator's classes ({Listed(own)}) are not the data's labels ({Listed(classes)}). "
                    + $"Name the column that it learns in LabelColumnName."
            );
        }

        // A whole NeuroML model chooses its own answer, and blanks its scores where it has none.
        bool decides = scored.Schema.GetColumnOrNull(ColumnNames.Answer)?.Has(ColumnNames.FromStage) == true;
        HeldOutAnswer[] answers = scored.Collect<HeldOutAnswer>(
            [ColumnNames.Score, .. decides ? [ColumnNames.Answer] : RowNotes.Inputs(scored.Schema)],
            row =>
            {
                Func<DataViewRowId> id = row.IdReader();
                Func<float[]> read = ScoreColumns.ProbabilityReader(row);
                Func<RowNotes> notes = decides ? () => RowNotes.None : RowNotes.Reader(row);
                Func<string> answer = decides ? row.TextReader(ColumnNames.Answer) : () => "";
                return () =>
                {
                    float[] scores =
                        notes().IsOk && read() is var all && !all.Any(float.IsNaN) ? [.. places.Select(k => k < 0 ? 0 : all[k])] : [];
                    string chosen = decides || scores is [] ? answer() : classes[TensorPrimitives.IndexOfMax(scores)];
                    return new HeldOutAnswer(
                        tested.GetValueOrDefault(id()) ?? throw ChangesRows(),
                        scores,
                        chosen.Length == 0 ? null : chosen
                    );
                };
            }
        );
        return answers.Length == rows.Length ? answers : throw ChangesRows();
    }

    private static InvalidInputException ChangesRows() =>
        new("The estimator drops or replaces test rows, which would flatter its score. Filter the data before cross-validating.");
}
