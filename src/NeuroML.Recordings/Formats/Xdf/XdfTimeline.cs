namespace NeuroML.Recordings;

/// <summary>
/// Follows a signal's time stamps. It parts them at pauses, and fits a line to each part, which removes their jitter and gives the true
/// rate. A marker is then put on the sample that was recorded at its time, even where the true rate differs from the nominal one.
/// </summary>
internal sealed class XdfTimeline(double nominalRate)
{
    // Wireless devices deliver their samples in bursts, whose stamps are off by up to a few tenths of a second.
    private readonly double _shortestPauseSeconds = Math.Max(1, nominalRate > 0 ? 2.5 / nominalRate : 0);
    private readonly List<Part> _parts = [];
    private double _lastTime;
    private long _frames;

    /// <summary>The rate by the time stamps, in Hz, or null if they give none.</summary>
    public double? EffectiveRate
    {
        get
        {
            double rate = _parts.Sum(part => part.Count - 1.0) / _parts.Sum(part => (part.Count - 1) * part.Period);
            return rate is >= Limits.MinSampleRate and <= Limits.MaxSampleRate ? rate : null;
        }
    }

    public void Add(double time)
    {
        if (_parts.Count == 0 || Math.Abs(time - _lastTime) > _shortestPauseSeconds)
        {
            _parts.Add(new Part(_frames, time));
            Limits.CheckSegments(_parts.Count);
        }

        _parts[^1].Add(time);
        _lastTime = time;
        _frames++;
    }

    /// <summary>Returns where each part begins, when its samples are taken to come at some rate and its pauses keep their length.</summary>
    public Resumption[] Resumptions(double rate)
    {
        Resumption[] resumptions = new Resumption[_parts.Count];
        double onset = 0;
        foreach ((int index, Part part) in _parts.Index())
        {
            onset += index == 0 ? 0 : Math.Max(0, part.Start - _parts[index - 1].End);
            resumptions[index] = new Resumption(part.FirstFrame, onset);
            onset += part.Count / rate;
        }

        return resumptions;
    }

    /// <summary>Moves annotations from the recorder's clock to the seconds after the first sample.</summary>
    public IEnumerable<Annotation> Align(IEnumerable<Annotation> markers, double rate)
    {
        Resumption[] resumptions = Resumptions(rate);
        int[] order = [.. Enumerable.Range(0, _parts.Count).OrderBy(index => _parts[index].Start)];
        double[] starts = [.. order.Select(index => _parts[index].Start)];
        foreach (Annotation marker in markers)
        {
            int index = order[Timeline.IndexAtOrBefore(starts, marker.OnsetSeconds)];
            Part part = _parts[index];
            double within = Math.Min(Math.Max(marker.OnsetSeconds, part.Start), part.End);
            double frames = part.Period > 0 ? (within - part.Start) / part.Period : 0;
            double onset = resumptions[index].OnsetSeconds!.Value + (frames / rate) + (marker.OnsetSeconds - within);
            yield return marker with { OnsetSeconds = Math.Round(onset, 6) };
        }
    }

    /// <summary>Samples without a pause, and the least-squares line from their numbers to their times.</summary>
    private sealed class Part(long firstFrame, double firstTime)
    {
        private double _meanTime;
        private double _comoment;

        public long FirstFrame => firstFrame;

        public long Count { get; private set; }

        public double Period => Count > 1 ? Math.Max(0, _comoment / (Count * (((double)Count * Count) - 1) / 12)) : 0;

        public double Start => firstTime + _meanTime - (Period * (Count - 1) / 2);

        public double End => Start + (Period * Count);

        // This is Welford's update. The new sample's number lies Count / 2 above the mean of the numbers before it.
        public void Add(double time)
        {
            Count++;
            _meanTime += (time - firstTime - _meanTime) / Count;
            _comoment += Count / 2.0 * (time - firstTime - _meanTime);
        }
    }
}
