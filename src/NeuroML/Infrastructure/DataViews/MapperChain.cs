namespace NeuroML;

/// <summary>
/// Maps one row through a nested model. Unlike ML.NET's own chain of mappers, it lets NeuroML's stages remember their results.
/// </summary>
internal sealed class MapperChain
{
    private readonly List<(IRowToRowMapper Mapper, DataViewSchema.Column[] Active)> _steps = [];

    public MapperChain(ITransformer model, DataViewSchema input, string[] outputs)
    {
        List<IRowToRowMapper> mappers = [];
        OutputSchema = input;
        foreach (ITransformer step in StageTransformer.Steps(model))
        {
            mappers.Add(step.GetRowToRowMapper(OutputSchema));
            OutputSchema = mappers[^1].OutputSchema;
        }

        DataViewSchema.Column[] active = Array.ConvertAll(outputs, name => OutputSchema[name]);
        foreach (IRowToRowMapper mapper in Enumerable.Reverse(mappers))
        {
            _steps.Insert(0, (mapper, active));
            active = [.. mapper.GetDependencies(active)];
        }

        Inputs = Array.ConvertAll(active, column => column.Name);
    }

    public DataViewSchema OutputSchema { get; }

    public string[] Inputs { get; }

    public DataViewRow GetRow(DataViewRow input, bool remember) =>
        _steps.Aggregate(input, (row, step) =>
            step.Mapper is RowMapper own ? own.GetRow(row, step.Active, remember) : step.Mapper.GetRow(row, step.Active)
        );
}
