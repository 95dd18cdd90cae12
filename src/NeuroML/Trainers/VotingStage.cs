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
        Members.Count == 0 ? "it has no members."
        : Members.FirstOrDefault(member => member is PoolStage or WrapperStage or CalibrationOptions) is { } step ? $"`{step.Id}` cannot vote. List it beside `voting`."
        : Weights is not null && Weights.Count != Members.Count ? $"it has {Counted(Members.Count, "member")} and {Counted(Weights.Count, "weight")}."
        : Weights?.Sum() == 0 ? "every weight is 0."
        : null;

    internal override SchemaShape Predict(SchemaShape input)
    {
        SchemaShape[] outputs = [.. Members.Select(member => member.Predict(input))];
        Array.ForEach(outputs, output => ScoreColumns.Require(output, this));
        return Column.ShapeAfter(input, ScoreColumns.Columns(ClassLabels.Require(outputs[0], this, ColumnNames.PredictedLabel), spelledOut: false));
    }

    // Two members of one kind must not draw the same trees.
    internal override ITransformer Fit(IDataView data, Workspace workspace) =>
        Transformer([.. Members.Select((member, index) => Compute.Current.ForPart(index).Run(() => member.Fit(data, workspace)))]);

    internal override ITransformer Restore(BinaryReader state, IReadOnlyList<ITransformer> parts, Workspace workspace) => Transformer(parts);

    private StageTransformer Transformer(IReadOnlyList<ITransformer> members)
    {
        return new StageTransformer(this, Map) { Parts = members };

        Mapping Map(DataViewSchema input)
        {
            IRowToRowMapper[] mappers = [.. members.Select(member => member.GetRowToRowMapper(input))];
            ClassLabels classes = ScoreColumns.ClassesOf(mappers[0].OutputSchema);
            if (mappers.Any(mapper => !ScoreColumns.ClassesOf(mapper.OutputSchema).Names.SequenceEqual(classes.Names)))
            {
                throw new InvalidInputException("The members of `voting` have different classes, or order them differently. Map the label to a key once, before the vote.");
            }

            IEnumerable<string> inputs = mappers.SelectMany(mapper => mapper.GetDependencies([mapper.OutputSchema[ColumnNames.Score]])).Select(column => column.Name);
            return ScoreColumns.Map(input, classes, spelledOut: false, inputs, row =>
            {
                Func<float[]>[] votes = [.. mappers.Select(mapper => ScoreColumns.ProbabilityReader(mapper.GetRow(row, [mapper.OutputSchema[ColumnNames.Score]])))];
                return () =>
                {
                    float[][] cast = Array.ConvertAll(votes, vote => vote());
                    return ScoreColumns.Normalised([.. classes.Names.Select((_, k) => cast.Select((vote, m) => (Weights?[m] ?? 1) * vote[k]).Sum())]);
                };
            });
        }
    }
}
