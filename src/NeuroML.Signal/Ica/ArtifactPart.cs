namespace NeuroML.Signal;

/// <summary>Separates an artifact from the brain activity that shares its component.</summary>
/// <remarks>
/// The brain has more sources than a cap has channels, so every component holds some of it. With 19 channels, removing five whole costs
/// about a fifth of the EEG.
/// </remarks>
internal static class ArtifactPart
{
    private const double EyesUpToHz = 4;
    private const double AlphaFromHz = 7;
    private const double MuscleFromHz = 14;
    private const double MainsQuality = 10;

    /// <summary>The part of a component's time course in the artifact's own band, and its large transients outside that band.</summary>
    /// <remarks>
    /// A loose electrode has every band but alpha. Of a heart component it is what repeats with every beat or, without a steady pulse, all.
    /// </remarks>
    public static float[] Of(ComponentKind kind, ReadOnlySpan<float> course, double sampleRate)
    {
        if (kind == ComponentKind.Heart)
        {
            return Heartbeats.Average(course, sampleRate) ?? course.ToArray();
        }

        IirFilter? spare = kind switch
        {
            ComponentKind.ChannelNoise => IirDesign.Butterworth(4, AlphaFromHz, MuscleFromHz, sampleRate),
            ComponentKind.Eye => IirDesign.Butterworth(4, EyesUpToHz, null, sampleRate),
            ComponentKind.Muscle => IirDesign.Butterworth(4, null, MuscleFromHz, sampleRate),
            ComponentKind.LineNoise when Mains.FindHz(course, 1, sampleRate) is { } hz => IirDesign.Notch(hz, MainsQuality, sampleRate),
            _ => null,
        };
        float[] part = course.ToArray();
        float[] rest = course.ToArray();
        if (spare is not null)
        {
            spare.ApplyZeroPhase(rest, 1);
            TensorPrimitives.Subtract(rest, WaveletShrinkage.Transients(rest, sampleRate, withDrift: false), rest);
            TensorPrimitives.Subtract(part, rest, part);
        }

        return part;
    }
}
