namespace NeuroML;

/// <summary>
/// Combines any trainers by one of four rules. They are fitted without some validation subjects, on whom their weights are learned.
/// </summary>
[Stage(
    "consensus",
    "Combines trainers by weights that it learns on validation subjects. The report scores each member and each rule side by side."
)]
public sealed record ConsensusOptions : Stage
{
    // Normal, stroke and TBI, for the TBI, stroke and cross-pathology views.
    private static readonly double[][] PublishedWeights =
    [
        [0.45, 0.30, 0.25],
        [0.55, 0.25, 0.20],
        [0.30, 0.35, 0.35],
    ];

    /// <summary>The default is <see cref="ConsensusRule.Adaptive"/>.</summary>
    [Option("rule", "How the members are weighted.")]
    public ConsensusRule Rule { get; init; }

    /// <summary>
    /// The share of the subjects that is held out, rounded to one of several equal parts. From 0.05 to 0.5; the default is 0.2.
    /// </summary>
    [Option("validation", TrainingSet.ValidationSummary, Min = 0.05, Max = 0.5)]
    public double Validation { get; init; } = 0.2;

    /// <summary>
    /// Your names for the paper's normal, stroke and TBI classes, to use its table of expertise. Null, the default, learns the table.
    /// </summary>
    [Option(
        "published-for",
        "Your names for the paper's normal, stroke and TBI classes, in that order, to use its table of expertise for three members."
    )]
    public IReadOnlyList<string>? PublishedFor { get; init; }

    [Option("members", "The trainers.", IsMain = true)]
    internal IReadOnlyList<Stage> Members { get; init; } = new VotingStage().Members;

    internal override PipelineSection? Section => PipelineSection.Model;

    /// <inheritdoc/>
    protected internal override string? FindFault() =>
        Ballot.FindFault(Members)
        ?? (
            PublishedFor is null || PublishedFor.Distinct().Count() == 3 && PublishedFor.Count == 3
                ? null
                : "`published-for` takes three classes."
        );

    internal override SchemaShape Predict(SchemaShape input)
    {
        new ExtraTreesOptions().RequireFeatures(input, this);
        return Ballot.Predict(this, Members, input);
    }

    internal override ITransformer Fit(IDataView data, Workspace workspace)
    {
        (TrainingSet all, ClassLabels classes, _) = TrainingTable.Read(data, this);
        if (PublishedFor is not null && (Members.Count != 3 || !classes.Names.ToHashSet().SetEquals(PublishedFor)))
        {
            throw new InvalidInputException(
                $"`{Id}`: `published-for` needs three members, and the cohort's own three classes. Those are: {Listed(classes.Names)}."
            );
        }
        TrainingSet rows = all.Validated(Validation, workspace.SeedFor(this));
        TrainingSet judged = rows.Validation ?? rows;
        ITransformer[] members = Ballot.Fit(Members, new TrainingView(rows, classes), workspace);
        Expertise expertise = Expertise.Learn(
            judged.Labels,
            [.. members.Select(member => F1.MostProbable(new TrainingView(judged, classes).ScoreWith(member)))],
            classes.Names.Count
        );
        if (PublishedFor is not null)
        {
            expertise = expertise with
            {
                ByClass = [.. classes.Names.SelectMany(name => PublishedWeights[PublishedFor.ToList().IndexOf(name)])],
            };
        }
        return Transformer(
            members,
            expertise,
            rows.Validation is null ? [$"`{Id}` had too few subjects to hold some out, so its weights come from the training rows."] : []
        );
    }

    internal override ITransformer Restore(BinaryReader state, IReadOnlyList<ITransformer> parts, Workspace workspace) =>
        Transformer(parts, Expertise.Read(state), []);

    private StageTransformer Transformer(IReadOnlyList<ITransformer> members, Expertise expertise, string[] remarks) =>
        new(this, input => Ballot.Map(this, members, input, votes => expertise.Combine(Rule, votes)))
        {
            Parts = members,
            WriteState = expertise.Write,
            Remarks = remarks,
            Variants = () =>
                [
                    .. StageTransformer.Titled(members).Select(member => ($"{member.Title} alone", member.Model)),
                    .. Enum.GetValues<ConsensusRule>()
                        .Select(rule =>
                            ($"{OptionType.Serialize(rule)} rule", (this with { Rule = rule }).Transformer(members, expertise, []))
                        ),
                ],
        };
}
