namespace NeuroML;

/// <summary>
/// One step of a pipeline, as its options. To write your own, derive from <see cref="SignalStage"/>, <see cref="EpochStage"/> or
/// <see cref="FeatureStage"/>, and mark the record with a <see cref="StageAttribute"/>.
/// </summary>
public abstract record Stage
{
    private protected Stage() { }

    internal virtual string Id => StageDescriptor.Of(this).Id;

    /// <summary>What reports call it.</summary>
    internal virtual string Title => Id;

    /// <summary>The part of a pipeline file that it belongs in; null if files add it by themselves.</summary>
    internal abstract PipelineSection? Section { get; }

    /// <summary>Whether it gives features that depend on other recordings than the one at hand.</summary>
    internal virtual bool Learns => false;

    /// <summary>Says what is wrong with the options taken together, or returns null. Each option's own range is checked already.</summary>
    protected internal virtual string? FindFault() => null;

    /// <summary>
    /// Returns the stage as a model of this <see cref="StageAttribute.Version"/> meant it. An option that was added later is missing from
    /// such a model, and must get the value that keeps the model's answers rather than today's default.
    /// </summary>
    internal virtual Stage AsStoredAt(int version) => this;

    /// <summary>Checks the input's columns, and says which there will be afterward.</summary>
    internal abstract SchemaShape Predict(SchemaShape input);

    internal abstract ITransformer Fit(IDataView data, Workspace workspace);

    /// <summary>The reverse of <see cref="StageTransformer.WriteState"/>.</summary>
    internal abstract ITransformer Restore(BinaryReader state, IReadOnlyList<ITransformer> parts, Workspace workspace);
}
