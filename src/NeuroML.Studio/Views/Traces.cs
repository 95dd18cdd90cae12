using System.Numerics.Tensors;
using NeuroML.Signal;

namespace NeuroML.Studio;

/// <summary>Reduces a window's signals to no more values than a screen can show.</summary>
/// <remarks>Where there are too many samples, each bin of them gives its lowest and its highest value, so that no peak is lost.</remarks>
internal sealed class Traces
{
    private const int FewestPoints = 10;
    private const int MostPoints = 10_000;
    private const int FilterOrder = 4;
    private const double FilterMarginSeconds = 10;

    // These are shares of the sample rate. A band that begins above the first is left out, and none reaches beyond the second.
    private const double HighestLowEdge = 0.45;
    private const double HighestHighEdge = 0.47;

    private readonly WindowQuery _window;
    private readonly int _points;

    public Traces(WindowQuery window, int points)
    {
        if (points is < FewestPoints or > MostPoints)
        {
            throw new InvalidInputException(Say($"`points` must be from {FewestPoints} to {MostPoints:N0}, and is {points}."));
        }

        _window = window;
        _points = points;
    }

    /// <summary>Returns every channel, with its raw trace if <paramref name="raw"/> is given.</summary>
    public TracesReply OfChannels(Recording cleaned, Recording? raw)
    {
        return Reply(cleaned, cleaned.Channels.Select(TraceOf));

        TraceReply TraceOf(string name, int channel) =>
            new(name, Decimate(cleaned, channel), raw is null ? null : Decimate(raw, raw.IndexOf(name)));
    }

    /// <summary>Returns one channel, and then its part in each of the classical bands.</summary>
    public TracesReply OfBands(Recording signal, string name)
    {
        int channel = signal.IndexOf(name);
        double rate = signal.SampleRate;
        List<TraceReply> traces = [new TraceReply(name, Decimate(signal, channel), null)];
        if (CutWithMargins(signal, channel) is not { } excerpt)
        {
            return Reply(signal, traces);
        }

        foreach (FrequencyBand band in FrequencyBand.Classical.Where(band => band.LowHz < HighestLowEdge * rate))
        {
            IirFilter filter = IirDesign.Butterworth(FilterOrder, band.LowHz, Math.Min(band.HighHz, HighestHighEdge * rate), rate);
            Recording filtered = excerpt.Change(samples => filter.ApplyZeroPhase(samples, 1));
            traces.Add(new TraceReply(band.Name, Decimate(filtered, 0), null));
        }

        return Reply(signal, traces);
    }

    private TracesReply Reply(Recording signal, IEnumerable<TraceReply> traces)
    {
        int binSize = BinSize(signal);
        double samplesPerValue = binSize == 1 ? 1 : binSize / 2.0;
        return new TracesReply(_window.Start, samplesPerValue / signal.SampleRate, [.. traces]);
    }

    private int SamplesInWindow(Recording signal) => Math.Max(1, (int)Math.Round(_window.Seconds * signal.SampleRate));

    private int BinSize(Recording signal)
    {
        int samples = SamplesInWindow(signal);
        return samples <= _points ? 1 : (int)Math.Ceiling(samples / (double)(_points / 2));
    }

    /// <summary>Copies one channel of the window, with room for filters to settle in. It returns null in a pause.</summary>
    private Recording? CutWithMargins(Recording signal, int channel)
    {
        List<float> samples = [];
        List<Segment> segments = [];
        foreach (Segment part in signal.SegmentsBetween(_window.Start - FilterMarginSeconds, _window.Stop + FilterMarginSeconds))
        {
            segments.Add(part with { Start = samples.Count });
            samples.AddRange(signal.Channel(channel).Slice(part.Start, part.Length));
        }

        return segments.Count == 0 ? null : new Recording(samples.ToArray(), signal.SampleRate, [signal.Channels[channel]], segments);
    }

    /// <summary>Returns the values to draw, less their mean. They are null in a pause.</summary>
    private float?[] Decimate(Recording signal, int channel)
    {
        int binSize = BinSize(signal);
        int bins = (SamplesInWindow(signal) + binSize - 1) / binSize;
        float?[] values = new float?[binSize == 1 ? bins : 2 * bins];
        foreach (Segment segment in signal.Segments)
        {
            ReadOnlySpan<float> samples = signal.Channel(channel).Slice(segment.Start, segment.Length);
            long first = (long)Math.Round((_window.Start - segment.OnsetSeconds) * signal.SampleRate);
            for (long bin = Math.Max(0, -first / binSize); bin < bins && first + (bin * binSize) < samples.Length; bin++)
            {
                int from = (int)Math.Max(0, first + (bin * binSize));
                int to = (int)Math.Clamp(first + ((bin + 1) * binSize), 0, samples.Length);
                ReadOnlySpan<float> part = samples[from..to];
                if (part.IsEmpty)
                {
                    continue;
                }

                if (binSize == 1)
                {
                    values[bin] = part[0];
                    continue;
                }

                float low = TensorPrimitives.Min(part);
                float high = TensorPrimitives.Max(part);
                bool rises = part[0] < part[^1];
                values[2 * bin] = rises ? low : high;
                values[(2 * bin) + 1] = rises ? high : low;
            }
        }

        float mean = values.Average() ?? 0;
        return Array.ConvertAll(values, value => value is { } known ? MathF.Round(known - mean, 2) : (float?)null);
    }
}
