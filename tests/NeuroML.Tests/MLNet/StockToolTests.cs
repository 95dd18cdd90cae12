using Microsoft.Data.Analysis;

namespace NeuroML.Tests;

/// <summary>Whole models beside ML.NET's own trainers and tools.</summary>
public sealed class StockToolTests
{
    private readonly MLContext _ml = new(seed: 1);

    public static MatrixTheoryData<string, bool> BinaryUses =>
        new(["per-epoch", "voting", "consensus", "smote", "calibrate", "answer"], [false, true]);

    private EegCatalog Eeg => _ml.Transforms.Eeg();

    private EstimatorChain<ITransformer> Features => Eeg.Conform().Append(Eeg.Epoch(seconds: 2)).Append(Eeg.Hjorth());

    [Theory]
    [MemberData(nameof(BinaryUses))]
    public void A_binary_trainer_fits_answers_saves_and_loads(string use, bool hasProbability)
    {
        IDataView data = _ml.Data.LoadFromEnumerable(Input.People(12));
        var trainers = _ml.MulticlassClassification.Trainers;
        string label = use == "answer" ? "Flag" : "Label";
        IEstimator<ITransformer> binary = hasProbability
            ? _ml.BinaryClassification.Trainers.FastTree(label, numberOfTrees: 10, minimumExampleCountPerLeaf: 2)
            : _ml.BinaryClassification.Trainers.FastForest(label, numberOfTrees: 10, minimumExampleCountPerLeaf: 2);
        Dictionary<string, bool> flags = new() { ["a"] = false, ["b"] = true };
        IEstimator<ITransformer> ending = use switch
        {
            "per-epoch" => Eeg.PerEpoch(binary),
            "voting" => Eeg.PerEpoch(trainers.Voting(trainers.DecisionTree(), binary)),
            "consensus" => Eeg.PerEpoch(trainers.Consensus([trainers.DecisionTree(), binary])),
            "smote" => Eeg.PerEpoch(trainers.Smote(binary)),
            "calibrate" => Eeg.Calibrate(Eeg.PerEpoch(binary)),
            _ => Eeg.Pool().Append(_ml.Transforms.Conversion.MapValue("Flag", flags, "Label")).Append(binary).Append(Eeg.Answer()),
        };
        ITransformer model = Features.Append(ending).Fit(data);
        using MemoryStream zip = new();
        _ml.Model.Save(model, data.Schema, zip);

        Input[] people = [Input.Person(20), Input.Person(21)];
        Output[] answers = Output.Of(_ml, _ml.Model.Load(zip, out _), people);

        Assert.Equal(use == "answer" ? ["False", "True"] : ["a", "b"], answers.Select(answer => answer.Answer));
        Assert.All(answers, answer => Assert.Equal(1, answer.Score[0] + answer.Score[1], 1e-5));
        Assert.Equal(Output.Dump(Output.Of(_ml, model, people)), Output.Dump(answers));
    }

    [Fact]
    public void Selection_and_calibration_follow_the_column_that_is_learned()
    {
        IDataView usual = _ml.Data.LoadFromEnumerable(Input.People(12));
        Dictionary<string, string> sites = Enumerable
            .Range(0, 12)
            .ToDictionary(index => $"s{index}", index => index < 6 ? "north" : "south");
        IDataView renamed = _ml
            .Transforms.CopyColumns("Diagnosis", "Label")
            .Append(_ml.Transforms.Conversion.MapValue("Label", sites, "Subject"))
            .Fit(usual)
            .Transform(usual);
        IEstimator<ITransformer> Ending(string label) => Eeg.Calibrate(Eeg.PerEpoch(_ml.MulticlassClassification.Trainers.Fusion(), label));

        var expected = Features.Append(Eeg.SelectFeatures(2)).Append(Ending("Label")).Fit(usual);
        var model = Features.Append(Eeg.SelectFeaturesBy("Diagnosis", 2)).Append(Ending("Diagnosis")).Fit(renamed);

        Assert.Equal(expected.Transform(usual).GetColumn<float[]>("Score"), model.Transform(renamed).GetColumn<float[]>("Score"));
        Assert.Contains(
            "SelectFeaturesBy(\"Diagnosis\")",
            Assert
                .Throws<InvalidInputException>(() => Features.Append(Eeg.SelectFeatures(2)).Append(Ending("Diagnosis")).Fit(renamed))
                .Message
        );
    }

    [Fact]
    public void A_data_frame_of_scored_data_has_every_row_and_any_other_view_keeps_the_stock_limit()
    {
        const int StockLimit = 100;
        IDataView data = _ml.Data.LoadFromEnumerable(Enumerable.Range(0, 120).Select(index => Input.Person(index, seconds: 0)));
        IDataView scored = Eeg.Columns().Append(Eeg.PerEpoch(_ml.MulticlassClassification.Trainers.Fusion())).Fit(data).Transform(data);

        DataFrame frame = scored.ToDataFrame();

        Assert.Equal(scored.GetColumn<string>("Answer"), frame["Answer"].Cast<string>());
        Assert.Equal(scored.GetColumn<string>("Answer"), frame["PredictedLabel"].Cast<string>());
        Assert.Equal(scored.GetColumn<string>("Label"), frame["LabelKey"].Cast<string>());
        Assert.Equal(
            scored.GetColumn<float[]>("Score"),
            frame["Score"].Cast<VBuffer<float>>().Select(scores => scores.DenseValues().ToArray())
        );
        Assert.Equal(-1, frame.Columns.IndexOf("Samples"));
        Assert.Equal(5, scored.ToDataFrame(5).Rows.Count);
        Assert.Equal(StockLimit, data.ToDataFrame().Rows.Count);
    }

    [Fact]
    public void Stock_Evaluate_skips_a_recording_without_an_answer_and_an_unknown_class()
    {
        var model = Features
            .Append(Eeg.PerEpoch(_ml.MulticlassClassification.Trainers.Fusion()))
            .Fit(_ml.Data.LoadFromEnumerable(Input.People(8)));
        Input[] people = [Input.Person(20), Input.Person(21), Input.Person(22, seconds: 0.1), Input.Person(23) with { Label = "c" }];

        MulticlassClassificationMetrics metrics = _ml.MulticlassClassification.Evaluate(
            model.Transform(_ml.Data.LoadFromEnumerable(people)),
            "LabelKey"
        );

        Assert.Equal(2, metrics.ConfusionMatrix.Counts.Sum(row => row.Sum()));
        Assert.Equal(1, metrics.MicroAccuracy);
    }
}
