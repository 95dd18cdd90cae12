using System.IO.Compression;
using System.IO.Hashing;
using System.Text;
using System.Text.Json.Nodes;

namespace NeuroML;

/// <summary>A fitted pipeline with its model card. Its file is a standard ML.NET .zip, which plain <c>Model.Load</c> opens too.</summary>
public sealed class EegModel
{
    internal const string CardEntry = "model-card.json";

    private const int FormatVersion = 1;
    private const long MaxUnpackedBytes = 16L << 30;

    private readonly MLContext _ml;
    private readonly JsonObject _card;
    private readonly Stage? _first;

    /// <summary>
    /// Wraps a fitted pipeline that takes <see cref="EegInput"/> or <see cref="FeatureInput"/>, and gives <see cref="EegPrediction"/>.
    /// </summary>
    /// <param name="ml">The context that it runs in.</param>
    /// <param name="transformer">The fitted stages, from <c>Conform</c> or <c>Columns</c> to <c>PerEpoch</c> or <c>Answer</c>.</param>
    /// <param name="card">Entries for the model card, beside the classes, channels and rate.</param>
    public EegModel(MLContext ml, ITransformer transformer, JsonObject? card = null)
    {
        _ml = ml;
        Transformer = transformer;
        _first = StageTransformer.Within(transformer).FirstOrDefault(part => part.Stage is not EnsembleStage)?.Stage;
        DataViewSchema? output = _first is ConformStage or ColumnsStage ? transformer.GetOutputSchema(InputSchema) : null;
        if (output is null || !ModelOutput.IsWhole(output))
        {
            throw new InvalidInputException(
                "This is not a whole NeuroML model. One begins with Conform() or Columns(), and ends with PerEpoch() or Answer()."
            );
        }

        Target target = ScoreColumns.TargetOf(output);
        Task = target.Task;
        Classes = (target as ClassLabels)?.Names ?? [];
        Interval = IntervalStage.Of(output);
        _card = new JsonObject
        {
            ["format_version"] = FormatVersion,
            ["neuroml_version"] = Product.Version,
            ["intended_use"] = Product.Disclaimer,
            ["classes"] = JsonText.Array(Classes),
            ["channels"] = JsonText.Array((_first as ConformStage)?.Channels ?? []),
            ["sample_rate"] = (_first as ConformStage)?.SampleRate,
            ["input_features"] = JsonText.Array((_first as ColumnsStage)?.Keep ?? []),
            ["metadata"] = JsonText.Array(Metadata),
        };
        foreach ((string key, JsonNode? value) in card ?? [])
        {
            _card[key] = value?.DeepClone();
        }

        _card["task"] = OptionType.Serialize(Task);
        if (Interval is not null)
        {
            _card["interval"] = new JsonObject { ["coverage"] = Interval.Coverage, ["half_width"] = Interval.HalfWidth };
        }
    }

    /// <summary>The ML.NET model.</summary>
    public ITransformer Transformer { get; }

    /// <summary>Whether the model predicts classes or a number.</summary>
    public PredictionTask Task { get; }

    /// <summary>The interval around a regression's predictions, or null if it has none.</summary>
    public PredictionInterval? Interval { get; }

    /// <summary>The classes, in the order of the scores. A regression has none.</summary>
    public IReadOnlyList<string> Classes { get; }

    /// <summary>The metadata that it reads, such as <c>age</c>.</summary>
    public IReadOnlyList<string> Metadata =>
        [.. StageTransformer.Within(Transformer).SelectMany(part => (part.Stage as LearnedStage)?.Metadata ?? []).Distinct()];

    /// <summary>A copy of the model card. data-schemas/model-card.schema.json describes it.</summary>
    public JsonObject Card => (JsonObject)_card.DeepClone();

    /// <summary>Whether its card says that it was trained on simulated recordings.</summary>
    public bool IsSimulated => _card["simulated"]?.GetValueKind() == System.Text.Json.JsonValueKind.True;

    private DataViewSchema InputSchema =>
        (_first is ColumnsStage ? _ml.Data.LoadFromEnumerable<FeatureInput>([]) : _ml.Data.LoadFromEnumerable<EegInput>([])).Schema;

    /// <summary>Loads a model, after checking every part of the file against its checksum.</summary>
    /// <exception cref="InvalidInputException">The file is missing, damaged, not a model, or from a later release.</exception>
    public static EegModel Load(MLContext ml, string path) =>
        InputFile.Read(
            path,
            () =>
            {
                using FileStream stream = InputFile.Open(path);
                return Read(ml, stream);
            }
        );

    /// <summary>Returns a copy of this regression that gives limits around each prediction, in place of any that it gave.</summary>
    /// <param name="interval">It should come from <see cref="PredictionInterval.FromErrors"/>, with held-out subjects' errors.</param>
    /// <exception cref="InvalidInputException">The model is a classifier.</exception>
    public EegModel WithInterval(PredictionInterval interval)
    {
        if (Task != PredictionTask.Regression)
        {
            throw new InvalidInputException("A prediction interval is for a regression, and this model predicts classes.");
        }

        return new EegModel(_ml, IntervalStage.Attach(Transformer, interval), _card);
    }

    /// <summary>Writes the .zip. It appears whole or not at all.</summary>
    public void Save(string path) => StagedFiles.WriteOne(path, Write);

    /// <summary>Scores every entry of a cohort, in order. What was odd about a file is added to its warnings.</summary>
    public IReadOnlyList<EegPrediction> Predict(
        Cohort cohort,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    ) =>
        Workspace
            .Of(_ml)
            .Run(
                () =>
                {
                    RequireSuits(cohort);
                    IDataView scored = Transformer.Transform(CohortView.Of(cohort));
                    ProgressCounter counter = new(progress, cohort.Entries.Count);
                    EegPrediction[] predictions = scored.Collect<EegPrediction>(
                        PredictionColumns(scored.Schema),
                        row =>
                        {
                            Func<EegPrediction> read = PredictionReader(row);
                            return () =>
                            {
                                EegPrediction prediction = read();
                                counter.Add();
                                return prediction;
                            };
                        }
                    );
                    foreach ((EegPrediction prediction, CohortEntry entry) in predictions.Zip(cohort.Entries))
                    {
                        prediction.Warnings = [.. entry.FileWarnings, .. prediction.Warnings];
                    }

                    return predictions;
                },
                cancellation
            );

    /// <summary>Loads a model from the content of its file, and reports any damage by an <see cref="InvalidDataException"/>.</summary>
    internal static EegModel Read(MLContext ml, Stream stream)
    {
        try
        {
            JsonObject? card = Verify(stream);
            stream.Position = 0;
            return new EegModel(ml, ml.Model.Load(stream, out _), card);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // ML.NET wraps whatever a loader throws, and reports damage by many kinds of exception.
            Exception cause = error;
            while (cause is not InvalidInputException && cause.InnerException is { } inner)
            {
                cause = inner;
            }

            throw new InvalidDataException(
                cause is InvalidInputException
                    ? cause.Message
                    : $"this model file is damaged, or is not a model ({cause.Message.TrimEnd('.')}). Copy it again, or train it again.",
                error
            );
        }
    }

    /// <summary>Returns the columns of the model's output that <see cref="PredictionReader"/> reads.</summary>
    internal static string[] PredictionColumns(DataViewSchema output) =>
        ScoreColumns.TaskOf(output) == PredictionTask.Regression
            ? [ColumnNames.Score, ColumnNames.ScoreLow, ColumnNames.ScoreHigh, .. RowNotes.Inputs(output)]
            : [ColumnNames.Score, ColumnNames.Answer, .. RowNotes.Inputs(output)];

    /// <summary>Returns a function that reads the prediction at the current position of a row of the model's output.</summary>
    internal Func<EegPrediction> PredictionReader(DataViewRow row)
    {
        Func<EegPrediction> readAnswer = Task == PredictionTask.Regression ? ValueReader(row) : ClassReader(row);
        Func<RowNotes> notes = RowNotes.Reader(row);
        return () =>
        {
            EegPrediction prediction = readAnswer();
            prediction.Status = notes().Status;
            prediction.Warnings = [.. notes().Warnings];
            prediction.Notices = [.. notes().Notices];
            prediction.QualityEntries = [.. notes().Quality];
            return prediction;
        };
    }

    internal void RequireSuits(Cohort cohort)
    {
        bool takesFeatures = _first is ColumnsStage;
        bool hasFeatures = cohort.FeatureNames.Count > 0;
        if (takesFeatures && !hasFeatures)
        {
            throw new InvalidInputException(
                $"{cohort.Origin}: the model was trained on ready-made features, and cannot score recordings. "
                    + "Give it a table with a `subject` column and those features."
            );
        }

        if (hasFeatures && !takesFeatures)
        {
            throw new InvalidInputException(
                $"{cohort.Origin}: this is a table of features, and the model scores recordings. Name them in a `file` column."
            );
        }
    }

    internal void Write(Stream stream)
    {
        using MemoryStream zip = new();
        _ml.Model.Save(Transformer, InputSchema, zip);
        using (ZipArchive archive = new(zip, ZipArchiveMode.Update, leaveOpen: true))
        {
            using Stream entry = archive.CreateEntry(CardEntry).Open();
            entry.Write(Encoding.UTF8.GetBytes(JsonText.Of(_card)));
        }

        zip.WriteTo(stream);
    }

    private static Func<EegPrediction> ValueReader(DataViewRow row)
    {
        Func<float> value = row.Reader<float>(ColumnNames.Score);
        Func<float> low = row.Reader<float>(ColumnNames.ScoreLow);
        Func<float> high = row.Reader<float>(ColumnNames.ScoreHigh);
        return () =>
            new EegPrediction
            {
                Task = PredictionTask.Regression,
                Value = NumberOrNull(value()),
                Low = NumberOrNull(low()),
                High = NumberOrNull(high()),
            };
    }

    private Func<EegPrediction> ClassReader(DataViewRow row)
    {
        Func<float[]> score = row.ArrayReader<float>(ColumnNames.Score);
        Func<string> answer = row.TextReader(ColumnNames.Answer);
        return () =>
            new EegPrediction
            {
                Label = answer(),
                Score = score(),
                Classes = [.. Classes],
            };
    }

    private static double? NumberOrNull(float value) => float.IsNaN(value) ? null : value;

    // This checks every entry against its checksum, and returns the card if there is one.
    private static JsonObject? Verify(Stream stream)
    {
        using ZipArchive archive = new(stream, ZipArchiveMode.Read, leaveOpen: true);
        if (archive.Entries.Sum(entry => (double)entry.Length) > MaxUnpackedBytes)
        {
            throw new InvalidDataException("it unpacks to more than 16 GB");
        }

        foreach (ZipArchiveEntry entry in archive.Entries)
        {
            using Stream content = entry.Open();
            Crc32 checksum = new();
            checksum.Append(content);
            if (checksum.GetCurrentHashAsUInt32() != entry.Crc32)
            {
                throw new InvalidDataException($"{entry.Name} does not match its checksum");
            }
        }

        using Stream? text = archive.GetEntry(CardEntry)?.Open();
        JsonObject? card = text is null ? null : JsonNode.Parse(text)?.AsObject();
        if ((int?)card?["format_version"] > FormatVersion)
        {
            throw new InvalidInputException("this model comes from a later release. Update NeuroML.");
        }

        return card;
    }
}
