namespace NeuroML;

/// <summary>What all ways of combining trainers share.</summary>
internal static class Ballot
{
    public static string? FindFault(IReadOnlyList<Stage> members) =>
        members.Count == 0 ? "it has no members."
        : members.FirstOrDefault(member => member is PoolStage or WrapperStage or CalibrationOptions or ThresholdStage) is { } step
            ? $"`{step.Id}` cannot vote. List it beside the vote, under `model`."
        : null;

    public static SchemaShape Predict(Stage stage, IReadOnlyList<Stage> members, SchemaShape input)
    {
        SchemaShape[] outputs = [.. members.Select(member => member.Predict(input))];
        Array.ForEach(outputs, output => ScoreColumns.Require(output, stage));
        return Column.ShapeAfter(
            input,
            ScoreColumns.Columns(ClassLabels.Require(outputs[0], stage, ColumnNames.PredictedLabel), spelledOut: false)
        );
    }

    // Two members of one kind must not draw the same trees.
    public static ITransformer[] Fit(IReadOnlyList<Stage> members, IDataView data, Workspace workspace) =>
        [.. members.Select((member, index) => Compute.Current.ForPart(index, members.Count).Run(() => member.Fit(data, workspace)))];

    public static Mapping Map(Stage stage, IReadOnlyList<ITransformer> members, DataViewSchema input, Func<float[][], float[]> combine)
    {
        ThresholdStage.RequireNone(members);
        IRowToRowMapper[] mappers = [.. members.Select(member => member.GetRowToRowMapper(input))];
        ClassLabels classes = ScoreColumns.ClassesOf(mappers[0].OutputSchema);
        if (mappers.Any(mapper => !ScoreColumns.ClassesOf(mapper.OutputSchema).Names.SequenceEqual(classes.Names)))
        {
            throw new InvalidInputException(
                $"The members of `{stage.Id}` have different classes, or order them differently. "
                    + $"Map the label to a key once, before the vote."
            );
        }
        IEnumerable<string> inputs = mappers
            .SelectMany(mapper => mapper.GetDependencies([mapper.OutputSchema[ColumnNames.Score]]))
            .Select(column => column.Name);
        return ScoreColumns.Map(input, classes, spelledOut: false, inputs, row =>
        {
            Func<float[]>[] votes =
            [
                .. mappers.Select(mapper => ScoreColumns.ProbabilityReader(mapper.GetRow(row, [mapper.OutputSchema[ColumnNames.Score]]))),
            ];
            return () => combine(Array.ConvertAll(votes, vote => vote()));
        });
    }

    public static float[] Mean(float[][] votes, Func<int, double> weight) =>
        ScoreColumns.Normalised([.. votes[0].Select((_, k) => votes.Select((vote, m) => weight(m) * vote[k]).Sum())]);
}
