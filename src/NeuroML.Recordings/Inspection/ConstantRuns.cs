using System.Runtime.CompilerServices;

namespace NeuroML.Recordings;

/// <summary>
/// Follows one channel, a block at a time, and finds where it keeps exactly one value, which no live signal does for long.
/// </summary>
/// <param name="shortestRun">The fewest samples of a run that is listed.</param>
internal sealed class ConstantRuns(long shortestRun)
{
    // A coarse signal may repeat its highest value once by chance.
    private const int ShortestClip = 3;

    private readonly List<Run> _runs = [];
    private Extreme _lowest = new(float.PositiveInfinity, 0);
    private Extreme _highest = new(float.NegativeInfinity, 0);
    private float _value = float.NaN;
    private long _start;

    /// <summary>The number of samples so far.</summary>
    public long Length { get; private set; }

    /// <summary>The long runs, in order. The last is listed only after <see cref="Finish"/>.</summary>
    public IReadOnlyList<Run> Runs => _runs;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<float> samples)
    {
        for (int i = 0; i < samples.Length; i++)
        {
            if (samples[i] != _value)
            {
                EndRun(Length + i);
                _value = samples[i];
            }
        }

        Length += samples.Length;
    }

    public ConstantRuns Finish()
    {
        EndRun(Length);
        return this;
    }

    /// <summary>
    /// Returns the share of the samples in which the channel stays at its lowest or highest value, apart from some padding.
    /// </summary>
    public double ClippedShare(IReadOnlyList<(long Start, long End)> padding)
    {
        bool varies = _lowest.Value < _highest.Value;
        if (!varies)
        {
            return 0;
        }

        long padded = _runs
            .Where(run => run.Value == _lowest.Value || run.Value == _highest.Value)
            .Sum(run => padding.Sum(span => Math.Max(0, Math.Min(run.End, span.End) - Math.Max(run.Start, span.Start))));
        return (double)(_lowest.Samples + _highest.Samples - padded) / Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void EndRun(long end)
    {
        long length = end - _start;
        if (length >= shortestRun)
        {
            _runs.Add(new Run(_start, end, _value));
        }

        long clipped = length >= ShortestClip ? length : 0;
        if (_value <= _lowest.Value)
        {
            _lowest = new Extreme(_value, clipped + (_value == _lowest.Value ? _lowest.Samples : 0));
        }

        if (_value >= _highest.Value)
        {
            _highest = new Extreme(_value, clipped + (_value == _highest.Value ? _highest.Samples : 0));
        }

        _start = end;
    }

    /// <summary>The samples from <c>Start</c> up to <c>End</c>, which all have one value.</summary>
    public readonly record struct Run(long Start, long End, float Value);

    /// <summary>A lowest or highest value, and the number of samples in runs at it.</summary>
    private readonly record struct Extreme(float Value, long Samples);
}
