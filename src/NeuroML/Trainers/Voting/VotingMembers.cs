namespace NeuroML;

/// <summary>Checks, fits and scores the members of any stage that combines trainers.</summary>
internal static class VotingMembers
{
    /// <summary>Says what is wrong with a list of members, or returns null.</summary>
    public static string? Validate(IReadOnlyList<Stage> members)
    {
        if (members.Count == 0)
        {
            return "it has no members.";
        }

        Stage? misplaced = members.FirstOrDefault(member =>
            member is PoolStage or WrapperStage or CalibrationOptions or IntervalStage or ThresholdStage
        );
        return misplaced is null ? null : $"`{misplaced.Id}` cannot vote. List it beside the vote, under `model`.";
    }

    public static SchemaShape OutputShape(Stage stage, IReadOnlyList<Stage> members, SchemaShape input)
    {
        SchemaShape[] outputs = [.. members.Select(member => BinaryStage.Adapt(member, input).OutputShape(input))];
        Target[] targets = Array.ConvertAll(outputs, output => ScoreColumns.Require(output, stage));
        Array.ForEach(outputs, output => IntervalStage.RequireNone(output, stage));
        if (targets.Any(target => target.Task != targets[0].Task))
        {
            throw new InvalidInputException(
                $"Some members of `{stage.Id}` predict classes, and others a number. Take all of them from the same catalog of trainers."
            );
        }

        return ModelOutput.TrainerShape(input, targets[0]);
    }

    // Each member gets its own part of the seed, so that two of one kind do not grow the same trees.
    public static ITransformer[] Fit(IReadOnlyList<Stage> members, IDataView data, Workspace workspace) =>
        [
            .. members.Select(
                (member, index) =>
                    Compute.Current.ForPart(index, members.Count).Run(() => BinaryStage.Adapt(member, data).Fit(data, workspace))
            ),
        ];

    /// <summary>Maps each row to a weighted mean of the members' scores.</summary>
    /// <param name="stage">The stage that messages name.</param>
    /// <param name="members">The fitted members.</param>
    /// <param name="input">The schema of the rows.</param>
    /// <param name="combine">It takes each member's scores for a row, and returns their mean.</param>
    public static Mapping Map(
        Stage stage,
        IReadOnlyList<ITransformer> members,
        DataViewSchema input,
        Func<Target, float[][], float[]> combine
    )
    {
        ThresholdStage.RequireNone(members);
        MapperChain[] chains = [.. members.Select(member => new MapperChain(member, input, ScoreColumns.Inputs))];
        Target target = ScoreColumns.TargetOf(chains[0].OutputSchema);
        if (chains.Any(chain => !ScoreColumns.TargetOf(chain.OutputSchema).HasSameScores(target)))
        {
            throw new InvalidInputException(
                $"The members of `{stage.Id}` have different classes, or order them differently. "
                    + "Map the label to a key once, before the vote."
            );
        }

        return ModelOutput.MapTrainer(
            input,
            target,
            chains.SelectMany(chain => chain.Inputs),
            row =>
            {
                Func<float[]>[] readers = Array.ConvertAll(chains, chain => ScoreColumns.Reader(chain.GetRow(row, useCache: false)));
                return () => combine(target, Array.ConvertAll(readers, read => read()));
            }
        );
    }

    /// <summary>Adds up each score over the members, times their weights.</summary>
    public static double[] WeightedSums(IReadOnlyList<float[]> votes, IReadOnlyList<double> weights) =>
        [.. votes[0].Select((_, k) => votes.Select((vote, member) => weights[member] * vote[k]).Sum())];

    /// <summary>Returns the feature column that the members read, for ML.NET's permutation importance.</summary>
    public static string FeatureColumnOf(IEnumerable<ITransformer> members) =>
        members.SelectMany(StageTransformer.Steps).Select(PredictionTransformer.FeatureColumnOf).OfType<string>().FirstOrDefault()
        ?? ColumnNames.Features;
}
