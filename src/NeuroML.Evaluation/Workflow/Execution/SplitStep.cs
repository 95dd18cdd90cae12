namespace NeuroML.Evaluation;

/// <summary>Fits and tests the model of each split.</summary>
/// <param name="labelColumn">It tells this step's items from those of another label.</param>
/// <param name="maxSplits">The number of items. Duplicates may leave fewer splits, and the items beyond those do nothing.</param>
/// <param name="fitAndTest">Does one split, or returns null if there is no such split.</param>
internal sealed class SplitStep(string labelColumn, int maxSplits, Func<int, FoldResult?> fitAndTest) : WorkStep
{
    private readonly FoldResult?[] _results = new FoldResult?[maxSplits];

    public override string Name => "folds";

    public override int Count => maxSplits;

    /// <summary>Returns the results of the first splits, all of which must have run.</summary>
    public FoldResult[] Results(int splits) => [.. _results.Take(splits).Select(result => result!)];

    public override string Describe(int item) => Say($"split {item} of `{labelColumn}`");

    public override void Run(int item) => _results[item] ??= fitAndTest(item);

    public override string Export(int item) => _results[item]?.ToJson() ?? "";

    public override void Import(int item, string result) => _results[item] = result.Length == 0 ? null : FoldResult.Parse(result);
}
