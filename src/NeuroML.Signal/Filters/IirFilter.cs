using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace NeuroML.Signal;

/// <summary>A cascade of second-order sections, from <see cref="IirDesign"/>. Safe to share between threads.</summary>
public sealed class IirFilter
{
    // Four sections at once hide each one's feedback latency, and their states still fit in registers.
    private const int Group = 4;

    private readonly Biquad[] _sections;
    private readonly int _padding;

    internal IirFilter(IReadOnlyList<Biquad> sections)
    {
        _padding = 3 * ((2 * sections.Count) + 1 - sections.Count(section => section is { B2: 0, A2: 0 }));
        _sections = [.. sections, .. Enumerable.Repeat(Biquad.Identity, (Group - (sections.Count % Group)) % Group)];
    }

    /// <summary>Filters channels × time in place, forward and then backward, so that nothing is delayed.</summary>
    /// <remarks>As SciPy's <c>sosfiltfilt</c>, in double precision. Any length is accepted. A NaN spreads over its own channel only.</remarks>
    public void ApplyZeroPhase(Span<float> samples, int channels)
    {
        int length = ChannelRows.Length(samples, channels), lanes = Vector<double>.Count;
        if (length == 0)
        {
            return;
        }

        int padding = Math.Min(_padding, length - 1);
        Vector<double>[] rented = ArrayPool<Vector<double>>.Shared.Rent(length + (2 * padding));
        Span<Vector<double>> work = rented.AsSpan(0, length + (2 * padding));
        Span<double> interleaved = MemoryMarshal.Cast<Vector<double>, double>(work.Slice(padding, length));
        for (int first = 0; first < channels; first += lanes)
        {
            for (int lane = 0; lane < lanes; lane++)
            {
                ReadOnlySpan<float> channel = samples.Slice(Math.Min(first + lane, channels - 1) * length, length);
                for (int i = 0; i < channel.Length; i++)
                {
                    interleaved[(i * lanes) + lane] = channel[i];
                }
            }

            Reflect(work, padding);
            Pass(work);
            work.Reverse();
            Pass(work);
            for (int lane = 0; lane < lanes && first + lane < channels; lane++)
            {
                Span<float> channel = samples.Slice((first + lane) * length, length);
                for (int i = 0; i < channel.Length; i++)
                {
                    channel[i] = (float)interleaved[((length - 1 - i) * lanes) + lane];
                }
            }
        }

        ArrayPool<Vector<double>>.Shared.Return(rented);
    }

    private static void Reflect(Span<Vector<double>> work, int padding)
    {
        int last = work.Length - padding - 1;
        for (int i = 1; i <= padding; i++)
        {
            work[padding - i] = (2 * work[padding]) - work[padding + i];
            work[last + i] = (2 * work[last]) - work[last - i];
        }
    }

    // Starting in the steady state of the first sample is the same as filtering the difference from it, from rest.
    // That form leaves a flat channel exactly flat.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pass(Span<Vector<double>> work)
    {
        for (int s = 0; s < _sections.Length; s += Group)
        {
            Section a = new(_sections[s]), b = new(_sections[s + 1]), c = new(_sections[s + 2]), d = new(_sections[s + 3]);
            Vector<double> start = work[0];
            Vector<double> level = start * (_sections[s].GainAtZeroHz * _sections[s + 1].GainAtZeroHz
                * _sections[s + 2].GainAtZeroHz * _sections[s + 3].GainAtZeroHz);
            foreach (ref Vector<double> sample in work)
            {
                sample = d.Step(c.Step(b.Step(a.Step(sample - start)))) + level;
            }
        }
    }

    private struct Section(Biquad biquad)
    {
        private readonly Vector<double> _b0 = new(biquad.B0), _b1 = new(biquad.B1), _b2 = new(biquad.B2);
        private readonly Vector<double> _a1 = new(-biquad.A1), _a2 = new(-biquad.A2);
        private Vector<double> _first, _second;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<double> Step(Vector<double> input)
        {
            Vector<double> output = Vector.MultiplyAddEstimate(_b0, input, _first);
            _first = Vector.MultiplyAddEstimate(_a1, output, Vector.MultiplyAddEstimate(_b1, input, _second));
            _second = Vector.MultiplyAddEstimate(_a2, output, _b2 * input);
            return output;
        }
    }
}
