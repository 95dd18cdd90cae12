namespace NeuroML;

/// <summary>A stage that appends named numbers to each epoch's features.</summary>
public abstract record FeatureStage : StatelessStage
{
    internal sealed override PipelineSection? Section => PipelineSection.Features;

    /// <summary>
    /// Prepares once for recordings of one layout. Throw <see cref="InvalidInputException"/> if the options do not suit it.
    /// </summary>
    protected abstract FeaturePlan Plan(SignalLayout input);

    /// <summary>Returns the plan to a stage that runs this one inside it.</summary>
    internal FeaturePlan PlanFor(SignalLayout input) => Plan(input);

    internal sealed override SchemaShape OutputShape(SchemaShape input) => FeatureMapping.OutputShape(this, input);

    // The key leaves out the other feature stages, so pipelines that differ only in those share this one's work.
    internal sealed override Mapping Map(DataViewSchema input, Workspace workspace) =>
        FeatureMapping.Of(this, RowKeys.Of(this), Plan(SignalLayout.Of(input)!), input, workspace);
}
