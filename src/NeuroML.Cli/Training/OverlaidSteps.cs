using NeuroML.Evaluation;

namespace NeuroML.Cli;

/// <summary>Several steps over the same items, as one step. An item runs in each of them, and they share its result.</summary>
internal sealed class OverlaidSteps(WorkStep[] steps) : WorkStep
{
    private readonly WorkStep _longest = steps.MaxBy(step => step.Count)!;

    public override string Name => _longest.Name;

    public override int Count => _longest.Count;

    public override string InputStamp => string.Concat(steps.Select(step => step.InputStamp));

    public override string Describe(int item) => _longest.Describe(item);

    public override void Run(int item)
    {
        foreach (WorkStep step in steps.Where(step => item < step.Count))
        {
            step.Run(item);
        }
    }

    public override string Export(int item) => _longest.Export(item);

    public override void Import(int item, string result)
    {
        foreach (WorkStep step in steps.Where(step => item < step.Count))
        {
            step.Import(item, result);
        }
    }
}
