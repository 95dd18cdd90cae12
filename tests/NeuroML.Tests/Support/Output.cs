using System.Text.Json;
using System.Text.Json.Serialization;

namespace NeuroML.Tests;

/// <summary>Every column that a stage can add. Those that a pipeline lacks stay empty.</summary>
public sealed class Output
{
    private static readonly JsonSerializerOptions Json = new() { NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals };

    public float[] Samples { get; set; } = [];

    public string[] Channels { get; set; } = [];

    public double[] Epochs { get; set; } = [];

    public int RejectedEpochs { get; set; }

    public float[] EpochFeatures { get; set; } = [];

    public float[] Features { get; set; } = [];

    public float[] Score { get; set; } = [];

    public string Answer { get; set; } = "";

    public string Status { get; set; } = "";

    public string[] Warnings { get; set; } = [];

    public string[] Notices { get; set; } = [];

    public string[] Quality { get; set; } = [];

    public static Output[] Of(MLContext ml, ITransformer model, params Input[] rows) =>
        [
            .. ml.Data.CreateEnumerable<Output>(
                WithVectorScore(ml, model).Transform(ml.Data.LoadFromEnumerable(rows)),
                reuseRowObject: false,
                ignoreMissingColumns: true
            ),
        ];

    /// <summary>Turns a regression's score into a vector of one value, so that this class can hold it.</summary>
    public static ITransformer WithVectorScore(MLContext ml, ITransformer model)
    {
        IDataView scored = model.Transform(ml.Data.LoadFromEnumerable<Input>([]));
        bool isScalar = scored.Schema.GetColumnOrNull("Score")?.Type is NumberDataViewType;
        return isScalar ? model.Append(ml.Transforms.Concatenate("Score", "Score").Fit(scored)) : model;
    }

    /// <summary>Fits on some rows, and transforms others.</summary>
    public static Output Of(Func<EegCatalog, IEstimator<ITransformer>> stages, Input row, params Input[] training)
    {
        MLContext ml = new(seed: 1);
        return Of(ml, stages(ml.Transforms.Eeg()).Fit(ml.Data.LoadFromEnumerable(training is [] ? [row] : training)), row)[0];
    }

    public static string Dump(object value) => JsonSerializer.Serialize(value, Json);

    public static string[] SlotsOf(DataViewSchema.Column column)
    {
        VBuffer<ReadOnlyMemory<char>> names = default;
        column.GetSlotNames(ref names);
        return [.. names.DenseValues().Select(name => name.ToString())];
    }
}
