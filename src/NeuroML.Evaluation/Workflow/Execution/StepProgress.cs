namespace NeuroML.Evaluation;

/// <summary>Reports the progress of one step of a run under that step's name.</summary>
internal sealed class StepProgress(IProgress<(string Step, double Done)>? progress, string name) : IProgress<double>
{
    public void Report(double value) => progress?.Report((name, value));
}
