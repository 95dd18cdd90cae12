namespace NeuroML;

/// <summary>
/// Averages whole models. Unlike in a vote, each member has its own cleaning and features. Members that cannot score a recording are left
/// out of its answer.
/// </summary>
[Stage("ensemble", "The weighted mean of several whole models' probabilities, or of their predicted values.")]
internal sealed record EnsembleStage : Stage
{
    // Among many members, one often finds a recording unlike its training data. A warning needs one in this many, by weight.
    private const double MembersForEachWarning = 3;

    public IReadOnlyList<Stage> Members { get; init; } = [];

    [Option("weights", "One for each member.", Min = 0)]
    public IReadOnlyList<double> Weights { get; init; } = [];

    [Option("temperatures", "One for each member, and then one for their mean.", Min = 0.01, Max = 1000)]
    public IReadOnlyList<double> Temperatures { get; init; } = [];

    [Option("rebalance", "How far the mean is moved toward the rare classes.", Min = 0, Max = MeanCorrection.MostRebalance)]
    public double Rebalance { get; init; }

    internal override PipelineSection? Section => null;

    /// <summary>Returns the weighted mean of some probabilities. An empty vote is left out, and with no others the mean is empty.</summary>
    public static float[] Combine(IReadOnlyList<float[]> votes, IReadOnlyList<double> weights) =>
        Combine(votes, weights, (sums, _) => ScoreColumns.Normalised(sums));

    internal override SchemaShape OutputShape(SchemaShape input)
    {
        SchemaShape[] outputs = [.. Members.Select(member => member.OutputShape(input))];
        Array.ForEach(outputs, output => IntervalStage.RequireNone(output, this));
        return ModelOutput.WholeShape(input, ScoreColumns.Require(outputs[0], this));
    }

    internal override ITransformer Fit(IDataView data, Workspace workspace)
    {
        ITransformer[] members = VotingMembers.Fit(Members, data, workspace);
        if (Rebalance == 0)
        {
            return Transformer(members, []);
        }

        ClassLabels classes = ScoreColumns.ClassesOf(members[0].GetOutputSchema(data.Schema));
        ILookup<string, LabelledRow> rows = LabelledRow.Read(data, classes.ColumnName).ToLookup(row => row.Label);
        return Transformer(members, [.. classes.Names.Select(name => rows[name].Count())]);
    }

    internal override ITransformer Restore(BinaryReader state, IReadOnlyList<ITransformer> parts, Workspace workspace) =>
        Transformer(parts, Rebalance == 0 ? [] : state.ReadArray<int>());

    private static float[] Combine(IReadOnlyList<float[]> votes, IReadOnlyList<double> weights, Func<double[], double, float[]> mean)
    {
        int[] voters = [.. Enumerable.Range(0, votes.Count).Where(member => votes[member].Length > 0)];
        if (voters.Length == 0)
        {
            return [];
        }

        double[] voterWeights = Array.ConvertAll(voters, member => weights[member]);
        return mean(VotingMembers.WeightedSums(Array.ConvertAll(voters, member => votes[member]), voterWeights), voterWeights.Sum());
    }

    private Verdict Decide(Target target, float[][] votes, int[] classSizes)
    {
        if (votes.All(vote => vote.Length == 0))
        {
            return Verdict.None(target);
        }

        if (target is NumericTarget)
        {
            return Verdict.MostProbable(Combine(votes, Weights, target.Mean));
        }

        float[][] tempered =
        [
            .. votes.Select((vote, member) => vote.Length == 0 ? vote : new Calibrator(Temperatures[member], []).Apply(vote)),
        ];
        return Verdict.MostProbable(new MeanCorrection(Temperatures[^1], Rebalance).Apply(Combine(tempered, Weights), classSizes));
    }

    private RowNotes MergeNotes(RowNotes[] members)
    {
        RowNotes[] answering = Array.FindAll(members, member => member.IsOk);
        if (answering.Length == 0)
        {
            return members[0];
        }

        double warningWeight = Weights.Where((_, member) => members[member].Warnings.Any(OutOfDistributionCheck.IsWarning)).Sum();
        bool isOutOfDistribution = warningWeight >= Weights.Sum() / MembersForEachWarning;
        List<string> warnings =
        [
            .. answering
                .SelectMany(member => member.Warnings)
                .Where(warning => isOutOfDistribution || !OutOfDistributionCheck.IsWarning(warning))
                .DistinctBy(warning => OutOfDistributionCheck.IsWarning(warning) ? "" : warning),
        ];
        if (members.FirstOrDefault(member => !member.IsOk) is { } silent)
        {
            warnings.Add(Say($"ensemble: {members.Length - answering.Length} of its {members.Length} members gave {silent.Status}"));
        }

        return new RowNotes(RowNotes.Ok, warnings, [.. answering.SelectMany(member => member.Notices).Distinct()])
        {
            Quality = answering.MaxBy(member => member.Quality.Count)!.Quality,
        };
    }

    private StageTransformer Transformer(IReadOnlyList<ITransformer> members, int[] classSizes)
    {
        return new StageTransformer(this, Map) { Parts = members, WriteState = writer => writer.WriteArray<int>(classSizes) };

        Mapping Map(DataViewSchema input)
        {
            string[] outputs = [ColumnNames.Score, .. RowNotes.Columns.Select(column => column.Name)];
            MapperChain[] chains = [.. members.Select(member => new MapperChain(member, input, _ => outputs))];
            Target target = ScoreColumns.TargetOf(chains[0].OutputSchema);
            if (chains.Any(chain => !ScoreColumns.TargetOf(chain.OutputSchema).HasSameScores(target)))
            {
                throw new InvalidInputException(
                    "One member of the `ensemble` could use no recording of some class. Leave that member out."
                );
            }

            return ModelOutput.MapWhole(
                input,
                target,
                chains.SelectMany(chain => chain.Inputs),
                (row, useCache) =>
                {
                    DataViewRow[] scored = Array.ConvertAll(chains, chain => chain.GetRow(row, useCache));
                    Func<float[]>[] scores = Array.ConvertAll(scored, ScoreColumns.Reader);
                    Func<RowNotes>[] notes = Array.ConvertAll(scored, RowNotes.Reader);
                    return new ModelOutput.Readers(
                        row.Once(() =>
                            Decide(target, [.. scores.Select((read, member) => notes[member]().IsOk ? read() : [])], classSizes)
                        ),
                        row.Once(() => MergeNotes(Array.ConvertAll(notes, read => read())))
                    );
                }
            );
        }
    }
}
