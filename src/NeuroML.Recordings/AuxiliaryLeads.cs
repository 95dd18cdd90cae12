namespace NeuroML.Recordings;

/// <summary>The EOG and ECG that go along with a recording's EEG.</summary>
internal static class AuxiliaryLeads
{
    /// <summary>The name under which a lead travels, which says its type whatever its label was. Null for other channels.</summary>
    public static string? Name(ChannelType type, int index) =>
        type is ChannelType.Eog or ChannelType.Ecg ? Say($"{type.ToString().ToUpperInvariant()} {index}") : null;

    /// <summary>The leads among a recording's own channels, if it has any.</summary>
    public static Recording? Among(Recording recording) =>
        ChannelNaming
            .Resolve(recording.Channels)
            .Select((channel, i) => (Index: i, Name: Name(channel.Type, i)))
            .Where(lead => lead.Name is not null)
            .ToArray()
            is [_, ..] leads
            ? new Recording(
                recording.Pick([.. leads.Select(lead => lead.Index)]).Samples,
                recording.SampleRate,
                [.. leads.Select(lead => lead.Name!)],
                recording.Segments
            )
            : null;

    /// <summary>
    /// The leads at the instants of other segments and another rate. They are only compared with the EEG, for which straight lines between
    /// samples do.
    /// </summary>
    public static Recording Align(Recording leads, double sampleRate, IReadOnlyList<Segment> segments)
    {
        if (
            leads.SampleRate == sampleRate
            && leads.Segments.SequenceEqual(segments)
            && double.IsFinite(Signal.Amplitude.PeakToPeak(leads.Samples.Span))
        )
        {
            return leads;
        }

        int length = segments.Sum(segment => segment.Length);
        int from = 0;
        float[] samples = new float[leads.Channels.Count * length];
        foreach (Segment segment in segments)
        {
            while (from + 1 < leads.Segments.Count && leads.Segments[from + 1].OnsetSeconds <= segment.OnsetSeconds + 1e-9)
            {
                from++;
            }

            Segment source = leads.Segments[from];
            for (int c = 0; c < leads.Channels.Count && source.Length > 0; c++)
            {
                ReadOnlySpan<float> lead = leads.Channel(c).Slice(source.Start, source.Length);
                for (int i = 0; i < segment.Length; i++)
                {
                    double at = Math.Clamp(
                        (segment.OnsetSeconds - source.OnsetSeconds + (i / sampleRate)) * leads.SampleRate,
                        0,
                        lead.Length - 1
                    );
                    float value = float.Lerp(lead[(int)at], lead[(int)Math.Ceiling(at)], (float)(at % 1));
                    samples[(c * length) + segment.Start + i] = float.IsFinite(value) ? value : 0;
                }
            }
        }

        return new Recording(samples, sampleRate, leads.Channels, segments);
    }
}
