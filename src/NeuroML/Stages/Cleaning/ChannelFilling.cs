using System.Numerics;
using NeuroML.Signal;

namespace NeuroML;

internal static class ChannelFilling
{
    public const int FewestAnchors = 4;

    /// <summary>A copy in which some channels are spherical splines through others. All of those have places.</summary>
    public static Recording Interpolate(Recording recording, IReadOnlyList<Vector3?> positions, int[] anchors, int[] targets)
    {
        SphericalSpline spline = new([.. anchors.Select(c => positions[c]!.Value)], [.. targets.Select(c => positions[c]!.Value)]);
        float[] filled = spline.Apply(recording.Pick(anchors).Samples.Span);
        float[] samples = recording.Samples.ToArray();
        foreach ((int k, int c) in targets.Index())
        {
            filled.AsSpan(k * recording.Length, recording.Length).CopyTo(samples.AsSpan(c * recording.Length));
        }

        return new Recording(samples, recording.SampleRate, recording.Channels, recording.Segments);
    }

    /// <summary>A copy without what lies below 1 Hz, whose drift would decide any measure of spread or likeness.</summary>
    public static Recording WithoutDrift(Recording recording) =>
        recording.Change(samples =>
            IirDesign
                .Butterworth(4, Math.Min(1, recording.SampleRate / 8), null, recording.SampleRate)
                .ApplyZeroPhase(samples, recording.Channels.Count)
        );
}
