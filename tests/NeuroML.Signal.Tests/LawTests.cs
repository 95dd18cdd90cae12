using System.Numerics;
using CsCheck;

namespace NeuroML.Signal.Tests;

/// <summary>Closed forms, and laws that hold at any length and any number of channels.</summary>
public sealed class LawTests
{
    private static readonly Dictionary<string, Func<float[], int, float[]>> Kernels = new()
    {
        ["butterworth"] = InPlace(IirDesign.Butterworth(4, 1, 40, 200).ApplyZeroPhase),
        ["fir"] = InPlace(FirDesign.BandPass(4, 40, 200).ApplyZeroPhase),
        ["resample"] = (samples, channels) => new Resampler(200, 128).Apply(samples, channels),
        ["welch"] = (samples, channels) => new Welch(200, 0.5).Estimate(samples, channels),
    };

    public static TheoryData<string> Names => [.. Kernels.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_channel_is_treated_the_same_alone_and_among_others_even_if_one_is_NaN(string kernel) =>
        Gen.Select(Gen.Int[1, 19], Gen.Int[1, 400])
            .ForAll(40, size =>
            {
                (int channels, int length) = size;
                float[][] rows = [.. Enumerable.Range(0, channels).Select(c => Signals.Mixture(length, 200, c))];
                float[] together = Kernels[kernel]([.. rows.SelectMany(row => row), .. Enumerable.Repeat(float.NaN, length)], channels + 1);
                Signals.AssertNear(
                    rows.SelectMany(row => Kernels[kernel](row, 1)),
                    together[..(together.Length / (channels + 1) * channels)],
                    1e-4,
                    1e-5
                );
            });

    [Fact]
    public void The_FFT_equals_the_plain_sum_at_any_length() =>
        Gen.Int[2, 300]
            .ForAll(60, length =>
            {
                float[] signal = Signals.Noise(length, length);
                LaneFft fft = new(length);
                LaneComplex[] work = new LaneComplex[fft.WorkLength];
                Array.ConvertAll(signal, value => new LaneComplex(new(value), default)).CopyTo(work, 0);
                LaneComplex[] spectrum = fft.Forward(work)[..length].ToArray();
                Complex[] plain =
                [
                    .. Enumerable
                        .Range(0, length)
                        .Select(k =>
                            signal
                                .Select((value, n) => value * Complex.FromPolarCoordinates(1, -2 * Math.PI * k * n / length))
                                .Aggregate(Complex.Add)
                        ),
                ];
                Signals.AssertNear(plain.Select(bin => bin.Real), spectrum.Select(bin => bin.Real[0]), 1e-4);
                Signals.AssertNear(plain.Select(bin => bin.Imaginary), spectrum.Select(bin => bin.Imaginary[0]), 1e-4);
            });

    [Fact]
    public void Extrema_are_the_middles_of_the_runs_that_top_or_undercut_both_neighbours() =>
        Gen.Select(Gen.Int[0, 400], Gen.Int[1, 12])
            .ForAll(100, drawn =>
            {
                float[] x = [.. Signals.Noise(drawn.Item1, drawn.Item2).Select(value => MathF.Round(value * (1 << drawn.Item2)))];
                int[] runs = [.. Enumerable.Range(0, x.Length).Where(i => i == 0 || x[i] != x[i - 1])];
                IEnumerable<int> turns = Enumerable
                    .Range(1, Math.Max(0, runs.Length - 2))
                    .Where(k => (x[runs[k]] > x[runs[k - 1]]) == (x[runs[k]] > x[runs[k + 1]]));
                Assert.Equal(turns.Select(k => (runs[k] + runs[k + 1] - 1) / 2), Extrema.Find(x).Places);
            });

    [Fact]
    public void Interleaving_puts_each_row_in_a_lane_and_takes_it_back() =>
        Gen.Select(Gen.Int[1, 16], Gen.Int[1, 30])
            .ForAll(60, drawn =>
            {
                (int rows, int length) = drawn;
                float[] samples = Signals.Noise(rows * length, 1);
                float[] lanes = new float[16 * length];
                float[] back = new float[rows * length];
                Interleaving.Gather(samples, Interleaving.Starts(0, 16, rows, length), lanes, 16);
                Interleaving.Scatter(lanes, 16, back, Interleaving.Starts(0, 16, rows, length));

                Assert.Equal(lanes.Select((_, i) => samples[(Math.Min(i % 16, rows - 1) * length) + (i / 16)]), lanes);
                Assert.Equal(samples, back);
            });

    [Fact]
    public void Samples_are_sorted_whatever_their_ties_and_outliers() =>
        Gen.Select(Gen.Int[1, 900], Gen.Int[0, 20], Gen.Int[0, 38])
            .ForAll(100, drawn =>
            {
                float[] x =
                [
                    .. Signals
                        .Noise(drawn.Item1, 1)
                        .Select((value, i) => i == 7 ? MathF.Pow(10, drawn.Item3) : MathF.Round(value * (1 << drawn.Item2))),
                ];
                int[] order = new int[x.Length];
                float[] sorted = new float[x.Length];
                SampleOrder.Sort(x, order, sorted);

                Assert.Equal(x.Order(), sorted);
                Assert.Equal(sorted, order.Select(i => x[i]));
                Assert.Equal(Enumerable.Range(0, x.Length), order.Order());
            });

    [Fact]
    public void A_resampled_sine_is_the_same_sine() =>
        Gen.Select(Gen.Double[90, 600], Gen.Double[90, 600])
            .ForAll(15, rates =>
            {
                double from = Math.Round(rates.Item1, 1);
                double to = Math.Round(rates.Item2);
                float[] output = new Resampler(from, to).Apply(Signals.Sine((int)(3 * from), from, 35), 1);
                Signals.AssertNear(Signals.Sine(output.Length, to, 35)[(int)to..(int)(2 * to)], output[(int)to..(int)(2 * to)], 0.01);
            });

    [Fact]
    public void Downsampling_removes_what_would_alias() =>
        Assert.InRange(Amplitude.Peak(new Resampler(500, 128).Apply(Signals.Sine(5000, 500, 80), 1).AsSpan(128, 1000)), 0, 1e-3);

    [Fact]
    public void A_sine_has_the_measures_of_its_closed_form()
    {
        float[] sine = Signals.Sine(20_000, 200, 10, amplitude: 4);
        Moments moments = Moments.Of(sine);
        HjorthParameters hjorth = HjorthParameters.Of(sine);
        Welch welch = new(200, 2);
        Spectrum spectrum = new(welch.Estimate(sine, 1), welch.BinHz);
        Signals.AssertNear(
            [8, 0, -1.5, 2 * double.SinPi(10.0 / 200), 1, 8, 10, 8],
            Array.ConvertAll(
                [
                    moments.Variance,
                    moments.Skewness,
                    moments.Kurtosis,
                    hjorth.Mobility,
                    hjorth.Complexity,
                    spectrum.Power(8, 13),
                    spectrum.PeakHz(8, 13),
                    Amplitude.PeakToPeak(sine),
                ],
                value => (float)value
            ),
            1e-3
        );
    }

    [Fact]
    public void Vectorised_measures_equal_their_plain_twins() =>
        Gen.Int[3, 200]
            .ForAll(60, length =>
            {
                float[] signal = [.. Signals.Noise(length, length).Select(value => (40 * value) + 5)];
                double mean = signal.Average(value => (double)value);
                double variance = signal.Average(value => Math.Pow(value - mean, 2));
                Assert.Equal(variance, Moments.Of(signal).Variance, 1e-5 * variance);
                Assert.Equal(
                    signal.Average(value => Math.Pow(value - mean, 3)) / Math.Pow(variance, 1.5),
                    Moments.Of(signal).Skewness,
                    1e-4
                );
                Assert.Equal(signal.Max(value => Math.Abs(value - mean)), Amplitude.Peak(signal), 1e-4);
                Assert.Equal(signal.Zip(signal.Skip(1)).Count(pair => pair.First < 0 != pair.Second < 0), Amplitude.ZeroCrossings(signal));
            });

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(100)]
    public void A_flat_or_empty_signal_gives_zeros(int length)
    {
        float[] flat = [.. Enumerable.Repeat(4200.1f, length)];
        Assert.Equal(default, HjorthParameters.Of(flat));
        Assert.Equal(default, Moments.Of(flat) with { Mean = 0 });
        Assert.All(new Welch(100, 0.5).Estimate(flat, 1), value => Assert.Equal(0, value));
    }

    [Theory]
    [InlineData(50.0)]
    [InlineData(60.0)]
    [InlineData(null)]
    public void Mains_noise_is_found_where_there_is_some(double? hz) =>
        Assert.Equal(
            hz,
            Mains.FindHz([.. Signals.Noise(5000, 1).Zip(Signals.Sine(5000, 250, hz ?? 10, 0.2), (noise, tone) => noise + tone)], 1, 250)
        );

    [Fact]
    public void The_average_reference_leaves_other_channels_alone()
    {
        float[] samples = [1, 2, 100, 200, 3, 8];
        Referencing.Subtract(samples, 3, [0, 2], [0, 2]);
        Assert.Equal([-1, -3, 100, 200, 1, 3], samples);
    }

    private static Func<float[], int, float[]> InPlace(Action<Span<float>, int> filter) =>
        (samples, channels) =>
        {
            float[] copy = [.. samples];
            filter(copy, channels);
            return copy;
        };
}
