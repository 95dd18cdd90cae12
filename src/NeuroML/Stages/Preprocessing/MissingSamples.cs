using NeuroML.Signal;

namespace NeuroML;

/// <summary>Handles NaN and infinite samples, by which files mark drop-outs and cut artifacts.</summary>
internal static class MissingSamples
{
    /// <summary>Returns whether most of a channel's samples are missing, so that it is better interpolated than cut down.</summary>
    public static bool IsMostlyMissing(Recording recording, int channel)
    {
        ReadOnlySpan<float> samples = recording.Channel(channel);
        return !double.IsFinite(Amplitude.PeakToPeak(samples)) && 2 * samples.ToArray().Count(float.IsFinite) < samples.Length;
    }

    /// <summary>Cuts out every instant at which some channel has no value. What is left on either side are separate segments.</summary>
    public static Recording CutOut(Recording recording, StageRow row)
    {
        if (recording.IsFinite())
        {
            return recording;
        }

        bool[] missing = new bool[recording.Length];
        for (int c = 0; c < recording.Channels.Count; c++)
        {
            ReadOnlySpan<float> samples = recording.Channel(c);
            for (int i = 0; i < samples.Length; i++)
            {
                missing[i] |= !float.IsFinite(samples[i]);
            }
        }

        row.Warn(Say($"{missing.Count(absent => absent) / recording.SampleRate:0.###} s with NaN or infinite values were cut out."));
        if (recording.Without(missing) is not { } rest)
        {
            throw new NoAnswerException("at every instant some channel is NaN or infinite. Leave those channels out.");
        }

        return rest;
    }
}
