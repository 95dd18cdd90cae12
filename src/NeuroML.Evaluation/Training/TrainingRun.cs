namespace NeuroML.Evaluation;

/// <summary>One cohort and one pipeline, from the check that they can be trained to the result.</summary>
internal sealed class TrainingRun
{
    // Each fit holds a copy of its training features. Above 256 MB of them, the fits take turns and each has all the threads.
    private const long MostValuesSideBySide = 64 << 20;

    private static readonly (string Name, Stage Trainer)[] Baselines =
    [
        ("logistic", new LogisticOptions()),
        ("single-tree", new DecisionTreeOptions()),
    ];

    private readonly MLContext _ml;
    private readonly Cohort _cohort;
    private readonly Pipeline _pipeline;
    private readonly CrossValidationOptions _split;
    private readonly AssessmentOptions _options;
    private readonly Finding[] _remarks;
    private readonly Lazy<IDataView> _features;
    private readonly Lazy<FoldPlan> _dealt;

    /// <summary>Refuses whatever can be refused without reading a sample.</summary>
    public TrainingRun(MLContext ml, Cohort cohort, Pipeline pipeline, CrossValidationOptions split, AssessmentOptions options)
    {
        options.Check();
        if (split is not { LabelColumnName: ColumnNames.Label, SubjectColumnName: ColumnNames.Subject })
        {
            throw new InvalidInputException("A cohort has its label and subject columns already. Choose the label in CohortOptions.");
        }

        cohort.RequireLabels();
        (_ml, _cohort, _pipeline, _split, _options) = (ml, cohort, pipeline.For(cohort), split, options);
        _remarks =
            _pipeline == pipeline
                ? []
                :
                [
                    new Finding(
                        "cohort",
                        $"The cohort holds ready-made features, so the stages of {pipeline.Name} that need a signal are left out."
                    ),
                ];
        _pipeline.CreateEstimator(ml).GetOutputSchema(MLNetBridge.ShapeOf(CohortView.Of(cohort).Schema));
        Splits = Workspace.Of(ml).Compute.Run(() => Plan(CohortView.Of(cohort), split)).Splits.Length;
        _features = new(() => FeatureTable.Stateless(ml, CohortView.Of(cohort), _pipeline));
        _dealt = new(() => Deal(null).Plan);
    }

    /// <summary>Chooses the pipelines in place of the given one, once the folds are known.</summary>
    public Func<FoldPlan, SearchRecord>? Search { get; init; }

    /// <summary>Once it is cancelled, the explanations and the baselines are given up.</summary>
    public CancellationToken Overtime { get; init; }

    /// <summary>The metadata that a search may read.</summary>
    public IReadOnlyList<string> Metadata { get; init; } = [];

    /// <summary>The most splits that there can be. Duplicates may make them fewer.</summary>
    public int Splits { get; }

    /// <summary>The splits, for a process that does only some of them.</summary>
    public FoldPlan Dealt => _dealt.Value;

    private int Seed => Workspace.Of(_ml).Seed;

    /// <summary>Fails now, rather than after the work, if the results could not be saved there, or would overwrite a user's file.</summary>
    public void CheckDestination(string folder)
    {
        ResultFiles.Check(folder, _cohort, ResultFiles.Model);

        // A search writes the pipeline that it has chosen, which is not known yet.
        ResultFiles.CheckPipeline(folder, Search is null ? _pipeline.ToYaml(Seed) : null);
    }

    /// <summary>Puts all that is computed of one row alone in the cache.</summary>
    public void Prepare(int row)
    {
        if (_options.Audit)
        {
            RawSurvey.Of(_ml, _cohort, row);
        }

        ClassSpectra.Means(_ml, SubsetView.At(_features.Value, row));
    }

    /// <summary>Fits and tests one split of <see cref="Dealt"/>, and spells the result for <see cref="Run"/>.</summary>
    public string RunSplit(int split, Func<Pipeline>? choose = null) =>
        split < Dealt.Splits.Length ? Fold(Dealt, split, choose?.Invoke() ?? _pipeline).ToJson() : "";

    /// <param name="progress">Of each step.</param>
    /// <param name="cancellation">Stops it.</param>
    /// <param name="done">What <see cref="RunSplit"/> gave for each split, if other processes have done them.</param>
    public TrainingResult Run(
        IProgress<(string Step, double Done)>? progress,
        CancellationToken cancellation,
        Func<int, string>? done = null
    ) => Workspace.Of(_ml).Run(() => Assess(progress, done), cancellation);

    private (CohortAudit? Audit, FoldPlan Plan) Deal(IProgress<double>? progress)
    {
        CohortAudit? audit = _options.Audit ? new(_ml, _cohort, _pipeline.Metadata.Concat(Metadata), progress) : null;
        try
        {
            return (audit, Plan(CohortView.Of(_cohort, row => Person(audit, row)), _split));
        }
        catch (InvalidInputException error) when (audit?.Duplicates.Findings is [var copies, ..])
        {
            // The cohort could be split as it was listed, so the copies are the cause.
            throw new InvalidInputException($"{copies.Message} Counted so, the cohort cannot be split. {error.Message}", error);
        }
    }

    private string Person(CohortAudit? audit, int row) =>
        audit?.Duplicates.Person(_cohort.Entries[row].Subject) ?? _cohort.Entries[row].Subject;

    private TrainingResult Assess(IProgress<(string Step, double Done)>? progress, Func<int, string>? done)
    {
        (CohortAudit? audit, FoldPlan plan) = Deal(new Step(progress, "Audit"));
        SearchRecord? search = Search?.Invoke(plan);
        Pipeline pipeline = search?.Final ?? _pipeline;

        // A search may have had time for only the first repeats.
        plan =
            done is null && search?.BySplit.Length < plan.Splits.Length
                ? Plan(plan.Data, _split with { Repeats = plan.Splits[search.BySplit.Length].Repeat })
                : plan;

        // Every fold finds the features in the cache. Computing them first lets all threads share that work evenly.
        ClassSpectra? spectra = ClassSpectra.Of(
            _ml,
            _cohort,
            FeatureTable.Stateless(_ml, plan.Data, pipeline),
            new Step(progress, "Features")
        );
        FeatureTable features = Features(pipeline);
        RequireUsable(features);

        (ITransformer final, FoldResult[] folds) = FitAll(
            plan,
            pipeline,
            split => done is null ? Fold(plan, split, search?.BySplit[split] ?? pipeline) : FoldResult.Parse(done(split)),
            new Step(progress, "Models") { IsSequential = features.Recordings.Sum(row => (long)row.Values.Length) > MostValuesSideBySide }
        );
        CrossValidationResult scores = plan.Gather(folds.SelectMany(fold => fold.Answers).Select(AsSpelled));
        ExplainedRows[] parts = [.. folds.SelectMany(fold => fold.Explained)];

        // Samples and other features in steps of time mean nothing to a plain model, which gets band powers in their place.
        Pipeline simple =
            new TimeSteps(features.Names).Count > 1 && _cohort.FeatureNames.Count == 0
                ? pipeline.With([new BandPowerStage { Measures = [BandMeasure.Log] }])
                : pipeline.WithPlainFeatures();
        Dictionary<string, CrossValidationResult>? baselines = Compute.Current.Within(
            () => ScoreBaselines(plan, simple, pipeline, scores),
            Overtime
        );
        Finding[] findings =
        [
            .. _options.Explain && baselines is null
                ? [new Finding("search", "The time ran out before the baselines, and perhaps before some of the explanations.")]
                : Array.Empty<Finding>(),
            .. Optimism(),
            .. _remarks,
            .. scores.Findings,
            .. search?.Findings ?? [],
            .. audit?.Findings ?? [],
            .. audit is null ? [] : CohortAudit.SmallSample(scores),
            .. audit is not null && LeakGap.Claim(simple == pipeline ? features : Features(simple), plan.Classes, Seed) is { } claim
                ? [LeakGap.Describe(claim, scores)]
                : Array.Empty<Finding>(),
            .. StageTransformer
                .Within(final)
                .SelectMany(stage => stage.Remarks)
                .Distinct()
                .Select(remark => new Finding("trainer", remark)),
        ];
        return new TrainingResult(
            _ml,
            _cohort,
            pipeline,
            features,
            scores,
            final,
            findings,
            audit is null ? null : TrainingMarks.Of(_cohort, audit.Surveys, audit.Duplicates)
        )
        {
            Search = search,
            Spectra = spectra,
            IsAudited = audit is not null,
            Census = audit?.Census ?? _cohort.Census(),
            Explanation = parts.Length == 0 ? null : new CohortExplanation(plan.Classes, parts),
            Baselines = baselines ?? [],
            Variants = folds[0]
                .Variants.Keys.Where(name => folds.All(fold => fold.Variants.ContainsKey(name)))
                .ToDictionary(name => name, name => plan.Gather(folds.SelectMany(fold => fold.Variants[name]).Select(AsSpelled))),
            LearningCurves = FoldResult.CurvesOf(final),
            FoldCurves = [.. folds.Where((_, split) => plan.Splits[split].Repeat == 0).SelectMany(fold => fold.Curves)],
            PermutationTest = _options.Permutations == 0 ? null : Permute(pipeline, scores, audit, new Step(progress, "Permutations")),
        };
    }

    // A pipeline that is itself a baseline has its scores already.
    private Dictionary<string, CrossValidationResult> ScoreBaselines(
        FoldPlan plan,
        Pipeline simple,
        Pipeline own,
        CrossValidationResult scores
    )
    {
        Dictionary<string, CrossValidationResult> results = [];
        foreach ((string name, Stage trainer) in _options.Explain ? Baselines : [])
        {
            Pipeline plain = simple.With(model: [new PoolStage(), trainer]);
            results[name] = plain.ToYaml() == own.ToYaml() ? scores : plan.Gather(Answers(plan, plain));
        }

        return results;
    }

    private PermutationTest Permute(Pipeline pipeline, CrossValidationResult scores, CohortAudit? audit, Step step)
    {
        CrossValidationOptions once = _split.IsFolds ? _split with { Repeats = 1 } : _split;
        return PermutationTest.Run(
            scores,
            [.. _cohort.Entries.Select((entry, row) => (Person(audit, row), entry.Label ?? ""))],
            _options.Permutations,
            Seed,
            labels => Answers(Plan(CohortView.Of(_cohort, row => Person(audit, row), row => labels[row]), once), pipeline),
            step
        );
    }

    private FeatureTable Features(Pipeline pipeline) =>
        FeatureTable.Of(_cohort, pipeline.CreateFeatureEstimator(_ml).Fit(CohortView.Of(_cohort)), null);

    private FoldPlan Plan(IDataView data, CrossValidationOptions split) => new(data, split, Seed, _cohort.Origin);

    private Finding[] Optimism() =>
        _pipeline.ChosenOn is null ? []
        : _pipeline.ChosenOn == CohortResult.HashOf(_cohort)
            ?
            [
                new(
                    "optimistic",
                    "A search chose this pipeline on this very cohort, so its score here is optimistic. "
                        + "Quote the nested score that `auto` gave."
                ),
            ]
        : [new("cohort", "A search chose this pipeline on other data. If that held any of these people, the score here is optimistic.")];

    private IEnumerable<HeldOutPrediction> Answers(FoldPlan plan, Pipeline pipeline) =>
        Compute
            .Current.Map(plan.Splits.Length, split => plan.Test(split, plan.Fit(split, pipeline.CreateEstimator(_ml))))
            .SelectMany(rows => rows)
            .Select(AsSpelled);

    private HeldOutPrediction AsSpelled(HeldOutPrediction row)
    {
        string listed = _cohort.Entries[row.Row].Subject;
        return listed == row.Subject ? row : row with { Subject = listed, Person = row.Subject };
    }

    private (ITransformer, FoldResult[]) FitAll(FoldPlan plan, Pipeline whole, Func<int, FoldResult> fold, Step step)
    {
        ITransformer? final = null;

        // The final fit is the longest job, so it goes first.
        FoldResult?[] folds = step.Map(plan.Splits.Length + 1, job =>
        {
            if (job > 0)
            {
                return fold(job - 1);
            }

            final = whole.CreateEstimator(_ml).Fit(plan.Data);
            return null;
        });
        return (final!, [.. folds.OfType<FoldResult>()]);
    }

    private FoldResult Fold(FoldPlan plan, int index, Pipeline pipeline)
    {
        FoldPlan.Split split = plan.Splits[index];
        ITransformer model = plan.Fit(index, pipeline.CreateEstimator(_ml));
        return FoldResult.Of(plan, index, model, () =>
            Compute.Current.Within(
                () =>
                    _options.Explain && (Search is null || split.Repeat == 0)
                        ? ExplainedRows.Of(model, plan.Data, split.Test, split.Train, split.Repeat == 0, SplitMix.Derive(Seed, index + 1))
                        : null,
                Overtime
            ) ?? []
        );
    }

    private void RequireUsable(FeatureTable features)
    {
        foreach (
            IGrouping<string?, RecordingFeatures> rows in features
                .Recordings.GroupBy(row => row.Entry.Label)
                .Where(rows => rows.Key is not null)
        )
        {
            if (rows.Where(row => row.Status == RowNotes.Ok).DistinctBy(row => row.Entry.Subject).Count() < 2)
            {
                RecordingFeatures refused = rows.First(row => row.Status != RowNotes.Ok);
                throw new InvalidInputException(
                    $"{_cohort.Origin}: fewer than two subjects of the class {Quoted(rows.Key!)} have a usable recording. "
                        + $"{refused.Entry.File}: {refused.Status[RowNotes.NoAnswer.Length..]}"
                );
            }
        }
    }
}
