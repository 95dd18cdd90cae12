namespace NeuroML.Evaluation;

/// <summary>Selects a user's own chain of estimators for every training set.</summary>
internal sealed class UserEstimator : PipelineSelector
{
    private const string Name = "your estimator";

    private readonly MLContext _ml;
    private readonly Cohort _cohort;
    private readonly SerialEstimator _estimator;

    public UserEstimator(MLContext ml, Cohort cohort, IEstimator<ITransformer> estimator)
    {
        _ml = ml;
        _cohort = cohort;

        // A chain that ends in a trainer gives scores. The last stage turns those into an answer, or withholds it.
        SchemaShape output = estimator.GetOutputSchema(MLNetBridge.ShapeOf(CohortView.Of(cohort).Schema));
        bool answers = output.Any(column => column.Name is ColumnNames.Answer or ColumnNames.ScoreLow);
        IEstimator<ITransformer> whole = answers ? estimator : estimator.Append(new StageEstimator(new AnswerStage(), Workspace.Of(ml)));
        Task = LearningTask.Of(ScoreColumns.TaskOf(output));
        _estimator = new SerialEstimator(new DeclaringEstimator(whole, ColumnNames.Label, Task.Kind));
    }

    public override LearningTask Task { get; }

    public override IEnumerable<string>? Metadata => null;

    public override void Validate(FoldPlan plan) => _estimator.GetOutputSchema(MLNetBridge.ShapeOf(plan.Data.Schema));

    // No pipeline file can describe an estimator, so the selector writes nothing.
    public override void CheckDestination(string folder) { }

    // An estimator does not show its stages before it is fitted.
    public override void Prepare(int row) { }

    /// <summary>Fits the final model, since only that shows which stages the estimator has.</summary>
    public override PipelineChoice Select(FoldPlan plan)
    {
        EegModel model = new(_ml, _estimator.Fit(plan.Data));
        return new PipelineChoice(FeatureStagesOf(model.Transformer), () => _estimator) { UserModel = model.Transformer };
    }

    public override IEstimator<ITransformer> EstimatorFor(FoldPlan plan, int split) => _estimator;

    private Pipeline FeatureStagesOf(ITransformer model)
    {
        Stage[] stages =
        [
            .. StageTransformer.Within(model).Select(part => part.Stage).TakeWhile(stage => stage is not (PerEpochStage or PoolStage)),
        ];
        Stage[] signal = Array.FindAll(stages, stage => stage.Section == PipelineSection.Signal);
        Stage[] features = Array.FindAll(stages, stage => stage.Section == PipelineSection.Features);
        return new Pipeline(Name, signal, features, [], seed: null, Task.Kind).For(_cohort);
    }

    /// <summary>Lets one fit run at a time, since a stock estimator may keep state while it fits.</summary>
    private sealed class SerialEstimator(IEstimator<ITransformer> inner) : IEstimator<ITransformer>
    {
        private readonly Lock _turn = new();

        public SchemaShape GetOutputSchema(SchemaShape inputSchema) => inner.GetOutputSchema(inputSchema);

        public ITransformer Fit(IDataView input)
        {
            lock (_turn)
            {
                return inner.Fit(input);
            }
        }
    }
}
