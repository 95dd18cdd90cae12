namespace NeuroML;

/// <summary>
/// A stage that adds training rows. It cannot stand in a chain, where it would add test rows too, so it wraps what follows, and leaves no
/// trace in the model.
/// </summary>
public abstract record WrapperStage : Stage
{
    private protected WrapperStage() { }

    internal Stage Inner { get; init; } = new VotingStage();

    internal sealed override PipelineSection? Section => PipelineSection.Model;

    internal sealed override ITransformer Restore(BinaryReader state, IReadOnlyList<ITransformer> parts, Workspace workspace) =>
        throw new InvalidDataException($"`{Id}` is never saved");
}
