using Microsoft.ML.Model.OnnxConverter;

namespace NeuroML;

/// <summary>The rows after a fitted stage. <c>ConvertToOnnx</c> walks back through such views, and asks each for its nodes.</summary>
internal sealed class StageView(StageTransformer transformer, IDataView source, RowMapper mapper)
    : MappedView(source, mapper),
        ITransformCanSaveOnnx
{
    // ML.NET takes the answer "no" as the place at which the graph begins, and would silently write one without the model.
    bool ICanSaveOnnx.CanSaveOnnx(OnnxContext ctx)
    {
        OnnxExport.RequireExportable(transformer);
        return true;
    }

    void ISaveAsOnnx.SaveAsOnnx(OnnxContext ctx) => OnnxExport.Write(new OnnxGraph(ctx), transformer, Source.Schema, Schema);

    void ICanSaveModel.Save(ModelSaveContext ctx) =>
        throw new NotSupportedException($"The rows after `{transformer.Stage.Id}` cannot be saved as a model. Save its transformer.");
}
