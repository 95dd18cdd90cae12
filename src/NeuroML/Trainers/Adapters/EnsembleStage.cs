namespace NeuroML;

/// <summary>
/// Unlike a vote, each member is a whole model with its own cleaning and features. Those that cannot score a recording are left out of its
/// answer.
/// </summary>
[Stage("ensemble", "The weighted mean of several whole models' probabilities.")]
internal sealed record EnsembleStage : Stage
{
    public IReadOnlyList<Stage> Members { get; init; } = [];

    [Option("weights", "One for each member.", Min = 0)]
    public IReadOnlyList<double> Weights { get; init; } = [];

    [Option("temperatures", "One for each member, and then one for their mean.", Min = 0.01, Max = 1000)]
    public IReadOnlyList<double> Temperatures { get; init; } = [];

    [Option("rebalance", "How far the mean is moved toward the rare classes.", Min = 0, Max = MeanCorrection.MostRebalance)]
    public double Rebalance { get; init; }

    internal override PipelineSection? Section => null;

    /// <summary>An empty vote is none.</summary>
    public static float[] Combine(IReadOnlyList<float[]> votes, IReadOnlyList<double> weights) =>
        votes.FirstOrDefault(vote => vote.Length > 0) is { } first
            ? ScoreColumns.Normalised([
                .. first.Select((_, k) => votes.Select((vote, m) => vote.Length == 0 ? 0 : weights[m] * vote[k]).Sum()),
            ])
            : [];

    internal override SchemaShape Predict(SchemaShape input) =>
        Column.ShapeAfter(
            input,
            Columns(ClassLabels.Require(Members.Select(member => member.Predict(input)).ToArray()[0], this, ColumnNames.PredictedLabel))
        );

    internal override ITransformer Fit(IDataView data, Workspace workspace)
    {
        ITransformer[] members =
        [
            .. Members.Select((member, index) => Compute.Current.ForPart(index, Members.Count).Run(() => member.Fit(data, workspace))),
        ];
        if (Rebalance == 0)
        {
            return Transformer(members, []);
        }

        ILookup<string, LabelledRow> rows = LabelledRow.Read(data).ToLookup(row => row.Label);
        ClassLabels classes = ScoreColumns.ClassesOf(members[0].GetOutputSchema(data.Schema));
        return Transformer(members, [.. classes.Names.Select(name => rows[name].Count())]);
    }

    internal override ITransformer Restore(BinaryReader state, IReadOnlyList<ITransformer> parts, Workspace workspace) =>
        Transformer(parts, Rebalance == 0 ? [] : state.ReadArray<int>());

    private static Column[] Columns(ClassLabels classes) => [.. ScoreColumns.Columns(classes, spelledOut: true), .. RowNotes.Columns];

    // Among many members one often finds a recording unlike its training data, so it takes a third of their weight to warn.
    private RowNotes Gather(RowNotes[] members)
    {
        bool unlike =
            members.Zip(Weights).Where(member => member.First.Warnings.Any(OutOfDistributionCheck.IsWarning)).Sum(member => member.Second)
            >= Weights.Sum() / 3;
        RowNotes[] answering = Array.FindAll(members, member => member.IsOk);
        string[] silent =
            answering.Length == members.Length
                ? []
                :
                [
                    Say(
                        $"ensemble: {members.Length - answering.Length} of its {members.Length} members gave "
                            + $"{members.First(member => !member.IsOk).Status}"
                    ),
                ];
        return answering.Length == 0
            ? members[0]
            : new RowNotes(
                RowNotes.Ok,
                [
                    .. answering
                        .SelectMany(member => member.Warnings)
                        .Where(warning => unlike || !OutOfDistributionCheck.IsWarning(warning))
                        .DistinctBy(warning => OutOfDistributionCheck.IsWarning(warning) ? "" : warning),
                    .. silent,
                ],
                [.. answering.SelectMany(member => member.Notices).Distinct()]
            )
            {
                Quality = answering.MaxBy(member => member.Quality.Count)!.Quality,
            };
    }

    private StageTransformer Transformer(IReadOnlyList<ITransformer> members, int[] classSizes)
    {
        return new StageTransformer(this, Map) { Parts = members, WriteState = writer => writer.WriteArray<int>(classSizes) };

        Mapping Map(DataViewSchema input)
        {
            MapperChain[] chains =
            [
                .. members.Select(member => new MapperChain(
                    member,
                    input,
                    [ColumnNames.Score, .. RowNotes.Columns.Select(column => column.Name)]
                )),
            ];
            ClassLabels classes = ScoreColumns.ClassesOf(chains[0].OutputSchema);
            if (chains.Any(chain => !ScoreColumns.ClassesOf(chain.OutputSchema).Names.SequenceEqual(classes.Names)))
            {
                throw new InvalidInputException(
                    "One member of the `ensemble` could use no recording of some class. Leave that member out."
                );
            }

            return new Mapping(Columns(classes), [.. chains.SelectMany(chain => chain.Inputs).Distinct()], (row, remember) =>
            {
                DataViewRow[] scored = Array.ConvertAll(chains, chain => chain.GetRow(row, remember));
                Func<float[]>[] votes = Array.ConvertAll(scored, ScoreColumns.ProbabilityReader);
                Func<RowNotes>[] notes = Array.ConvertAll(scored, RowNotes.Reader);
                Func<float[]> scores = row.Once(() =>
                    Combine(
                        [.. votes.Select((vote, m) => notes[m]().IsOk ? new Calibrator(Temperatures[m], []).Apply(vote()) : [])],
                        Weights
                    )
                        is [_, ..] mean
                        ? new MeanCorrection(Temperatures[^1], Rebalance).Apply(mean, classSizes)
                        : [.. classes.Names.Select(_ => float.NaN)]
                );
                return
                [
                    .. ScoreColumns.GettersOf(classes, scores),
                    .. RowNotes.GettersOf(row.Once(() => Gather(Array.ConvertAll(notes, read => read())))),
                ];
            });
        }
    }
}
