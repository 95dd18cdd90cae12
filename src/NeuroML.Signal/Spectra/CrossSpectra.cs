using System.Numerics;
using System.Runtime.CompilerServices;

namespace NeuroML.Signal;

/// <summary>The Fourier coefficients of several channels in Welch's windows, from which any pair's connectivity follows.</summary>
/// <remarks>Few windows bias every measure upward: unrelated channels have a coherence of about one over their number.</remarks>
internal sealed class CrossSpectra
{
    private readonly float[][] _real;
    private readonly float[][] _imaginary;
    private readonly int _windows;

    /// <summary>Transforms channels × time in Hann windows of <paramref name="windowLength"/> samples that overlap by half.</summary>
    public CrossSpectra(ReadOnlySpan<float> samples, int channels, int windowLength)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(windowLength, 2);
        int length = ChannelRows.Length(samples, channels);
        int step = windowLength - (windowLength / 2);
        _windows = length < windowLength + step ? 0 : 1 + ((length - windowLength) / step);
        Bins = (windowLength / 2) + 1;
        _real = new float[channels * _windows][];
        _imaginary = new float[channels * _windows][];
        float[] hann = Array.ConvertAll(MathNet.Numerics.Window.HannPeriodic(windowLength), weight => (float)weight);
        for (int row = 0; row < _real.Length; row++)
        {
            // Scaling each channel to its own swing keeps products of four coefficients within a float's range.
            ReadOnlySpan<float> channel = samples.Slice(row / _windows * length, length);
            _real[row] = ChannelAlgebra.Centred(channel.Slice(row % _windows * step, windowLength), 1);
            _imaginary[row] = new float[windowLength];
            TensorPrimitives.Divide(_real[row], Math.Max(1e-30f, (float)Amplitude.PeakToPeak(channel)), _real[row]);
            TensorPrimitives.Multiply(_real[row], hann, _real[row]);
        }

        if (_windows > 0)
        {
            Transforms.Forward(_real, _imaginary);
        }

        for (int row = 0; row < _real.Length && windowLength < Bins + Vector<float>.Count; row++)
        {
            Array.Resize(ref _real[row], Bins + Vector<float>.Count);
            Array.Resize(ref _imaginary[row], Bins + Vector<float>.Count);
        }
    }

    /// <summary>The number of frequencies. Bin k lies at k times the rate over the window's length.</summary>
    public int Bins { get; }

    /// <summary>Writes a measure of two channels for the first bins, as many as <paramref name="values"/> holds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Measure(ConnectivityMeasure measure, int first, int second, Span<float> values)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(values.Length, Bins);
        Vector<float> tiny = new(1e-30f);
        for (int k = 0; k < values.Length; k += Vector<float>.Count)
        {
            Vector<float> real = default;
            Vector<float> imaginary = default;
            Vector<float> firstPower = default;
            Vector<float> secondPower = default;
            Vector<float> lags = default;
            for (int w = 0; w < _windows; w++)
            {
                Vector<float> a = new(_real[(first * _windows) + w], k);
                Vector<float> b = new(_imaginary[(first * _windows) + w], k);
                Vector<float> c = new(_real[(second * _windows) + w], k);
                Vector<float> d = new(_imaginary[(second * _windows) + w], k);
                Vector<float> x = (a * c) + (b * d);
                Vector<float> y = (b * c) - (a * d);
                Vector<float> size =
                    measure == ConnectivityMeasure.PhaseLocking ? Vector.SquareRoot((x * x) + (y * y) + tiny) : Vector<float>.One;
                real += x / size;
                imaginary += y / size;
                lags += Vector.Abs(y);
                firstPower = firstPower + (a * a) + (b * b);
                secondPower = secondPower + (c * c) + (d * d);
            }

            // A lag that is no more than rounding is none.
            Vector<float> square = (real * real) + (imaginary * imaginary);
            Lanes.Store(
                measure switch
                {
                    ConnectivityMeasure.Coherence => square / ((firstPower * secondPower) + tiny),
                    ConnectivityMeasure.PhaseLocking => Vector.SquareRoot(square) / Math.Max(1, _windows),
                    _ => Vector.Abs(imaginary) / Vector.Max(lags, (1e-3f * Vector.SquareRoot(firstPower * secondPower)) + tiny),
                },
                values[k..]
            );
        }
    }
}
