using CsCheck;

namespace NeuroML.Tests;

public sealed class ModelTests : Scratch
{
    private readonly MLContext _ml = new(seed: 1);

    [Fact]
    public void Stock_estimators_work_inside_per_epoch_and_after_pool_and_are_saved()
    {
        EegCatalog eeg = _ml.Transforms.Eeg();
        var trainers = _ml.MulticlassClassification.Trainers;
        IEstimator<ITransformer> features = eeg.Conform()
            .Append(eeg.Epoch(1))
            .Append(eeg.Hjorth())
            .Append(_ml.Transforms.Conversion.MapValueToKey("Label"));
        IEstimator<ITransformer> scaled = _ml
            .Transforms.NormalizeMeanVariance("Features")
            .Append(trainers.SdcaMaximumEntropy(maximumNumberOfIterations: 50));
        IEstimator<ITransformer>[] pipelines =
        [
            features.Append(eeg.PerEpoch(trainers.Voting(trainers.ExtraTrees(), trainers.LightGbm(), scaled))),
            features.Append(eeg.Pool()).Append(scaled).Append(eeg.Answer()),
        ];
        Assert.All(pipelines, pipeline =>
        {
            EegModel model = new(_ml, pipeline.Fit(_ml.Data.LoadFromEnumerable(Input.People(10))));
            model.Save(PathOf("model.zip"));
            Output[] loaded = Output.Of(
                _ml,
                EegModel.Load(new MLContext(), PathOf("model.zip")).Transformer,
                Input.Person(20),
                Input.Person(21)
            );
            Assert.Equal(["a", "b"], loaded.Select(row => row.Answer));
            Assert.Equal(Output.Of(_ml, model.Transformer, Input.Person(20))[0].Score, loaded[0].Score);
        });
    }

    [Fact]
    public void A_damaged_model_is_refused_or_answers_as_before()
    {
        ITransformer model = Pipeline
            .Parse("features: hjorth\nmodel: { extra-trees: 3 }")
            .CreateEstimator(_ml)
            .Fit(_ml.Data.LoadFromEnumerable(Input.People(4)));
        new EegModel(_ml, model).Save(PathOf("model.zip"));
        byte[] whole = File.ReadAllBytes(PathOf("model.zip"));
        Input person = Input.Person(7, 2);
        Gen.Select(Gen.Int[0, whole.Length - 1], Gen.Byte, Gen.Int[0, 4 * whole.Length])
            .ForAll(200, damage =>
            {
                byte[] bytes = [.. whole];
                bytes[damage.Item1] = damage.Item2;
                string path = Write("damaged.zip", bytes[..Math.Min(bytes.Length, damage.Item3)]);
                Exception? refusal = Record.Exception(() =>
                    Assert.Equal(
                        Output.Of(_ml, model, person)[0].Score,
                        Output.Of(_ml, EegModel.Load(_ml, path).Transformer, person)[0].Score
                    )
                );
                Assert.StartsWith(path, refusal is null ? path : Assert.IsType<InvalidInputException>(refusal).Message);
            });
    }

    [Fact]
    public void The_disk_cache_gives_the_same_features_and_survives_damage_and_changed_files()
    {
        StrokeSimulator.Write(PathOf("a.edf"), StrokeSimulator.Simulate(0, new() { Seconds = 10 }));
        float[] fresh = Features(null);
        Assert.Equal(fresh, Features(PathOf("cache")));
        string[] entries = Directory.GetFiles(PathOf("cache"), "*.bin", SearchOption.AllDirectories);
        Assert.NotEmpty(entries);
        Assert.Equal(fresh, Features(PathOf("cache")));
        Array.ForEach(entries, entry => File.WriteAllBytes(entry, File.ReadAllBytes(entry)[..^3]));
        Assert.Equal(fresh, Features(PathOf("cache")));
        StrokeSimulator.Write(PathOf("a.edf"), StrokeSimulator.Simulate(1, new() { Seconds = 10 }));
        Assert.Equal(Features(null), Features(PathOf("cache")));

        float[] Features(string? cache)
        {
            MLContext ml = new();
            ml.ConfigureEeg(new EegSettings { CacheFolder = cache });
            return FeatureTable
                .Compute(ml, Cohort.OfFiles([PathOf("a.edf")]), Pipeline.Load("linear"), cancellation: Cancellation)
                .Recordings[0]
                .Values.ToArray();
        }
    }
}
