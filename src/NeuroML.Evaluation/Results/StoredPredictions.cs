namespace NeuroML.Evaluation;

/// <summary>A result's predictions.csv, read back.</summary>
/// <param name="Folder">The folder as the user named it.</param>
/// <param name="Classes">The classes in the order of the probabilities. A regression has none.</param>
/// <param name="Rows">Each recording's answers in the order of the repeats, under a key of its subject, file and span.</param>
internal sealed record StoredPredictions(string Folder, string[] Classes, Dictionary<string, HeldOutPrediction[]> Rows)
{
    /// <summary>The column by which a regression's table is known.</summary>
    public const string TrainingMeanColumn = "training_mean";

    private const string ProbabilityPrefix = "p_";

    private static readonly string[] Leading = ["repeat", "fold", "subject", "file", "label", "predicted"];

    public bool IsRegression => Classes.Length == 0;

    public static StoredPredictions Read(string folder)
    {
        string path = File.Exists(folder) ? folder : Path.Combine(folder, ResultFiles.Predictions);
        if (!File.Exists(path))
        {
            throw new InvalidInputException(
                $"{folder}: there is no {ResultFiles.Predictions} here. Name a folder that `train` or `evaluate` wrote."
            );
        }

        Table table = Table.Read(path, Leading[..2]);
        Reader reader = new(table);
        if (Leading.Any(name => table.IndexOf(name) is null) || !reader.HasAnswers || table.Rows.Count == 0)
        {
            throw new InvalidInputException(
                $"{path}: this is not a table of predictions. One has rows under {Listed(Leading)}, and p_<class> for each class."
            );
        }

        Dictionary<string, HeldOutPrediction[]> rows = table
            .Rows.GroupBy(reader.KeyOf, reader.Parse)
            .ToDictionary(recording => recording.Key, recording => recording.OrderBy(row => row.Repeat).ToArray());
        int[] repeats = [.. rows.Values.SelectMany(answers => answers).Select(row => row.Repeat).Distinct().Order()];
        if (rows.Values.Any(answers => !answers.Select(row => row.Repeat).SequenceEqual(repeats)))
        {
            throw new InvalidInputException(
                $"{path}: some recordings do not stand once in each repeat, so the file was cut or edited. Train again."
            );
        }

        return new StoredPredictions(folder, reader.Classes, rows);
    }

    private sealed class Reader(Table table)
    {
        private readonly (int Index, string Name)[] _probabilities =
        [
            .. table.Columns.Index().Where(column => column.Item.StartsWith(ProbabilityPrefix, StringComparison.Ordinal)),
        ];

        public string[] Classes => [.. _probabilities.Select(column => column.Name[ProbabilityPrefix.Length..])];

        public bool HasAnswers => _probabilities.Length >= 2 || IsRegression;

        private bool IsRegression => _probabilities.Length == 0 && table.IndexOf(TrainingMeanColumn) is not null;

        public string KeyOf(TableRow row) =>
            Say($"{Text(row, "subject")}\0{Text(row, "file")}\0{row.Number(table.Find("start"))}\0{row.Number(table.Find("stop"))}");

        public HeldOutPrediction Parse(TableRow row)
        {
            int repeat = (int)Required(row, "repeat");
            int fold = (int)Required(row, "fold");
            HeldOutPrediction truth = new(
                repeat,
                fold,
                Row: 0,
                Text(row, "subject"),
                Text(row, "label"),
                Predicted: null,
                Probabilities: []
            );
            if (IsRegression)
            {
                return truth with
                {
                    Label = Say($"{(float)Required(row, "label")}"),
                    Value = row.Number("predicted"),
                    TrainingMean = Required(row, TrainingMeanColumn),
                };
            }

            float[] probabilities = [.. _probabilities.Select(column => (float?)row.Number(column.Index, column.Name)).OfType<float>()];
            if (probabilities.Length > 0 && probabilities.Length < _probabilities.Length)
            {
                throw MissingNumber(row);
            }

            string answer = Text(row, "predicted");
            return truth with { Predicted = answer.Length > 0 ? answer : null, Probabilities = probabilities };
        }

        private static double Required(TableRow row, string column) => row.Number(column) ?? throw MissingNumber(row);

        private static InvalidInputException MissingNumber(TableRow row) =>
            new($"{row.Place}: a number is missing, so the file was cut or edited. Train again.");

        private string Text(TableRow row, string column) => row.Cells.ElementAtOrDefault(table.IndexOf(column)!.Value) ?? "";
    }
}
