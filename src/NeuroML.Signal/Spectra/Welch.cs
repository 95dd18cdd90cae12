using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace NeuroML.Signal;

/// <summary>One-sided power spectral density, in µV²/Hz for a signal in µV. Safe to share between threads.</summary>
/// <remarks>
/// Welch 1967, with SciPy's defaults: periodic Hann windows that overlap by half, each less its mean. A signal shorter than the window
/// is taken as one window and padded with zeros, so the bins never change. A flat signal, or one of under two samples, gives zeros.
/// </remarks>
public sealed class Welch
{
    private readonly double _sampleRate;
    private readonly int _windowLength;
    private readonly LaneFft _fft;
    private readonly double? _multitaper;
    private readonly bool _hamming;
    private readonly float[][] _tapers;
    private readonly (float Sin, float Cos)[] _turns;

    /// <summary>Prepares for windows of one length.</summary>
    /// <param name="sampleRate">The sample rate in Hz.</param>
    /// <param name="windowSeconds">It is rounded to a whole number of samples, at least two.</param>
    /// <param name="multitaper">
    /// NW, for Slepian's tapers in place of Hann's (Thomson 1982), weighted as in MNE without <c>adaptive</c>.
    /// </param>
    /// <param name="hamming">Whether the one taper is a symmetric Hamming window.</param>
    public Welch(double sampleRate, double windowSeconds, double? multitaper = null, bool hamming = false)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(multitaper ?? 1, 0.5, nameof(multitaper));
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(sampleRate);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(windowSeconds);
        _sampleRate = sampleRate;
        _multitaper = multitaper;
        _hamming = hamming;
        _windowLength = Math.Max(2, checked((int)Math.Round(sampleRate * windowSeconds)));
        _fft = new LaneFft(Packed ? _windowLength / 2 : _windowLength);
        _tapers = Tapers(_windowLength);
        _turns = new (float, float)[Bins];
        for (int k = 0; k < Bins; k++)
        {
            (double sin, double cos) = double.SinCosPi(-2.0 * k / _windowLength);
            _turns[k] = ((float)sin, (float)cos);
        }
    }

    /// <summary>The number of values in a spectrum. Bin k lies at k × <see cref="BinHz"/>.</summary>
    public int Bins => (_windowLength / 2) + 1;

    /// <summary>The distance between bins.</summary>
    public double BinHz => _sampleRate / _windowLength;

    // A real window of even length is transformed as a complex one of half the length.
    private bool Packed => _windowLength % 2 == 0;

    /// <summary>The spectrum of each of channels × time, as channels × <see cref="Bins"/>.</summary>
    public float[] Estimate(ReadOnlySpan<float> samples, int channels)
    {
        int length = ChannelRows.Length(samples, channels);
        float[] density = new float[channels * Bins];
        Estimate(samples, [.. Enumerable.Range(0, channels).Select(c => c * length)], length, density);
        return density;
    }

    /// <summary>
    /// Writes one spectrum for each stretch of <paramref name="length"/> samples that begins at one of <paramref name="starts"/>.
    /// </summary>
    public void Estimate(ReadOnlySpan<float> samples, ReadOnlySpan<int> starts, int length, Span<float> density)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(density.Length, starts.Length * Bins);
        if (length < 2)
        {
            density.Clear();
            return;
        }

        float[][] tapers = length < _windowLength ? Tapers(length) : _tapers;
        int lanes = Vector<float>.Count;
        int size = tapers[0].Length;
        int step = size - (size / 2);
        int windows = 1 + ((length - size) / step);

        // The squares of Slepian's weighted tapers sum to 1.
        float scale = (float)(2 / (_sampleRate * (_multitaper is null ? tapers[0].Sum(weight => (double)weight * weight) : 1) * windows));
        Vector<float>[] rented = ArrayPool<Vector<float>>.Shared.Rent(_windowLength + Bins);
        LaneComplex[] work = ArrayPool<LaneComplex>.Shared.Rent(_fft.WorkLength);
        Span<Vector<float>> window = rented.AsSpan(0, _windowLength);
        Span<Vector<float>> power = rented.AsSpan(_windowLength, Bins);
        window.Clear();
        for (int first = 0; first < starts.Length; first += lanes)
        {
            ReadOnlySpan<int> batch = starts[first..Math.Min(first + lanes, starts.Length)];
            power.Clear();
            for (int w = 0; w < windows * tapers.Length; w++)
            {
                Load(samples[(w / tapers.Length * step)..], batch, tapers[w % tapers.Length], window[..size]);
                AddPower(window, work, power);
            }

            // Every bin but zero and Nyquist also stands for its negative frequency.
            power[0] *= 0.5f;
            power[^1] *= Packed ? 0.5f : 1;
            Span<float> values = MemoryMarshal.Cast<Vector<float>, float>(power);
            TensorPrimitives.Multiply(values, scale, values);
            Interleaving.Scatter(power, density, Interleaving.Starts(first, lanes, starts.Length, Bins));
        }

        ArrayPool<LaneComplex>.Shared.Return(work);
        ArrayPool<Vector<float>>.Shared.Return(rented);
    }

    /// <summary>
    /// Writes the Fourier coefficients of single windows, as bins × windows. Their squared magnitudes are power spectral densities.
    /// </summary>
    /// <param name="samples">The signal.</param>
    /// <param name="starts">The first sample of each window.</param>
    /// <param name="length">The samples in a window, from 2 to a whole window's. A shorter one is padded with zeros.</param>
    /// <param name="firstBin">The first bin to write, from 1. The outputs' length says how many follow, all below Nyquist's.</param>
    /// <param name="real">Receives the real parts.</param>
    /// <param name="imaginary">Receives the imaginary parts.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal void Transform(
        ReadOnlySpan<float> samples,
        ReadOnlySpan<int> starts,
        int length,
        int firstBin,
        Span<float> real,
        Span<float> imaginary
    )
    {
        float[] taper = (length < _windowLength ? Tapers(length) : _tapers)[0];
        float scale = (float)Math.Sqrt(2 / (_sampleRate * Sums.Dot<float>(taper, taper)));
        Vector<float>[] rented = ArrayPool<Vector<float>>.Shared.Rent(_windowLength);
        LaneComplex[] work = ArrayPool<LaneComplex>.Shared.Rent(_fft.WorkLength);
        Span<Vector<float>> window = rented.AsSpan(0, _windowLength);
        window.Clear();
        for (int first = 0; first < starts.Length; first += Vector<float>.Count)
        {
            int count = Math.Min(Vector<float>.Count, starts.Length - first);
            Load(samples, starts.Slice(first, count), taper, window[..length]);
            ReadOnlySpan<LaneComplex> spectrum = Forward(window, work);
            for (int bin = 0; bin < real.Length / starts.Length; bin++)
            {
                LaneComplex value = Packed ? UnpackDoubled(spectrum, firstBin + bin) : spectrum[firstBin + bin];
                float factor = Packed ? scale / 2 : scale;
                Lanes.Store(value.Real * factor, real.Slice((bin * starts.Length) + first, count));
                Lanes.Store(value.Imaginary * factor, imaginary.Slice((bin * starts.Length) + first, count));
            }
        }

        ArrayPool<LaneComplex>.Shared.Return(work);
        ArrayPool<Vector<float>>.Shared.Return(rented);
    }

    // Math.NET's has other coefficients than Hamming's own and SciPy's.
    private static double[] Hamming(int length) =>
        [.. Enumerable.Range(0, length).Select(i => 0.54 - (0.46 * double.CosPi(2.0 * i / (length - 1))))];

    private float[][] Tapers(int length)
    {
        if (_multitaper is { } halfBandwidth)
        {
            return Slepian.Tapers(length, halfBandwidth);
        }

        double[] window = _hamming ? Hamming(length) : MathNet.Numerics.Window.HannPeriodic(length);
        return [Array.ConvertAll(window, weight => (float)weight)];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Load(ReadOnlySpan<float> samples, ReadOnlySpan<int> starts, float[] taper, Span<Vector<float>> window)
    {
        Interleaving.Gather(samples, starts, window);

        // Summing differences from the first sample keeps a large offset from swamping the mean.
        Vector<float> origin = window[0];
        Vector<float> mean = default;
        foreach (Vector<float> sample in window)
        {
            mean += sample - origin;
        }

        mean /= window.Length;
        for (int i = 0; i < window.Length; i++)
        {
            window[i] = (window[i] - origin - mean) * taper[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddPower(ReadOnlySpan<Vector<float>> window, Span<LaneComplex> work, Span<Vector<float>> power)
    {
        ReadOnlySpan<LaneComplex> spectrum = Forward(window, work);
        for (int k = 0; k < power.Length; k++)
        {
            power[k] += Packed ? UnpackDoubled(spectrum, k).SquaredMagnitude() * 0.25f : spectrum[k].SquaredMagnitude();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<LaneComplex> Forward(ReadOnlySpan<Vector<float>> window, Span<LaneComplex> work)
    {
        if (Packed)
        {
            MemoryMarshal.Cast<Vector<float>, LaneComplex>(window).CopyTo(work);
            return _fft.Forward(work);
        }

        for (int i = 0; i < window.Length; i++)
        {
            work[i] = new LaneComplex(window[i], default);
        }

        return _fft.Forward(work);
    }

    // This gives twice the real window's coefficient k, from the transform of half its length.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private LaneComplex UnpackDoubled(ReadOnlySpan<LaneComplex> half, int k)
    {
        LaneComplex rising = half[k == half.Length ? 0 : k];
        LaneComplex falling = half[k == 0 ? 0 : half.Length - k].Conjugate();
        LaneComplex odd = (rising - falling).TimesI().Times(new Vector<float>(_turns[k].Cos), new Vector<float>(_turns[k].Sin));
        return rising + falling - odd;
    }
}
