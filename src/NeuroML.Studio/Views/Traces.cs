using System.Numerics.Tensors;
using NeuroML.Signal;

namespace NeuroML.Studio;

/// <summary>A window's signals, with no more values than a screen can show. No peak is lost in thinning them.</summary>
internal sealed class Traces
{
    private const double FilterMarginSeconds = 10;

    private readonly CleanedBlock _block;
    private readonly WindowQuery _window;
    private readonly int _count;
    private readonly int _each;

    public Traces(CleanedBlock block, WindowQuery window, int points)
    {
        int samples = points is >= 10 and <= 10_000
            ? Math.Max(1, (int)Math.Round(window.Seconds * block.Cleaned.SampleRate))
            : throw new InvalidInputException(Say($"`points` must be from 10 to 10,000, and is {points}."));
        (_block, _window, _each) = (block, window, samples <= points ? 1 : (int)Math.Ceiling(samples / (double)(points / 2)));
        _count = (samples + _each - 1) / _each;
    }

    public TracesReply Of(string? split, bool raw)
    {
        Recording cleaned = _block.Cleaned;
        double step = (_each == 1 ? 1 : _each / 2.0) / _block.Cleaned.SampleRate;
        return new(
            _window.Start,
            step,
            split is not null
                ? [.. Bands(CleanedBlock.IndexOf(cleaned, split))]
                :
                [
                    .. cleaned.Channels.Select(
                        (name, c) =>
                            new TraceReply(name, Thin(cleaned, c), raw ? Thin(_block.Raw, CleanedBlock.IndexOf(_block.Raw, name)) : null)
                    ),
                ]
        );
    }

    private IEnumerable<TraceReply> Bands(int channel)
    {
        Recording whole = _block.Cleaned;
        double rate = _block.Cleaned.SampleRate;
        yield return new TraceReply(whole.Channels[channel], Thin(whole, channel), null);
        (float[], double)[] parts =
        [
            .. whole
                .Segments.Select(segment =>
                {
                    int Index(double time) => (int)Math.Clamp(Math.Round((time - segment.OnsetSeconds) * rate), 0, segment.Length);
                    int from = Index(_window.Start - FilterMarginSeconds);
                    int to = Index(_window.Start + _window.Seconds + FilterMarginSeconds);
                    return (whole.Channel(channel).Slice(segment.Start + from, to - from).ToArray(), segment.OnsetSeconds + (from / rate));
                })
                .Where(part => part.Item1.Length > 0),
        ];
        foreach (FrequencyBand band in FrequencyBand.Classical.Where(band => band.LowHz < 0.45 * rate && parts.Length > 0))
        {
            IirFilter filter = IirDesign.Butterworth(4, band.LowHz, Math.Min(band.HighHz, 0.47 * rate), rate);
            yield return new TraceReply(
                band.Name,
                Thin(Recording.Join(parts, rate, [band.Name]).Change(samples => filter.ApplyZeroPhase(samples, 1)), 0),
                null
            );
        }
    }

    private float?[] Thin(Recording signal, int channel)
    {
        float?[] values = new float?[_each == 1 ? _count : 2 * _count];
        foreach (Segment segment in signal.Segments)
        {
            ReadOnlySpan<float> samples = signal.Channel(channel).Slice(segment.Start, segment.Length);
            long first = (long)Math.Round((_window.Start - segment.OnsetSeconds) * signal.SampleRate);
            for (long k = Math.Max(0, -first / _each); k < _count && first + (k * _each) < samples.Length; k++)
            {
                ReadOnlySpan<float> part = samples[
                    (int)Math.Max(0, first + (k * _each))..(int)Math.Clamp(first + ((k + 1) * _each), 0, samples.Length)
                ];
                if (_each == 1)
                {
                    values[k] = part.IsEmpty ? null : part[0];
                }
                else if (!part.IsEmpty)
                {
                    float low = TensorPrimitives.Min(part);
                    float high = TensorPrimitives.Max(part);
                    (values[2 * k], values[(2 * k) + 1]) = part[0] < part[^1] ? (low, high) : (high, low);
                }
            }
        }

        float mean = values.Average() ?? 0;
        return Array.ConvertAll(values, value => value is { } own ? MathF.Round(own - mean, 2) : (float?)null);
    }
}
