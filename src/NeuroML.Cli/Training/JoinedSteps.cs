using NeuroML.Evaluation;

namespace NeuroML.Cli;

/// <summary>The items of several steps, one step's after another's, as one step.</summary>
internal sealed class JoinedSteps(WorkStep[] steps) : WorkStep
{
    private readonly Part[] _parts = [.. steps.SelectMany(step => Enumerable.Range(0, step.Count).Select(item => new Part(step, item)))];

    public override string Name => steps[0].Name;

    public override int Count => _parts.Length;

    public override string Describe(int item) => _parts[item].Step.Describe(_parts[item].Item);

    public override void Run(int item) => _parts[item].Step.Run(_parts[item].Item);

    public override string Export(int item) => _parts[item].Step.Export(_parts[item].Item);

    public override void Import(int item, string result) => _parts[item].Step.Import(_parts[item].Item, result);

    private sealed record Part(WorkStep Step, int Item);
}
