namespace NeuroML.Evaluation;

/// <summary>One cohort and one pipeline, from the check that they can be trained to the result.</summary>
internal sealed class TrainingRun
{
    private readonly MLContext _ml;
    private readonly Cohort _cohort;
    private readonly Pipeline _pipeline;
    private readonly IDataView _data;
    private readonly FoldPlan _plan;
    private readonly Finding[] _remarks;

    /// <summary>Refuses whatever can be refused without reading a sample.</summary>
    public TrainingRun(MLContext ml, Cohort cohort, Pipeline pipeline, CrossValidationOptions options)
    {
        if (options is not { LabelColumnName: ColumnNames.Label, SubjectColumnName: ColumnNames.Subject })
        {
            throw new InvalidInputException("A cohort has its label and subject columns already. Choose the label in CohortOptions.");
        }

        if ((cohort.Problems is [var problem, ..] ? problem : cohort.MissingLabels) is { } fault)
        {
            throw new InvalidInputException(fault);
        }

        (_ml, _cohort, _pipeline, _data) = (ml, cohort, pipeline.For(cohort), CohortView.Of(cohort));
        _remarks = _pipeline == pipeline ? []
            : [new Finding("cohort", $"The cohort holds ready-made features, so the stages of {pipeline.Name} that need a signal are left out.")];
        _pipeline.CreateEstimator(ml).GetOutputSchema(MLNetBridge.ShapeOf(_data.Schema));
        _plan = Workspace.Of(ml).Compute.Run(() => new FoldPlan(_data, options, Workspace.Of(ml).Seed, cohort.Origin));
    }

    /// <summary>Fails now, rather than after the work, if the results could not be saved there, or would overwrite an input.</summary>
    public void CheckDestination(string folder)
    {
        foreach (string path in TrainingResult.PathsIn(folder))
        {
            _cohort.RequireNotInput(path);
            StagedFiles.CheckWritable(path);
            if (File.Exists(path) && InputFile.AreSame(path, _pipeline.Name) && File.ReadAllText(path) != _pipeline.ToYaml())
            {
                throw new InvalidInputException($"{path}: this pipeline file would be overwritten, comments and all. Rename it, or choose another --out.");
            }
        }
    }

    public TrainingResult Run(IProgress<(string Step, double Done)>? progress, CancellationToken cancellation) =>
        Workspace.Of(_ml).Compute.CancelledBy(cancellation).Run(() =>
        {
            // Every fold finds the features in the cache. Computing them first lets all threads share that work evenly.
            FeatureTable features = FeatureTable.Compute(_ml, _cohort, _pipeline, new Step(progress, "Features"), cancellation);
            RequireUsable(features);
            Step fitting = new(progress, "Models");
            fitting.Report(0);
            ITransformer? final = null;
            int done = 0;
            HeldOutPrediction[][] splits = Compute.Current.Map(_plan.Count + 1, job =>
            {
                // The final fit is the longest job, so it goes first.
                IEstimator<ITransformer> estimator = _pipeline.CreateEstimator(_ml);
                HeldOutPrediction[] predictions = [];
                if (job == 0)
                {
                    final = estimator.Fit(_data);
                }
                else
                {
                    predictions = _plan.Test(job - 1, estimator);
                }

                fitting.Report(Interlocked.Increment(ref done) / (_plan.Count + 1.0));
                return predictions;
            });
            return new TrainingResult(_ml, _cohort, _pipeline, features, _plan.Gather(splits), final!, _remarks);
        });

    private void RequireUsable(FeatureTable features)
    {
        foreach (IGrouping<string?, RecordingFeatures> rows in features.Recordings.GroupBy(row => row.Entry.Label).Where(rows => rows.Key is not null))
        {
            if (rows.Where(row => row.Status == RowNotes.Ok).DistinctBy(row => row.Entry.Subject).Count() < 2)
            {
                RecordingFeatures refused = rows.First(row => row.Status != RowNotes.Ok);
                throw new InvalidInputException($"{_cohort.Origin}: fewer than two subjects of the class {Quoted(rows.Key!)} have a usable recording. " +
                    $"{refused.Entry.File}: {refused.Status[RowNotes.NoAnswer.Length..]}");
            }
        }
    }

    private sealed class Step(IProgress<(string Step, double Done)>? progress, string name) : IProgress<double>
    {
        public void Report(double value) => progress?.Report((name, value));
    }
}
