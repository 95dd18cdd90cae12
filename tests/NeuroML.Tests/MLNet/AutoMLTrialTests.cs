namespace NeuroML.Tests;

/// <summary>Does what the trial runner of <c>AutoMLExperiment</c> does to an estimator. The package itself is not run.</summary>
public sealed class AutoMLTrialTests : Scratch
{
    private const int Folds = 3;

    private readonly MLContext _ml = new(seed: 1);

    // Each subject has two recordings.
    private Cohort Cohort { get; } =
        Cohort.OfRecordings(
            Enumerable
                .Range(0, 36)
                .Select(index => Input.Person(index) with { Subject = $"s{index % 18}" })
                .Select(person => new RecordingRow(new Recording(person.Samples, Input.Rate, person.Channels), person.Subject, person.Label)
                {
                    Metadata = new Dictionary<string, string> { ["severity"] = $"{(int)person.Severity}" },
                })
        );

    [Theory]
    [InlineData(PredictionTask.Classification)]
    [InlineData(PredictionTask.Regression)]
    public void A_trial_keeps_subjects_whole_learns_and_leaves_a_model_that_outlives_its_context(PredictionTask task)
    {
        IDataView data = _ml.Data.LoadEegCohort(Cohort);

        Trial trial = RunTrial(new MLContext(seed: 1), data, task);

        Assert.InRange(trial.Metric, 0.7, 1);
        Assert.Equal(trial.Metric, RunTrial(new MLContext(seed: 1), data, task).Metric);
        _ml.Model.Save(trial.Model, data.Schema, PathOf("best.zip"));
        Input person = Input.Person(51);
        Output answer = Output.Of(_ml, trial.Model, person)[0];
        Assert.Equal("ok", answer.Status);
        Assert.Equal(answer.Score, Output.Of(_ml, _ml.Model.Load(PathOf("best.zip"), out _), person)[0].Score);
    }

    [Fact]
    public void Trials_share_their_features_through_a_cache_folder()
    {
        IDataView data = _ml.Data.LoadEegCohort(Cohort);
        MLContext[] trials = [new(seed: 1), new(seed: 1)];
        foreach (MLContext trial in trials)
        {
            trial.ConfigureEeg(new EegSettings { CacheFolder = PathOf("cache") });
            RunTrial(trial, data, PredictionTask.Classification);
        }

        Assert.NotEqual(0, trials[0].EegCacheUse().Computed);
        Assert.Equal(0, trials[1].EegCacheUse().Computed);
    }

    [Fact]
    public void Cancelling_the_context_stops_a_fit_that_is_under_way()
    {
        MLContext trial = new(seed: 1);
        int rowsRead = 0;
        IDataView data = _ml.Data.LoadFromEnumerable(Rows());

        Assert.ThrowsAny<OperationCanceledException>(() => trial.MulticlassClassification.Trainers.Fusion().Fit(data));
        Assert.NotEqual(0, rowsRead);

        // Without cancellation these rows would take a minute to arrive.
        IEnumerable<OnnxTests.Row> Rows()
        {
            for (rowsRead = 1; rowsRead < 6000; rowsRead++)
            {
                TrialContext.Cancel(trial);
                Thread.Sleep(10);
                yield return new OnnxTests.Row { Features = Signals.Noise(12, rowsRead), Label = rowsRead % 2 };
            }

            Assert.Fail("The fit read all rows.");
        }
    }

    private static Trial RunTrial(MLContext context, IDataView data, PredictionTask task)
    {
        EegCatalog eeg = context.Transforms.Eeg();
        IEstimator<ITransformer> trainer =
            task == PredictionTask.Regression
                ? eeg.PerEpoch(context.Regression.Trainers.Ridge(), "severity")
                : eeg.PerEpoch(context.MulticlassClassification.Trainers.ExtraTrees(new() { Trees = 20 }));
        EstimatorChain<ITransformer> pipeline = eeg.Conform().Append(eeg.Epoch(seconds: 2)).Append(eeg.Hjorth()).Append(trainer);
        List<Trial> folds = [];
        foreach (
            DataOperationsCatalog.TrainTestData split in context.Data.CrossValidationSplit(data, Folds, samplingKeyColumnName: "Subject")
        )
        {
            Assert.Empty(split.TrainSet.GetColumn<string>("Subject").Intersect(split.TestSet.GetColumn<string>("Subject")));
            TransformerChain<ITransformer> model = pipeline.Fit(split.TrainSet);
            IDataView scored = model.Transform(split.TestSet);
            double metric =
                task == PredictionTask.Regression
                    ? context.Regression.Evaluate(scored, "LabelValue", "Score").RSquared
                    : context
                        .MulticlassClassification.Evaluate(scored, "LabelKey", predictedLabelColumnName: "PredictedLabel")
                        .MacroAccuracy;
            folds.Add(new Trial(metric, model));
        }

        // The runner cancels its context when it is disposed, after a trial that succeeded too.
        TrialContext.Cancel(context);
        return new Trial(folds.Average(fold => fold.Metric), folds[0].Model);
    }

    private sealed record Trial(double Metric, ITransformer Model);
}
