namespace NeuroML.Evaluation.Tests;

public sealed class LeakTests : Scratch
{
    // Extremely randomised trees learn people by heart, so any leak would show as a score near 1.
    private const string Memoriser =
        "signal: [band-pass, average-reference, { epoch: 2 }]\nfeatures: { band-power: log }\nmodel: { extra-trees: 60 }";

    private readonly MLContext _ml = new(seed: 42);

    [Fact]
    public void Each_recording_is_filtered_once_across_five_folds_and_three_repeats()
    {
        StrokeSimulator.WriteCohort(Folder, new() { Subjects = 15, Seconds = 6 }, cancellation: Cancellation);
        EegCatalog eeg = _ml.Transforms.Eeg();
        CountedFilter filter = new();
        IEstimator<ITransformer> pipeline = eeg.Conform()
            .Append(eeg.Stage(filter))
            .Append(eeg.Epoch(2))
            .Append(eeg.BandPower())
            .Append(eeg.Hjorth())
            .Append(eeg.PerEpoch(_ml.MulticlassClassification.Trainers.ExtraTrees(new() { Trees = 5 })));
        CrossValidationResult result = _ml.MulticlassClassification.CrossValidateBySubject(
            _ml.Data.LoadEegCohort(Folder),
            pipeline,
            cancellation: Cancellation
        );
        Assert.Equal((5, 3, 45), (result.Folds, result.Repeats, result.Predictions.Count));
        Assert.Equal(15, filter.Calls.Count);
    }

    [Fact]
    public void No_estimator_is_fitted_on_a_subject_that_it_is_tested_on()
    {
        FeatureInput[] rows =
        [
            .. Enumerable
                .Range(0, 60)
                .Select(i => new FeatureInput
                {
                    Names = ["x"],
                    Values = [i],
                    Subject = $"s{i % 17}",
                    Label = $"c{i % 3}",
                }),
        ];
        EegCatalog eeg = _ml.Transforms.Eeg();
        Spy spy = new(_ml.MulticlassClassification.Trainers.ExtraTrees(new() { Trees = 1 }));
        CrossValidationResult result = _ml.MulticlassClassification.CrossValidateBySubject(
            _ml.Data.LoadFromEnumerable(rows),
            eeg.Columns().Append(eeg.PerEpoch(spy)),
            cancellation: Cancellation
        );
        Assert.All(result.Predictions, row => Assert.DoesNotContain(row.Subject, spy.Seen[(5 * row.Repeat) + row.Fold]));
        Assert.All(result.Predictions.GroupBy(row => row.Repeat), repeat =>
            Assert.Equal(Enumerable.Range(0, 60), repeat.Select(row => row.Row).Order())
        );
    }

    [Theory]
    [InlineData(0, 0.4, 0.6)]
    [InlineData(3, 0.8, 1)]
    public void A_simulated_cohort_scores_at_chance_only_without_an_effect(double effect, double low, double high)
    {
        StrokeSimulator.WriteCohort(
            Folder,
            new()
            {
                Subjects = 120,
                Seconds = 8,
                Effect = effect,
            },
            cancellation: Cancellation
        );
        File.WriteAllLines(
            PathOf("spans.csv"),
            File.ReadLines(PathOf("cohort.csv"))
                .SelectMany((line, i) => i == 0 ? [$"{line},start,stop"] : new[] { $"{line},0,4", $"{line},4,8" })
        );
        Assert.InRange(Auc(PathOf("spans.csv")), low, high);
    }

    [Fact]
    public void Real_diagnoses_shuffled_between_subjects_score_at_chance()
    {
        CohortEntry[] entries = [.. Cohort.Load(Repository.Outside("cohorts/dementia"), new() { LabelColumn = "Group" }).Entries];
        double[] scores =
        [
            .. Enumerable
                .Range(0, 5)
                .Select(seed =>
                {
                    string?[] labels =
                    [
                        .. entries.Zip(Signals.Noise(entries.Length, seed)).OrderBy(pair => pair.Second).Select(pair => pair.First.Label),
                    ];
                    return Auc(
                        Write(
                            "shuffled.csv",
                            "file,subject,label,start,stop\n"
                                + string.Concat(
                                    entries.Zip(labels, (entry, label) =>
                                        $"{entry.Source!.Path},{entry.Subject},{label},0,10\n"
                                        + $"{entry.Source.Path},{entry.Subject},{label},10,20\n"
                                    )
                                )
                        )
                    );
                }),
        ];
        Assert.InRange(scores.Average(), 0.42, 0.58);
    }

    [Fact]
    public void A_table_without_subjects_is_refused_unless_that_is_stated()
    {
        FeatureInput[] rows =
        [
            .. Enumerable
                .Range(0, 20)
                .Select(i => new FeatureInput
                {
                    Names = ["x"],
                    Values = [i % 2],
                    Label = $"c{i % 2}",
                }),
        ];
        IEstimator<ITransformer> pipeline = Pipeline.Parse("features: columns\nmodel: [pool, logistic]").CreateEstimator(_ml);
        Assert.Contains("both trained and tested", Assert.Throws<InvalidInputException>(() => Run(new())).Message);
        Assert.Equal(1, Run(new() { SubjectColumnName = null }).Auc.Value);

        CrossValidationResult Run(CrossValidationOptions options) =>
            _ml.MulticlassClassification.CrossValidateBySubject(
                _ml.Data.LoadFromEnumerable(rows),
                pipeline,
                options,
                cancellation: Cancellation
            );
    }

    private double Auc(string table) =>
        _ml.TrainEeg(Cohort.Load(table), Pipeline.Parse(Memoriser), cancellation: Cancellation).CrossValidation.Auc.Value;

    [Stage("counted-filter", "A band-pass that counts its calls.")]
    private sealed record CountedFilter : SignalStage
    {
        public System.Collections.Concurrent.ConcurrentBag<int> Calls { get; } = [];

        protected override SignalPlan Plan(SignalLayout input) =>
            new(row =>
            {
                Calls.Add(0);
                return row.Recording.Change(samples =>
                    Signal.IirDesign.Butterworth(4, 1, 40, input.SampleRate).ApplyZeroPhase(samples, input.Channels.Count)
                );
            });
    }

    private sealed class Spy(IEstimator<ITransformer> inner) : IEstimator<ITransformer>
    {
        public List<HashSet<string>> Seen { get; } = [];

        public SchemaShape GetOutputSchema(SchemaShape inputSchema) => inner.GetOutputSchema(inputSchema);

        public ITransformer Fit(IDataView input)
        {
            Seen.Add([.. input.GetColumn<string>("Subject")]);
            return inner.Fit(input);
        }
    }
}
