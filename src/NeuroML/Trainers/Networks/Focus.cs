namespace NeuroML;

/// <summary>Where a network looks: on the scalp, in time, or both.</summary>
/// <param name="Kind"><c>Grad-CAM</c>, <c>channel attention</c> or <c>attention over time</c>.</param>
/// <param name="ByChannel">Empty if that layer no longer tells the channels apart.</param>
/// <param name="ByTime">At the middle of each step. Empty if it has no time axis.</param>
public sealed record Focus(string Kind, IReadOnlyDictionary<string, double> ByChannel, IReadOnlyList<(double Seconds, double Value)> ByTime)
{
    internal const string GradCam = "Grad-CAM";
    internal const string ChannelAttention = "channel attention";
    internal const string TimeAttention = "attention over time";
}
