using System.Numerics;
using NeuroML.Signal;

namespace NeuroML;

/// <summary>Interpolates channels from their neighbours, and prepares a recording for judging its channels.</summary>
internal static class ChannelFilling
{
    /// <summary>The fewest good channels through which a spline is worth fitting.</summary>
    public const int FewestAnchors = 4;

    private const double DriftHz = 1;

    /// <summary>Returns a copy in which the targets are spherical splines through the anchors. All of them need positions.</summary>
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

    /// <summary>Returns a copy that is high-passed at 1 Hz, since drift would dominate any measure of spread or likeness.</summary>
    public static Recording WithoutDrift(Recording recording)
    {
        // At a very low rate the edge moves down, to stay well below the Nyquist frequency.
        double edgeHz = Math.Min(DriftHz, recording.SampleRate / 8);
        IirFilter highPass = IirDesign.Butterworth(order: 4, lowHz: edgeHz, highHz: null, recording.SampleRate);
        return recording.Change(samples => highPass.ApplyZeroPhase(samples, recording.Channels.Count));
    }
}
