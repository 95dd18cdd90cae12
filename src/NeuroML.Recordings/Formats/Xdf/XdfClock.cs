using MathNet.Numerics.Statistics;

namespace NeuroML.Recordings;

/// <summary>Brings a stream's time stamps onto the recorder's clock, by the offsets that were measured every few seconds.</summary>
/// <remarks>Between resets of the sender's clock, the offsets follow a line, and single measurements may lie far off it.</remarks>
internal sealed class XdfClock
{
    // No network delays a measurement by this much, so a larger step is a reset.
    private const double ResetSeconds = 1;

    private readonly List<Measurement> _measurements = [];
    private long[]? _fileOffsets;
    private Line[] _lines = [];

    public void Add(long fileOffset, double time, double offsetSeconds)
    {
        if (double.IsFinite(time) && double.IsFinite(offsetSeconds))
        {
            _measurements.Add(new Measurement(fileOffset, time, offsetSeconds));
        }
    }

    /// <summary>Returns the recorder's time for a time stamp that stands at some offset in the file.</summary>
    public double Correct(double time, long fileOffset)
    {
        if (_measurements.Count == 0)
        {
            return time;
        }

        if (_fileOffsets is null)
        {
            _fileOffsets = [.. _measurements.Select(measurement => measurement.FileOffset)];
            _lines = FitLines();
        }

        // Around a reset, the stamp belongs to whichever of the neighbouring measurements it is nearer to.
        int before = _lines[0] == _lines[^1] ? 0 : Timeline.IndexAtOrBefore(_fileOffsets, fileOffset);
        int after = Math.Min(before + 1, _lines.Length - 1);
        bool isAfter = Math.Abs(time - _measurements[after].Time) < Math.Abs(time - _measurements[before].Time);
        Line line = _lines[isAfter ? after : before];
        return time + line.OffsetSeconds + (line.Drift * (time - line.Time));
    }

    // The median of the slopes between distant pairs, and then of the offsets, is not moved by outliers.
    private static Line Fit(List<Measurement> run)
    {
        double[] slopes =
        [
            .. run.Zip(run.Skip((run.Count + 1) / 2), (early, late) => (late.OffsetSeconds - early.OffsetSeconds) / (late.Time - early.Time))
                .Where(double.IsFinite),
        ];
        double drift = slopes.Length > 0 ? slopes.Median() : 0;
        double start = run[0].Time;
        return new Line(start, run.Select(measurement => measurement.OffsetSeconds - (drift * (measurement.Time - start))).Median(), drift);
    }

    // Returns the line of each measurement's run.
    private Line[] FitLines()
    {
        List<Line> lines = [];
        for (int end = 1; end <= _measurements.Count; end++)
        {
            if (end == _measurements.Count || IsReset(end))
            {
                List<Measurement> run = _measurements[lines.Count..end];
                lines.AddRange(Enumerable.Repeat(Fit(run), run.Count));
            }
        }

        return [.. lines];
    }

    // A step that the next measurement takes back, or that takes back the last, is an outlier.
    private bool IsReset(int index) =>
        Differ(index - 1, index) && Differ(index - 1, Math.Min(index + 1, _measurements.Count - 1)) && Differ(Math.Max(0, index - 2), index);

    private bool Differ(int first, int second) =>
        Math.Abs(_measurements[first].OffsetSeconds - _measurements[second].OffsetSeconds) > ResetSeconds;

    private sealed record Measurement(long FileOffset, double Time, double OffsetSeconds);

    private sealed record Line(double Time, double OffsetSeconds, double Drift);
}
