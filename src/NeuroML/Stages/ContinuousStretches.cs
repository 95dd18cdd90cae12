namespace NeuroML;

/// <summary>Finds the stretches of a recording that hold no pause and no span that is marked as bad.</summary>
internal static class ContinuousStretches
{
    // One second gives a spectrum with bins 1 Hz apart, which is the coarsest that separates the EEG bands.
    private const double ShortestSeconds = 1;

    // Windows are shortened until the stretches that can hold one make up this share of the signal.
    private const double LeastShareUsed = 0.8;

    /// <summary>Returns the stretches within an epoch, as ranges of each channel's samples. There is at least one.</summary>
    /// <exception cref="NoAnswerException">No stretch has two samples.</exception>
    public static Range[] Within(Recording recording, Epoch epoch)
    {
        List<Range> stretches = [];
        foreach (Segment segment in recording.Segments)
        {
            int start = Math.Max(segment.Start, epoch.Start);
            int end = Math.Min(segment.Start + segment.Length, epoch.Start + epoch.Length);
            if (start >= end)
            {
                continue;
            }

            foreach ((double onset, double stop) in recording.BadSpans.Select(span => (span.OnsetSeconds, span.EndSeconds)).Order())
            {
                int badStart = SampleAt(onset);
                int badEnd = SampleAt(stop);
                if (badStart < end && badEnd > start)
                {
                    stretches.Add(start..Math.Max(start, badStart));
                    start = Math.Min(end, badEnd);
                }
            }

            stretches.Add(start..end);

            int SampleAt(double seconds) =>
                (int)Math.Clamp(segment.Start + Math.Round((seconds - segment.OnsetSeconds) * recording.SampleRate), -1, int.MaxValue);
        }

        stretches.RemoveAll(stretch => LengthOf(stretch) < 2);
        if (stretches.Count == 0)
        {
            throw new NoAnswerException("it has no continuous stretch of two samples outside the spans that are marked as bad.");
        }

        return [.. stretches];
    }

    /// <summary>Returns the stretches of a whole recording.</summary>
    /// <exception cref="NoAnswerException">None is long enough for a spectrum.</exception>
    public static Range[] Of(Recording recording)
    {
        Range[] stretches = Within(recording, new Epoch(Number: 0, Start: 0, recording.Length, OnsetSeconds: 0));
        int longest = stretches.Max(LengthOf);
        if (longest >= Math.Round(ShortestSeconds * recording.SampleRate))
        {
            return stretches;
        }

        string cause = recording.BadSpans.Count > 0 ? " outside the spans that are marked as bad" : "";
        throw new NoAnswerException(
            Say($"its longest continuous stretch{cause} lasts {longest / recording.SampleRate:0.###} s, and {ShortestSeconds} s is needed.")
        );
    }

    /// <summary>
    /// Returns the number of samples in a window or an epoch of the wanted length. It is shortened, though not below 1 s, until the
    /// stretches that hold one make up most of the signal. Otherwise a single long stretch would push out all the others.
    /// </summary>
    public static int FittingLength(Recording recording, Range[] stretches, double wantedSeconds)
    {
        int[] lengths = [.. stretches.Select(LengthOf).OrderDescending()];
        double needed = LeastShareUsed * lengths.Sum();
        int used = 0;
        for (long samples = 0; samples < needed; used++)
        {
            samples += lengths[used];
        }

        int shortestUsed = lengths[used - 1];
        double floor = Math.Min(lengths[0], Math.Round(ShortestSeconds * recording.SampleRate));
        double fitting = Math.Max(shortestUsed, floor);
        double wanted = Math.Round(wantedSeconds * recording.SampleRate);
        return (int)Math.Max(2, Math.Min(fitting, wanted));
    }

    /// <summary>Cuts each stretch into epochs of one length, end to end.</summary>
    public static Epoch[] Cut(Recording recording, Range[] stretches, int length)
    {
        List<Epoch> epochs = [];
        foreach (Range stretch in stretches)
        {
            Segment segment = recording.Segments.Last(segment => segment.Start <= stretch.Start.Value);
            for (int start = stretch.Start.Value; start + length <= stretch.End.Value; start += length)
            {
                epochs.Add(new Epoch(epochs.Count, start, length, segment.OnsetSeconds + ((start - segment.Start) / recording.SampleRate)));
            }
        }

        return [.. epochs];
    }

    public static int LengthOf(Range stretch) => stretch.End.Value - stretch.Start.Value;
}
