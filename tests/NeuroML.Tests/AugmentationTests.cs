namespace NeuroML.Tests;

public sealed class AugmentationTests
{
    private readonly MLContext _ml = new(seed: 1);

    [Fact]
    public void Smote_evens_out_the_classes_with_rows_between_real_ones()
    {
        Input[] rows =
        [
            .. Enumerable
                .Range(0, 24)
                .Select(i => new Input
                {
                    Names = ["x", "y"],
                    Values = [i, 2 * i],
                    Subject = $"s{i}",
                    Label = i < 5 ? "few" : "many",
                }),
        ];
        EegCatalog eeg = _ml.Transforms.Eeg();
        TrainingSet seen = Seen(spy => eeg.Columns().Append(eeg.PerEpoch(_ml.MulticlassClassification.Trainers.Smote(spy))), rows);
        TrainingSet made = seen.Where(row => seen.Partners![row] is not null);
        Assert.Equal([19, 19], seen.Labels.CountBy(label => label).Select(count => count.Value));
        Assert.Equal(14, made.Rows.DistinctBy(row => row[0]).Count());
        Assert.All(made.Rows.Index(), row =>
        {
            int[] ends = [.. new[] { made.Subjects[row.Index], made.Partners![row.Index]! }.Select(subject => subject[1] - '0').Order()];
            Assert.InRange(row.Item[0], ends[0], ends[1]);
            Assert.Equal(2 * row.Item[0], row.Item[1], 1e-5);
        });
        Assert.All(seen.Split(4, seed: 3), split =>
        {
            Assert.All(split.Test.Partners!, Assert.Null);
            Assert.Empty(split.Train.Subjects.Concat(split.Train.Partners!).Intersect(split.Test.Subjects));
        });
    }

    [Fact]
    public void Noisy_copies_keep_their_subject_and_have_the_stated_noise()
    {
        EegCatalog eeg = _ml.Transforms.Eeg();
        TrainingSet seen = Seen(
            spy =>
                eeg.Conform()
                    .Append(eeg.Epoch(10))
                    .Append(eeg.Augment(eeg.Statistics([Statistic.Variance]).Append(eeg.PerEpoch(spy)), new() { Copies = 2, Noise = 0.5 })),
            Input.People(4)
        );
        Assert.Equal([.. Enumerable.Repeat<string[]>(["s0", "s1", "s2", "s3"], 3).SelectMany(subjects => subjects)], seen.Subjects);
        Assert.Equal([null, null, null, null, .. seen.Subjects[4..]], seen.Partners!);
        Assert.NotEqual(seen.Rows[4], seen.Rows[8]);
        Assert.All(Enumerable.Range(4, 8), row => Assert.Equal(1.25, seen.Rows[row].Sum() / seen.Rows[row % 4].Sum(), 0.03));
    }

    [Fact]
    public void Frequency_scaling_moves_a_peak_within_its_limit()
    {
        EegCatalog eeg = _ml.Transforms.Eeg();
        IEstimator<ITransformer> peak = eeg.BandPower(
            [BandMeasure.Peak],
            new() { Bands = [new("all", 5, 20)], Spectrum = new(WindowSeconds: 10) }
        );
        float[] peaks =
        [
            .. Seen(
                spy =>
                    eeg.Conform()
                        .Append(
                            eeg.Augment(
                                peak.Append(eeg.PerEpoch(spy)),
                                new()
                                {
                                    Copies = 10,
                                    Noise = 0,
                                    FrequencyScale = 0.1,
                                }
                            )
                        ),
                Input.People(2)
            )
                .Rows.Select(row => row[0]),
        ];
        Assert.All(peaks, hz => Assert.InRange(hz, (0.9 * 10.3) - 0.1, (1.1 * 10.3) + 0.1));
        Assert.True(peaks.Max() - peaks.Min() > 1);
    }

    [Theory]
    [InlineData("[augment, smote, { extra-trees: 5 }]")]
    [InlineData("[{ augment: { shift: 1, share: 0.5 } }, pool, smote, logistic]")]
    public void The_saved_model_holds_no_trace_of_them(string model)
    {
        ITransformer fitted = Pipeline
            .Parse($"signal: {{ epoch: 2 }}\nfeatures: [hjorth, scale]\nmodel: {model}")
            .CreateEstimator(_ml)
            .Fit(_ml.Data.LoadFromEnumerable(Input.People(9)));
        using MemoryStream zip = new();
        new EegModel(_ml, fitted).Write(zip);
        ITransformer loaded = _ml.Model.Load(zip, out _);
        Assert.DoesNotContain(StageTransformer.Within(loaded), part => part.Stage is WrapperStage);
        Assert.Equal(["a", "b"], Output.Of(_ml, loaded, Input.Person(20), Input.Person(21)).Select(row => row.Answer));
    }

    private TrainingSet Seen(Func<IEstimator<ITransformer>, IEstimator<ITransformer>> pipeline, Input[] rows)
    {
        Spy spy = new(_ml.MulticlassClassification.Trainers.ExtraTrees(new() { Trees = 1 }));
        pipeline(spy).Fit(_ml.Data.LoadFromEnumerable(rows));
        return spy.Seen!;
    }

    private sealed class Spy(IEstimator<ITransformer> inner) : IEstimator<ITransformer>
    {
        public TrainingSet? Seen { get; private set; }

        public SchemaShape GetOutputSchema(SchemaShape inputSchema) => inner.GetOutputSchema(inputSchema);

        public ITransformer Fit(IDataView input)
        {
            Seen = TrainingTable.Read(input, new ExtraTreesOptions()).Rows;
            return inner.Fit(input);
        }
    }
}
