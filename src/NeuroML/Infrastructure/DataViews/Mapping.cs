namespace NeuroML;

/// <summary>What a fitted stage does to rows of one schema.</summary>
/// <param name="Outputs">The columns that it adds.</param>
/// <param name="Inputs">The columns that it may read.</param>
/// <param name="Bind">
/// Makes one getter for each output, over an input row. Getters must be lazy. The flag says whether results are worth remembering:
/// they are in a data view, which is read again for each fold, and not in a prediction engine.
/// </param>
internal sealed record Mapping(
    IReadOnlyList<Column> Outputs,
    IReadOnlyList<string> Inputs,
    Func<DataViewRow, bool, IReadOnlyList<Delegate>> Bind
);
