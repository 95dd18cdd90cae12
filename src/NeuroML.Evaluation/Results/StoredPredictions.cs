namespace NeuroML.Evaluation;

/// <summary>A result's predictions.csv, read back.</summary>
/// <param name="Folder">As the user named it.</param>
/// <param name="Classes">In the order of the probabilities.</param>
/// <param name="Rows">Each recording's answers in the order of the repeats, under a key of its subject, file and span.</param>
internal sealed record StoredPredictions(string Folder, string[] Classes, Dictionary<string, HeldOutPrediction[]> Rows)
{
    private static readonly string[] Leading = ["repeat", "fold", "subject", "file", "label", "predicted"];

    public static StoredPredictions Read(string folder)
    {
        string path = File.Exists(folder) ? folder : Path.Combine(folder, ResultFiles.Predictions);
        Table table = File.Exists(path)
            ? Table.Read(path, Leading[..2])
            : throw new InvalidInputException(
                $"{folder}: there is no {ResultFiles.Predictions} here. Name a folder that `train` or `evaluate` wrote."
            );
        (int Index, string Name)[] classes =
        [
            .. table.Columns.Index().Where(column => column.Item.StartsWith("p_", StringComparison.Ordinal)),
        ];
        if (Leading.Any(name => table.IndexOf(name) is null) || classes.Length < 2 || table.Rows.Count == 0)
        {
            throw new InvalidInputException(
                $"{path}: this is not a table of predictions. One has rows under {Listed(Leading)}, and p_<class> for each class."
            );
        }

        Dictionary<string, HeldOutPrediction[]> rows = table
            .Rows.GroupBy(row =>
                Say($"{Text(row, "subject")}\0{Text(row, "file")}\0{row.Number(table.Find("start"))}\0{row.Number(table.Find("stop"))}")
            )
            .ToDictionary(own => own.Key, own => own.Select(Parse).OrderBy(row => row.Repeat).ToArray());
        int[] repeats = [.. rows.Values.SelectMany(own => own).Select(row => row.Repeat).Distinct().Order()];
        return rows.Values.All(own => own.Select(row => row.Repeat).SequenceEqual(repeats))
            ? new StoredPredictions(folder, [.. classes.Select(column => column.Name[2..])], rows)
            : throw new InvalidInputException(
                $"{path}: some recordings do not stand once in each repeat, so the file was cut or edited. Train again."
            );

        string Text(TableRow row, string column) => row.Cells.ElementAtOrDefault(table.IndexOf(column)!.Value) ?? "";

        HeldOutPrediction Parse(TableRow row)
        {
            float[] scores = [.. classes.Select(column => (float?)row.Number(column.Index, column.Name)).OfType<float>()];
            return
                (row.Number("repeat"), row.Number("fold")) is ({ } repeat, { } fold)
                && (scores.Length == 0 || scores.Length == classes.Length)
                ? new(
                    (int)repeat,
                    (int)fold,
                    0,
                    Text(row, "subject"),
                    Text(row, "label"),
                    Text(row, "predicted") is { Length: > 0 } answer ? answer : null,
                    scores
                )
                : throw new InvalidInputException($"{row.Place}: a number is missing, so the file was cut or edited. Train again.");
        }
    }
}
