using System.Text;
using Microsoft.Data.Analysis;

namespace NeuroML.Tests;

// What the stock tools of ML.NET need of every stage, and of every trainer.
public sealed partial class ConformanceTests
{
    private const string OtherLabel = "Outcome";

    public static TheoryData<string> Trainers => [.. StageNames.Where(name => IsTrainer(Create(name)))];

    // The adapter of a binary trainer is only ever made inside another stage. By itself such a trainer has ML.NET's binary tools.
    public static TheoryData<string> TrainersWithoutAdapter =>
        [.. StageNames.Where(name => IsTrainer(Create(name)) && name != nameof(BinaryStage))];

    [Theory]
    [MemberData(nameof(Stages))]
    public void A_stage_of_a_whole_model_refuses_ONNX_and_fills_a_data_frame(string stage)
    {
        IDataView data = _ml.Data.LoadFromEnumerable(People);
        TransformerChain<ITransformer> model = Fit(stage);

        string refusal = Assert.Throws<InvalidInputException>(() => _ml.Model.ConvertToOnnx(model, data, Stream.Null)).Message;
        string[] named =
        [
            .. StageTransformer.Steps(model).OfType<StageTransformer>().Select(step => $"`{step.Stage.Id}` cannot be exported"),
        ];
        Assert.Contains(named, refusal.Contains);

        DataFrame frame = model.Transform(data).ToDataFrame();
        Assert.Equal(People.Select(person => person.Subject), frame["Subject"].Cast<string>());
    }

    [Theory]
    [MemberData(nameof(Trainers))]
    public void A_trainer_exports_a_model_to_ONNX_or_names_itself(string name)
    {
        IDataView table = Pooled(name);
        ITransformer model = Estimator(Create(name)).Fit(table);
        using MemoryStream graph = new();

        Exception? refusal = Record.Exception(() => _ml.Model.ConvertToOnnx(model, _ml.Data.Cache(table), graph));

        Stage stage = Create(name);
        if (
            stage
            is RidgeOptions
                or LogisticOptions
                or FusionOptions
                or ForestOptions
                or DecisionTreeOptions
                or BoostedTreesOptions
                or VotingStage
                or SmoteStage
        )
        {
            Assert.Null(refusal);
            Assert.Matches("MatMul|TreeEnsembleRegressor", Encoding.Latin1.GetString(graph.ToArray()));
            return;
        }

        Assert.Contains($"`{stage.Id}` cannot be exported to ONNX", Assert.IsType<InvalidInputException>(refusal).Message);
    }

    [Theory]
    [MemberData(nameof(Trainers))]
    public void Stock_Evaluate_is_right_for_any_type_of_label(string name)
    {
        // The rows begin with the class that is sorted last, and the numbers are not indices.
        IDataView table = Pooled(name, [.. Enumerable.Reverse(People)]);
        IDataView numbered = _ml
            .Transforms.Conversion.MapValue("Label", new Dictionary<string, float> { ["a"] = 10, ["b"] = 2 })
            .Fit(table)
            .Transform(table);
        foreach (IDataView data in new[] { table, numbered })
        {
            IDataView scored = Estimator(Create(name)).Fit(data).Transform(data);
            if (IsRegression(scored))
            {
                double error = scored
                    .GetColumn<float>("Score")
                    .Zip(scored.GetColumn<float>("Severity"))
                    .Average(row => Math.Abs(row.First - row.Second));
                Assert.Equal(error, _ml.Regression.Evaluate(scored, "LabelValue").MeanAbsoluteError, 1e-5);
                return;
            }

            DataFrame frame = scored.ToDataFrame();
            List<string> classes = [.. Output.SlotsOf(scored.Schema["Score"])];
            int[] truths = [.. frame["Label"].Cast<object>().Select(label => classes.IndexOf(ScalarText.Serialize(label)))];
            double logLoss = scored
                .GetColumn<float[]>("Score")
                .Zip(truths)
                .Average(row => -Math.Log(Math.Max(1e-15, row.First[row.Second])));
            Assert.Equal(logLoss, _ml.MulticlassClassification.Evaluate(scored, "LabelKey").LogLoss, 1e-5);
        }
    }

    [Theory]
    [MemberData(nameof(TrainersWithoutAdapter))]
    public void Stock_permutation_importance_covers_every_feature(string name)
    {
        // A network of raw samples has a feature for each of them, so it gets two channels and is scored on two rows.
        IDataView table = Pooled(name, channels: ["C3", "C4"]);
        table = _ml.Transforms.Conversion.MapValueToKey("Label").Fit(table).Transform(table);
        ITransformer model = Estimator(Create(name)).Fit(table);
        IDataView rows = _ml.Data.Cache(_ml.Data.TakeRows(table, 2));

        IEnumerable<string> features = IsRegression(model.Transform(table))
            ? _ml.Regression.PermutationFeatureImportance(model, rows, "Severity").Keys
            : _ml.MulticlassClassification.PermutationFeatureImportance(model, rows).Keys;

        Assert.Equal(Output.SlotsOf(table.Schema["Features"]).Order(), features.Order());
    }

    [Theory]
    [MemberData(nameof(Trainers))]
    public void The_label_column_may_have_any_name(string name)
    {
        IDataView table = Pooled(name);
        IDataView usual = Estimator(Create(name)).Fit(table).Transform(table);
        string label = IsRegression(usual) ? "Severity" : "Label";
        IDataView renamed = _ml
            .Transforms.CopyColumns(OtherLabel, label)
            .Append(_ml.Transforms.CopyColumns(label, "Subject"))
            .Fit(table)
            .Transform(table);

        IDataView scored = Estimator(Relabelled(Create(name))).Fit(renamed).Transform(renamed);

        Assert.Equal(ScoresOf(usual), ScoresOf(scored));
        string truth = IsRegression(usual) ? "LabelValue" : "LabelKey";
        Assert.Equal(usual.ToDataFrame()[truth].Cast<object>(), scored.ToDataFrame()[truth].Cast<object>());
    }

    [Theory]
    [MemberData(nameof(Trainers))]
    public void A_cancelled_context_fits_no_more_and_its_model_still_answers(string name)
    {
        IDataView table = Pooled(name);
        MLContext trial = new(seed: 1);
        IEstimator<ITransformer> estimator = trial.Transforms.Eeg().Stage(Create(name));
        ITransformer model = estimator.Fit(table);
        float[] before = ScoresOf(model.Transform(table));

        TrialContext.Cancel(trial);

        Assert.ThrowsAny<OperationCanceledException>(() => estimator.Fit(table));
        Assert.Equal(before, ScoresOf(model.Transform(table)));
    }

    private static bool IsTrainer(Stage stage) =>
        stage is TrainerOptions or VotingStage or ConsensusOptions or SmoteStage or ThresholdStage or BinaryStage;

    private static bool IsRegression(IDataView scored) => scored.Schema["Score"].Type is NumberDataViewType;

    private static float[] ScoresOf(IDataView scored) =>
        IsRegression(scored) ? [.. scored.GetColumn<float>("Score")] : [.. scored.GetColumn<float[]>("Score").SelectMany(row => row)];

    private static Stage Relabelled(Stage stage) =>
        stage switch
        {
            TrainerOptions trainer => trainer with { LabelColumnName = OtherLabel },
            VotingStage vote => vote with { Members = [.. vote.Members.Select(Relabelled)] },
            ConsensusOptions consensus => consensus with { Members = [.. consensus.Members.Select(Relabelled)] },
            WrapperStage wrapper => wrapper with { Inner = Relabelled(wrapper.Inner) },
            ThresholdStage thresholds => thresholds with { Inner = Relabelled(thresholds.Inner) },
            _ => new BinaryStage
            {
                LabelColumn = OtherLabel,
                Inner = new ForeignStage(
                    new MLContext(1).BinaryClassification.Trainers.LinearSvm(new() { Shuffle = false, LabelColumnName = OtherLabel })
                ),
            },
        };

    private IEstimator<ITransformer> Estimator(Stage stage) => _ml.Transforms.Eeg().Stage(stage);

    private IDataView Pooled(string trainer, Input[]? people = null, string[]? channels = null)
    {
        IDataView data = _ml.Data.LoadFromEnumerable(people ?? People);
        Stage[] stages =
        [
            new ConformStage(),
            new SelectChannelsStage { Keep = channels ?? Input.Montage },
            new CutEpochsStage(),
            FeaturesFor(Create(trainer)),
            new PoolStage(),
        ];
        return stages.Aggregate(data, (rows, stage) => Estimator(stage).Fit(rows).Transform(rows));
    }
}
