namespace NeuroML;

[Stage("voting", "The weighted mean of several trainers' probabilities.")]
internal sealed record VotingStage : Stage
{
    [Option("members", "The trainers.", IsMain = true)]
    public IReadOnlyList<Stage> Members { get; init; } = [new ExtraTreesOptions(), new RandomForestOptions(), new BoostedTreesOptions()];

    [Option("weights", "One for each member. By default they are equal.", Min = 0)]
    public IReadOnlyList<double>? Weights { get; init; }

    internal override PipelineSection? Section => PipelineSection.Model;

    protected internal override string? FindFault() =>
        Ballot.FindFault(Members)
        ?? (
            Weights is not null && Weights.Count != Members.Count
                ? $"it has {Counted(Members.Count, "member")} and {Counted(Weights.Count, "weight")}."
            : Weights?.Sum() == 0 ? "every weight is 0."
            : null
        );

    internal override SchemaShape Predict(SchemaShape input) => Ballot.Predict(this, Members, input);

    internal override ITransformer Fit(IDataView data, Workspace workspace) => Transformer(Ballot.Fit(Members, data, workspace));

    internal override ITransformer Restore(BinaryReader state, IReadOnlyList<ITransformer> parts, Workspace workspace) =>
        Transformer(parts);

    private StageTransformer Transformer(IReadOnlyList<ITransformer> members) =>
        new(this, input => Ballot.Map(this, members, input, votes => Ballot.Mean(votes, m => Weights?[m] ?? 1))) { Parts = members };
}
