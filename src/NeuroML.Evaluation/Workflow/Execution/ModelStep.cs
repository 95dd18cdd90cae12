namespace NeuroML.Evaluation;

/// <summary>Fits the final model beside the splits that are still to do. It is the longest fit, so it is the first item.</summary>
internal sealed class ModelStep(Func<ITransformer> fitFinal, SplitStep splits, int splitCount) : WorkStep
{
    public override string Name => "Models";

    public override int Count => splitCount + 1;

    /// <summary>The model of the whole cohort, once its item has run.</summary>
    public ITransformer? Final { get; private set; }

    public override void Run(int item)
    {
        if (item == 0)
        {
            Final = fitFinal();
        }
        else
        {
            splits.Run(item - 1);
        }
    }
}
