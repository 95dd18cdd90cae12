using System.Numerics.Tensors;

namespace NeuroML;

/// <summary>What a classifier says of a row that it was not trained on.</summary>
/// <param name="Row">The row.</param>
/// <param name="Probabilities">They are in the caller's order of the classes, and empty if the row could not be scored.</param>
/// <param name="Answer">The class, or null for no answer.</param>
internal sealed record HeldOutAnswer(LabelledRow Row, float[] Probabilities, string? Answer)
{
    public static HeldOutAnswer[] Of(ITransformer model, IDataView data, LabelledRow[] rows, IReadOnlyList<string> classes)
    {
        IDataView scored = model.Transform(LabelledRow.Subset(data, rows));

        // A model lacks a class that its training fold had no usable row of, and may order the others as it met them.
        List<string> modelClasses = [.. ScoreColumns.ClassesOf(scored.Schema).Names];
        int[] scoreIndices = [.. classes.Select(name => modelClasses.IndexOf(name))];
        if (scoreIndices.All(index => index < 0))
        {
            throw new InvalidInputException(
                $"The estimator's classes ({Listed(modelClasses)}) are not the data's labels ({Listed(classes)}). "
                    + "Name the column that it learns in LabelColumnName."
            );
        }

        if (ModelOutput.IsWhole(scored.Schema))
        {
            return LabelledRow.Collect<HeldOutAnswer>(
                scored,
                rows,
                [.. ScoreColumns.Inputs(scored.Schema), ColumnNames.Answer],
                row =>
                {
                    Func<float[]> scores = ScoreColumns.Reader(row);
                    Func<string> answer = row.TextReader(ColumnNames.Answer);
                    return tested => new HeldOutAnswer(tested, Reorder(scores()), answer().Length > 0 ? answer() : null);
                }
            );
        }

        return LabelledRow.Collect<HeldOutAnswer>(
            scored,
            rows,
            [.. ScoreColumns.Inputs(scored.Schema), .. RowNotes.Inputs(scored.Schema)],
            row =>
            {
                Func<float[]> scores = ScoreColumns.Reader(row);
                Func<RowNotes> notes = RowNotes.Reader(row);
                return tested =>
                {
                    float[] probabilities = notes().IsOk ? Reorder(scores()) : [];
                    return new HeldOutAnswer(
                        tested,
                        probabilities,
                        probabilities is [] ? null : classes[TensorPrimitives.IndexOfMax(probabilities)]
                    );
                };
            }
        );

        float[] Reorder(float[] scores)
        {
            if (scores.Any(float.IsNaN))
            {
                return [];
            }

            return Array.ConvertAll(scoreIndices, index => index < 0 ? 0 : scores[index]);
        }
    }
}
