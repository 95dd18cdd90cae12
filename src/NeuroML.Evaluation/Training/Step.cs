namespace NeuroML.Evaluation;

/// <summary>The progress of one named step of a run.</summary>
internal sealed class Step(IProgress<(string Step, double Done)>? progress, string name) : IProgress<double>
{
    public void Report(double value) => progress?.Report((name, value));
}
