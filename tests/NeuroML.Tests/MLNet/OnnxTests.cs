using Microsoft.ML.OnnxRuntime;
using Microsoft.ML.OnnxRuntime.Tensors;

namespace NeuroML.Tests;

/// <summary>Runs the graphs that <c>ConvertToOnnx</c> writes in ONNX Runtime.</summary>
public sealed class OnnxTests
{
    private const int Width = 12;
    private const double Tolerance = 1e-5;

    private static readonly string[] Kinds =
    [
        "linear",
        "fusion",
        "extra-trees",
        "random-forest",
        "decision-tree",
        "light-gbm",
        "fast-tree",
        "voting",
    ];

    private readonly MLContext _ml = new(seed: 1);

    // No classes means a regression.
    public static MatrixTheoryData<string, int> Models => new(Kinds, [0, 2, 3]);

    [Theory]
    [MemberData(nameof(Models))]
    public void ONNX_Runtime_gives_the_trainers_scores(string kind, int classes)
    {
        IDataView training = Table(Rows(120, classes, seed: 1));
        Row[] rows = Rows(60, classes, seed: 2);
        rows[0].Features[0] = float.NaN;
        rows[1].Features[1] = float.PositiveInfinity;
        rows[2].Features[4] = float.NegativeInfinity;
        rows[3].Features[2] += 40;
        Array.Fill(rows[4].Features, float.NaN);
        IDataView test = Table(rows, "Features");
        using MemoryStream zip = new();
        _ml.Model.Save(_ml.Transforms.Eeg().Stage(Trainer(kind, classes)).Fit(training), training.Schema, zip);
        ITransformer model = _ml.Model.Load(zip, out _);
        IDataView scored = model.Transform(test);
        float[] expected =
            classes == 0 ? [.. scored.GetColumn<float>("Score")] : [.. scored.GetColumn<float[]>("Score").SelectMany(row => row)];

        foreach (int operatorSet in new[] { 9, 12 })
        {
            using MemoryStream graph = new();
            _ml.Model.ConvertToOnnx(model, test, operatorSet, graph);
            NamedOnnxValue[] inputs = [Tensor("Features", rows, row => row.Features)];

            Signals.AssertNear(expected, Run<float>(graph, "Score", inputs), Tolerance);
            if (classes > 0)
            {
                Assert.Equal(scored.GetColumn<uint>("PredictedLabel"), Run<uint>(graph, "PredictedLabel", inputs));
            }
        }
    }

    [Theory]
    [InlineData("Text", false)]
    [InlineData("Label", false)]
    [InlineData("Flag", false)]
    [InlineData("Text", true)]
    public void A_trainer_exports_between_stock_transforms_and_gives_the_label_as_a_key(string label, bool asKey)
    {
        Row[] rows = Rows(40, classes: 3, seed: 1);
        IDataView data = Table(rows, "Features", label);
        EstimatorChain<ITransformer> chain = new EstimatorChain<ITransformer>().Append<ITransformer>(
            _ml.Transforms.NormalizeMinMax("Features")
        );
        if (asKey)
        {
            chain = chain.Append<ITransformer>(_ml.Transforms.Conversion.MapValueToKey(label));
        }

        var model = chain
            .Append(_ml.MulticlassClassification.Trainers.Logistic(new() { LabelColumnName = label, Penalties = [1] }))
            .Append(_ml.Transforms.CopyColumns("Probabilities", "Score"))
            .Fit(data);
        using MemoryStream graph = new();
        _ml.Model.ConvertToOnnx(model, data, graph);
        NamedOnnxValue labels = label switch
        {
            "Text" => Tensor(label, rows, row => new[] { row.Text }),
            "Flag" => Tensor(label, rows, row => new[] { row.Flag }),
            _ => Tensor(label, rows, row => new[] { row.Label }),
        };
        NamedOnnxValue[] inputs = [Tensor("Features", rows, row => row.Features), labels];

        IDataView scored = model.Transform(data);
        Signals.AssertNear(
            scored.GetColumn<float[]>("Score").SelectMany(row => row),
            Run<float>(graph, "Probabilities", inputs),
            Tolerance
        );
        Assert.Equal(scored.GetColumn<uint>("LabelKey"), Run<uint>(graph, "LabelKey", inputs));
    }

    [Fact]
    public void A_trainer_of_all_of_fusions_views_exports_as_the_manual_shows()
    {
        EstimatorChain<ITransformer> stages = Pipeline.Load("fusion").CreateFeatureEstimator(_ml).Append(_ml.Transforms.Eeg().Pool());
        IDataView people = _ml.Data.LoadFromEnumerable(Input.People(12));
        IDataView table = _ml.Data.Cache(stages.Fit(people).Transform(people));
        ITransformer trainer = _ml.MulticlassClassification.Trainers.Fusion().Fit(_ml.Data.TakeRows(table, 8));
        IDataView features = _ml.Data.Cache(_ml.Transforms.SelectColumns("Features").Fit(table).Transform(table));
        using MemoryStream graph = new();

        _ml.Model.ConvertToOnnx(trainer, features, graph);

        Row[] rows = [.. table.GetColumn<float[]>("Features").Select(values => new Row { Features = values })];
        Assert.InRange(rows[0].Features.Length, 500, int.MaxValue);
        Signals.AssertNear(
            trainer.Transform(table).GetColumn<float[]>("Score").SelectMany(row => row),
            Run<float>(graph, "Score", [Tensor("Features", rows, row => row.Features)]),
            Tolerance
        );
    }

    [Fact]
    public void A_vote_names_the_member_that_cannot_be_exported()
    {
        IDataView data = Table(Rows(40, classes: 0, seed: 1));
        ITransformer vote = _ml
            .Regression.Trainers.Voting(_ml.Regression.Trainers.Ridge(), _ml.Regression.Trainers.FastTree(numberOfTrees: 2))
            .Fit(data);

        Assert.StartsWith(
            "FastTreeRegressionModelParameters, within a vote, cannot be exported to ONNX",
            Assert.Throws<InvalidInputException>(() => _ml.Model.ConvertToOnnx(vote, data, Stream.Null)).Message
        );
    }

    private static Stage Trainer(string kind, int classes)
    {
        Stage stage = kind switch
        {
            "linear" => new LogisticOptions { Penalties = [1] },
            "fusion" => new FusionOptions { Views = [new("even", ["even*"]), new("odd", ["odd*"]), new("constant", ["constant"])] },
            "extra-trees" => new ExtraTreesOptions(),
            "random-forest" => new RandomForestOptions { Trees = 50 },
            "decision-tree" => new DecisionTreeOptions(),
            "light-gbm" => new BoostedTreesOptions { Rounds = 50 },
            "fast-tree" => new BoostedTreesOptions { Rounds = 20, Engine = BoostingEngine.FastTree },
            _ => new VotingStage
            {
                Members = [new FusionOptions(), new ExtraTreesOptions { Trees = 20 }, new LogisticOptions()],
                Weights = [1, 2, 0.5],
            },
        };
        return classes == 0 ? TaskConversion.Convert(stage, PredictionTask.Regression)! : stage;
    }

    // The last feature is constant, and the one before it lies far from 0.
    private static Row[] Rows(int count, int classes, int seed) =>
        [
            .. Signals
                .Noise(count * Width, seed)
                .Chunk(Width)
                .Select(
                    (noise, index) =>
                    {
                        float label = classes == 0 ? 10 + (8 * noise[0]) + (5 * noise[5]) : 9 + ((index + 1) % classes);
                        float[] features = [noise[0], noise[1] + (0.3f * label), .. noise[2..^2], 1000 + noise[^2], 7];
                        return new Row
                        {
                            Features = features,
                            Label = label,
                            Text = $"class {label:0}",
                            Flag = label > 9,
                        };
                    }
                ),
        ];

    private static NamedOnnxValue Tensor<T>(string name, Row[] rows, Func<Row, T[]> values) =>
        NamedOnnxValue.CreateFromTensor(name, new DenseTensor<T>(rows.SelectMany(values).ToArray(), [rows.Length, values(rows[0]).Length]));

    private static T[] Run<T>(MemoryStream graph, string column, NamedOnnxValue[] inputs)
    {
        using InferenceSession session = new(graph.ToArray());
        using IDisposableReadOnlyCollection<DisposableNamedOnnxValue> outputs = session.Run(inputs, [$"{column}.output"]);
        return [.. outputs[0].AsEnumerable<T>()];
    }

    // The slots' names divide the features into several of fusion's views, one of which is constant.
    private IDataView Table(Row[] rows, params string[] columns)
    {
        string[] names = [.. Enumerable.Range(0, Width - 1).Select(slot => slot % 2 == 0 ? $"even{slot}" : $"odd{slot}"), "constant"];
        SchemaDefinition schema = SchemaDefinition.Create(typeof(Row));
        VBuffer<ReadOnlyMemory<char>> slots = new(Width, [.. names.Select(name => name.AsMemory())]);
        schema["Features"].AddAnnotation("SlotNames", slots, new VectorDataViewType(TextDataViewType.Instance, Width));
        schema.RemoveAll(column => columns.Length > 0 && !columns.Contains(column.ColumnName));
        return _ml.Data.LoadFromEnumerable(rows, schema);
    }

    public sealed class Row
    {
        [VectorType(Width)]
        public float[] Features { get; set; } = [];

        public float Label { get; set; }

        public string Text { get; set; } = "";

        public bool Flag { get; set; }
    }
}
