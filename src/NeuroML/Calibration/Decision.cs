using System.Numerics.Tensors;

namespace NeuroML;

/// <summary>How a model's scores become its answer.</summary>
/// <param name="Calibrator">Corrects the scores first.</param>
/// <param name="Sought">The class that is answered from <paramref name="Threshold"/> on, and never below; −1 for none.</param>
/// <param name="Threshold">Of that class's probability.</param>
/// <param name="Confidence">There is no answer if the highest probability lies below it.</param>
internal sealed record Decision(Calibrator Calibrator, int Sought, float Threshold, float Confidence)
{
    public static Decision Read(BinaryReader reader) =>
        new(Calibrator.Read(reader), reader.ReadInt32(), reader.ReadSingle(), reader.ReadSingle());

    /// <summary>The class for some calibrated probabilities, or −1 for no answer.</summary>
    public int Choose(float[] probabilities) =>
        !(TensorPrimitives.Max(probabilities) >= Confidence) ? -1
        : Sought >= 0 && probabilities[Sought] >= Threshold ? Sought
        : Enumerable.Range(0, probabilities.Length).Where(k => k != Sought).MaxBy(k => probabilities[k]);

    public Mapping Map(DataViewSchema input)
    {
        ClassLabels classes = ScoreColumns.ClassesOf(input);
        return new Mapping(
            [.. ScoreColumns.Columns(classes, spelledOut: true), .. RowNotes.Columns],
            [ColumnNames.Score, .. RowNotes.Inputs(input)],
            (row, _) =>
            {
                Func<float[]> raw = ScoreColumns.ProbabilityReader(row);
                Func<RowNotes> notes = RowNotes.Reader(row);
                Func<float[]> scores = row.Once(() => notes().IsOk ? Calibrator.Apply(raw()) : [.. classes.Names.Select(_ => float.NaN)]);
                return
                [
                    .. ScoreColumns.GettersOf(classes, scores, () => Choose(scores())),
                    .. RowNotes.GettersOf(() =>
                        Choose(scores()) >= 0
                            ? notes()
                            : notes()
                                .Then(
                                    new(
                                        Say(
                                            $"{RowNotes.NoAnswer}its highest probability is {scores().Max():0.000}, "
                                                + $"and the model answers from {Confidence:0.000} on."
                                        ),
                                        [],
                                        []
                                    )
                                )
                    ),
                ];
            }
        );
    }

    public void Write(BinaryWriter writer)
    {
        Calibrator.Write(writer);
        writer.Write(Sought);
        writer.Write(Threshold);
        writer.Write(Confidence);
    }
}
