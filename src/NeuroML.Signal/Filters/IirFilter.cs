using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace NeuroML.Signal;

/// <summary>A cascade of second-order sections, from <see cref="IirDesign"/>. Safe to share between threads.</summary>
public sealed class IirFilter
{
    // Four sections at once hide each one's feedback latency. Four channels fill a vector, and a block of them stays in the nearest cache.
    private const int Group = 4;
    private const int Channels = 4;
    private const int Block = 512;

    private readonly Biquad[] _sections;
    private readonly int _padding;

    internal IirFilter(IReadOnlyList<Biquad> sections)
    {
        _padding = 3 * ((2 * sections.Count) + 1 - sections.Count(section => section is { B2: 0, A2: 0 }));
        _sections = [.. sections, .. Enumerable.Repeat(Biquad.Identity, (Group - (sections.Count % Group)) % Group)];
    }

    /// <summary>Filters channels × time in place, forward and then backward, so that nothing is delayed.</summary>
    /// <remarks>
    /// Filters as SciPy's <c>sosfiltfilt</c> does, in double precision. Any length is accepted. A NaN spreads over its own channel only.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ApplyZeroPhase(Span<float> samples, int channels)
    {
        int length = ChannelRows.Length(samples, channels);
        int padding = Math.Min(_padding, length - 1);
        if (length == 0)
        {
            return;
        }

        Vector256<double>[] rented = ArrayPool<Vector256<double>>.Shared.Rent(length + (2 * padding));
        Span<Vector256<double>> work = rented.AsSpan(0, length + (2 * padding));
        Span<float> buffer = stackalloc float[Channels * Block];
        for (int first = 0; first < channels; first += Channels)
        {
            int[] starts = Interleaving.Starts(first, Channels, channels, length);
            for (int at = 0; at < length; at += Block)
            {
                Span<float> block = buffer[..(Channels * Math.Min(Block, length - at))];
                Interleaving.Gather(samples[at..], starts, block, Channels);
                TensorPrimitives.ConvertChecked<float, double>(
                    block,
                    MemoryMarshal.Cast<Vector256<double>, double>(work[(padding + at)..])
                );
            }

            Reflect(work, padding);
            Pass(ref work[0], work.Length, 1);
            Pass(ref work[^1], work.Length, -1);
            for (int at = 0; at < length; at += Block)
            {
                Span<float> block = buffer[..(Channels * Math.Min(Block, length - at))];
                TensorPrimitives.ConvertChecked<double, float>(
                    MemoryMarshal.Cast<Vector256<double>, double>(work[(padding + at)..])[..block.Length],
                    block
                );
                Interleaving.Scatter(block, Channels, samples[at..], starts);
            }
        }

        ArrayPool<Vector256<double>>.Shared.Return(rented);
    }

    private static void Reflect(Span<Vector256<double>> work, int padding)
    {
        int last = work.Length - padding - 1;
        for (int i = 1; i <= padding; i++)
        {
            work[padding - i] = (2 * work[padding]) - work[padding + i];
            work[last + i] = (2 * work[last]) - work[last - i];
        }
    }

    // The coefficients stay in memory, which leaves the registers to the states.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Step(
        in Section section,
        Vector256<double> input,
        ref Vector256<double> first,
        ref Vector256<double> second
    )
    {
        Vector256<double> output = input + first;
        first = Vector256.MultiplyAddEstimate(section.A1, output, Vector256.MultiplyAddEstimate(section.B1, input, second));
        second = Vector256.MultiplyAddEstimate(section.A2, output, section.B2 * input);
        return output;
    }

    // Starting in the steady state of the first sample is the same as filtering the difference from it, from rest.
    // That form leaves a flat channel exactly flat.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pass(ref Vector256<double> origin, int count, nint direction)
    {
        Span<Section> sections = stackalloc Section[Group];
        for (int s = 0; s < _sections.Length; s += Group)
        {
            Vector256<double> start = origin;
            Vector256<double> level = start;
            Vector256<double> gain = Vector256<double>.One;
            for (int k = 0; k < Group; k++)
            {
                sections[k] = new Section(_sections[s + k]);
                level *= _sections[s + k].GainAtZeroHz;
                gain *= _sections[s + k].B0;
            }

            ref Section a = ref sections[0];
            ref Section b = ref sections[1];
            ref Section c = ref sections[2];
            ref Section d = ref sections[3];
            Vector256<double> a1 = default;
            Vector256<double> a2 = default;
            Vector256<double> b1 = default;
            Vector256<double> b2 = default;
            Vector256<double> c1 = default;
            Vector256<double> c2 = default;
            Vector256<double> d1 = default;
            Vector256<double> d2 = default;
            for (nint i = 0, end = count * direction; i != end; i += direction)
            {
                ref Vector256<double> sample = ref Unsafe.Add(ref origin, i);
                sample = Vector256.MultiplyAddEstimate(
                    Step(d, Step(c, Step(b, Step(a, sample - start, ref a1, ref a2), ref b1, ref b2), ref c1, ref c2), ref d1, ref d2),
                    gain,
                    level
                );
            }
        }
    }

    // A section has its gain taken out, which saves a product for each sample.
    private readonly struct Section(Biquad biquad)
    {
        public readonly Vector256<double> B1 = Vector256.Create(biquad.B1 / biquad.B0);
        public readonly Vector256<double> B2 = Vector256.Create(biquad.B2 / biquad.B0);
        public readonly Vector256<double> A1 = Vector256.Create(-biquad.A1);
        public readonly Vector256<double> A2 = Vector256.Create(-biquad.A2);
    }
}
