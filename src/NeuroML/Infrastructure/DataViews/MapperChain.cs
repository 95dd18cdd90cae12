namespace NeuroML;

/// <summary>
/// Maps one row through a nested model. Unlike ML.NET's own chain of mappers, it lets NeuroML's stages remember their results.
/// </summary>
internal sealed class MapperChain
{
    private readonly List<(IRowToRowMapper Mapper, DataViewSchema.Column[] Active)> _steps = [];

    /// <param name="model">The nested model.</param>
    /// <param name="input">The schema of the rows.</param>
    /// <param name="outputs">It names the columns that will be read from the model's output.</param>
    public MapperChain(ITransformer model, DataViewSchema input, Func<DataViewSchema, string[]> outputs)
    {
        List<IRowToRowMapper> mappers = [];
        OutputSchema = input;
        foreach (ITransformer step in StageTransformer.Steps(model))
        {
            mappers.Add(step.GetRowToRowMapper(OutputSchema));
            OutputSchema = mappers[^1].OutputSchema;
        }

        DataViewSchema.Column[] active = Array.ConvertAll(outputs(OutputSchema), name => OutputSchema[name]);
        foreach (IRowToRowMapper mapper in Enumerable.Reverse(mappers))
        {
            _steps.Insert(0, (mapper, active));
            active = [.. mapper.GetDependencies(active)];
        }

        Inputs = Array.ConvertAll(active, column => column.Name);
    }

    public DataViewSchema OutputSchema { get; }

    public string[] Inputs { get; }

    public DataViewRow GetRow(DataViewRow input, bool useCache) =>
        _steps.Aggregate(
            input,
            (row, step) =>
                step.Mapper is RowMapper stageMapper ? stageMapper.GetRow(row, step.Active, useCache) : step.Mapper.GetRow(row, step.Active)
        );
}
