using System.Numerics;
using System.Runtime.CompilerServices;

namespace NeuroML.Signal;

/// <summary>
/// Multichannel MiniRocket: the share of the time that each of many small, dilated convolutions exceeds a bias. Safe to share between
/// threads.
/// </summary>
/// <param name="Dilations">Each is used with all 84 kernels.</param>
/// <param name="Counts">For each dilation, how many biases a kernel has.</param>
/// <param name="Channels">For each dilation and kernel, nine entries: the channels that it sums, and then −1.</param>
/// <param name="Biases">One for each feature.</param>
/// <remarks>
/// Dempster, Schmidt and Webb 2021. A kernel has nine weights, three of 2 and six of −1. The biases are in the signal's units, so a change
/// of gain changes the features. A flat signal gives 0 or 1.
/// </remarks>
internal sealed record MiniRocket(int[] Dilations, int[] Counts, int[] Channels, float[] Biases)
{
    /// <summary>The number of kernels. The features are a multiple of it.</summary>
    public const int Kernels = 84;

    private const int Taps = 9;
    private const int MostDilations = 32;

    private static readonly (int A, int B, int C)[] Raised =
    [
        .. from a in Enumerable.Range(0, Taps)
        from b in Enumerable.Range(0, Taps)
        from c in Enumerable.Range(0, Taps)
        where a < b && b < c
        select (a, b, c),
    ];

    /// <summary>
    /// Spreads the dilations over the examples' length, and takes each kernel's biases from the quantiles of its output on one of them.
    /// </summary>
    /// <param name="examples">Each is channels × time.</param>
    /// <param name="channels">How many channels there are.</param>
    /// <param name="features">It is rounded down to a multiple of <see cref="Kernels"/>.</param>
    /// <param name="random">Draws the channels and the examples.</param>
    public static MiniRocket Fit(IReadOnlyList<float[]> examples, int channels, int features, Random random)
    {
        int featuresPerKernel = Math.Max(1, features / Kernels);
        int steps = Math.Min(featuresPerKernel, MostDilations);
        int length = examples.Select(example => example.Length / channels).Order().ElementAt(examples.Count / 2);
        double widest = Math.Log2(Math.Max(1, (length - 1.0) / (Taps - 1)));
        KeyValuePair<int, int>[] dilations =
        [
            .. Enumerable
                .Range(0, featuresPerKernel)
                .CountBy(i => (int)Math.Pow(2, widest * (i * steps / featuresPerKernel) / Math.Max(1, steps - 1))),
        ];
        List<int> chosen = [];
        List<float> biases = [];
        foreach ((int dilation, int count) in dilations)
        {
            for (int kernel = 0; kernel < Kernels; kernel++)
            {
                int size = (int)Math.Pow(Math.Min(channels, Taps) + 1, random.NextDouble());
                int[] summedChannels =
                [
                    .. Enumerable.Range(0, channels).OrderBy(_ => random.NextDouble()).Take(size),
                    .. Enumerable.Repeat(-1, Taps - size),
                ];
                float[] output = new Convolver(examples[random.Next(examples.Count)], channels, dilation)
                    .Convolve(summedChannels, Raised[kernel])
                    .ToArray();
                Array.Sort(output);
                chosen.AddRange(summedChannels);

                // Multiples of the golden ratio spread the quantiles evenly, however many there are.
                biases.AddRange([
                    .. Enumerable.Range(biases.Count + 1, count).Select(k => output[(int)(k * 0.6180339887498949 % 1 * output.Length)]),
                ]);
            }
        }

        return new MiniRocket(
            [.. dilations.Select(dilation => dilation.Key)],
            [.. dilations.Select(dilation => dilation.Value)],
            [.. chosen],
            [.. biases]
        );
    }

    /// <summary>
    /// Writes one value from 0 to 1 for each bias. Every other kernel leaves out the ends, where it reaches beyond the signal.
    /// </summary>
    public void Transform(ReadOnlySpan<float> samples, int channels, Span<float> features)
    {
        Convolver convolver = new(samples, channels, Dilations[^1]);
        for (int d = 0, feature = 0; d < Dilations.Length; d++)
        {
            convolver.Dilation = Dilations[d];
            for (int kernel = 0; kernel < Kernels; kernel++)
            {
                ReadOnlySpan<float> output = convolver.Convolve(Channels.AsSpan(((d * Kernels) + kernel) * Taps, Taps), Raised[kernel]);
                int edge = (d + kernel) % 2 == 1 && output.Length > (Taps - 1) * Dilations[d] ? Taps / 2 * Dilations[d] : 0;
                for (int k = 0; k < Counts[d]; k++, feature++)
                {
                    features[feature] = ShareAbove(output[edge..^edge], Biases[feature]);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float ShareAbove(ReadOnlySpan<float> values, float bias)
    {
        Vector<int> counts = default;
        Vector<float> limit = new(bias);
        foreach (Vector<float> some in System.Runtime.InteropServices.MemoryMarshal.Cast<float, Vector<float>>(values))
        {
            counts -= Vector.GreaterThan(some, limit);
        }

        int count = Vector.Sum(counts);
        foreach (float value in values[^(values.Length % Vector<float>.Count)..])
        {
            count += value > bias ? 1 : 0;
        }

        return (float)count / values.Length;
    }

    // Convolving is linear, so the chosen channels are summed first.
    private sealed class Convolver
    {
        private readonly float[] _samples;
        private readonly float[] _sum;
        private readonly float[] _output;
        private readonly int _length;
        private readonly int _padding;

        public Convolver(ReadOnlySpan<float> samples, int channels, int widestDilation)
        {
            _samples = samples.ToArray();
            _length = samples.Length / channels;
            _padding = Taps / 2 * widestDilation;
            Dilation = widestDilation;
            _sum = new float[_length + (2 * _padding) + Vector<float>.Count];
            _output = new float[_length + Vector<float>.Count];
        }

        public int Dilation { get; set; }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public ReadOnlySpan<float> Convolve(ReadOnlySpan<int> channels, (int A, int B, int C) raised)
        {
            Span<float> sum = _sum.AsSpan(_padding, _length);
            _samples.AsSpan(channels[0] * _length, _length).CopyTo(sum);
            for (int k = 1; k < channels.Length && channels[k] >= 0; k++)
            {
                TensorPrimitives.Add(sum, _samples.AsSpan(channels[k] * _length, _length), sum);
            }

            float[] x = _sum;
            int d = Dilation;
            for (int i = 0, at = _padding - (Taps / 2 * d); i < _length; i += Vector<float>.Count, at += Vector<float>.Count)
            {
                Vector<float> all = default;
                Vector<float> three =
                    new Vector<float>(x, at + (raised.A * d))
                    + new Vector<float>(x, at + (raised.B * d))
                    + new Vector<float>(x, at + (raised.C * d));
                for (int tap = 0; tap < Taps; tap++)
                {
                    all += new Vector<float>(x, at + (tap * d));
                }

                ((3 * three) - all).CopyTo(_output, i);
            }

            return _output.AsSpan(0, _length);
        }
    }
}
