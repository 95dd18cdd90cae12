namespace NeuroML.Recordings;

/// <summary>The EOG and ECG that go along with a recording's EEG.</summary>
internal static class AuxiliaryLeads
{
    // Two onsets that are closer than this differ only by rounding.
    private const double SameTimeSeconds = 1e-9;

    /// <summary>Returns the name under which a lead travels, which says its type. Other channels get null.</summary>
    public static string? Name(ChannelType type, int index) =>
        type is ChannelType.Eog or ChannelType.Ecg ? Say($"{type.ToString().ToUpperInvariant()} {index}") : null;

    /// <summary>Returns the leads among a recording's own channels, or null if it has none.</summary>
    public static Recording? Among(Recording recording)
    {
        string?[] names = [.. ChannelNaming.Resolve(recording.Channels).Select((channel, i) => Name(channel.Type, i))];
        int[] leads = [.. Enumerable.Range(0, names.Length).Where(i => names[i] is not null)];
        if (leads.Length == 0)
        {
            return null;
        }

        return new Recording(recording.Pick(leads).Samples, recording.SampleRate, [.. names.OfType<string>()], recording.Segments);
    }

    /// <summary>
    /// Returns the leads at the instants of other segments and another rate. They are only compared with the EEG, for which linear
    /// interpolation is enough.
    /// </summary>
    public static Recording Align(Recording leads, double sampleRate, IReadOnlyList<Segment> segments)
    {
        if (leads.SampleRate == sampleRate && leads.Segments.SequenceEqual(segments) && leads.IsFinite())
        {
            return leads;
        }

        int length = segments.Sum(segment => segment.Length);
        int current = 0;
        float[] samples = new float[leads.Channels.Count * length];
        foreach (Segment segment in segments)
        {
            while (current + 1 < leads.Segments.Count && leads.Segments[current + 1].OnsetSeconds <= segment.OnsetSeconds + SameTimeSeconds)
            {
                current++;
            }

            Segment source = leads.Segments[current];
            if (source.Length == 0)
            {
                continue;
            }

            double offsetSeconds = segment.OnsetSeconds - source.OnsetSeconds;
            for (int c = 0; c < leads.Channels.Count; c++)
            {
                ReadOnlySpan<float> lead = leads.Channel(c).Slice(source.Start, source.Length);
                for (int i = 0; i < segment.Length; i++)
                {
                    double position = Math.Clamp((offsetSeconds + (i / sampleRate)) * leads.SampleRate, 0, lead.Length - 1);
                    float value = float.Lerp(lead[(int)position], lead[(int)Math.Ceiling(position)], (float)(position % 1));
                    samples[(c * length) + segment.Start + i] = float.IsFinite(value) ? value : 0;
                }
            }
        }

        return new Recording(samples, sampleRate, leads.Channels, segments);
    }
}
