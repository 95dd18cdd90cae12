using System.Text.Json.Nodes;
using CsCheck;

namespace NeuroML.Signal.Tests;

public sealed class EntropyTests
{
    public static TheoryData<EntropyMeasure> Measures => [.. Enum.GetValues<EntropyMeasure>()];

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void Real_signals_give_the_values_of_EntropyHub_and_antropy(int index)
    {
        JsonNode expected = JsonNode.Parse(File.ReadAllText(Repository.Outside("reference/features.json")))![index]!;
        float[] x = [.. expected["signal"].Numbers().Select(value => (float)value)];
        foreach (
            (string key, Entropy entropy) in new[]
            {
                ("entropy_m2_t1", new Entropy()),
                ("entropy_m3_t2", new Entropy { Dimension = 3, Delay = 2 }),
            }
        )
        {
            Assert.All(expected[key]!.AsObject(), known =>
                Assert.Equal(
                    1,
                    entropy.Of(Enum.Parse<EntropyMeasure>(known.Key.Replace("-", ""), ignoreCase: true), x) / (double)known.Value!,
                    1e-4
                )
            );
        }

        Dictionary<string, double> found = new()
        {
            ["hjorth_mobility"] = HjorthParameters.Of(x).Mobility,
            ["hjorth_complexity"] = HjorthParameters.Of(x).Complexity,
            ["spectral_entropy_welch_2s_normalized"] = new Entropy { WindowSamples = (int)(2 * (double)expected["sample_rate"]!) }.Of(
                EntropyMeasure.Spectral,
                x
            ),
            ["svd_entropy_order3_bits"] = new Entropy { Dimension = 3 }.Of(EntropyMeasure.Svd, x),
            ["katz"] = Complexity.Katz(x),
            ["petrosian"] = Complexity.Petrosian(x),
            ["lempel_ziv_median_normalized"] = Complexity.LempelZiv(x),
        };
        Assert.All(expected["antropy"]!.AsObject(), known => Assert.Equal(1, found[known.Key] / (double)known.Value!, 1e-4));
    }

    // Whole numbers make many distances tie with each other, and with a bin's edge.
    [Fact]
    public void The_pairwise_entropies_equal_their_definitions() =>
        Gen.Select(Gen.Int[40, 560], Gen.Int[2, 4], Gen.Int[1, 5], Gen.Bool)
            .ForAll(20, drawn =>
            {
                (int n, int m, int t, bool whole) = drawn;
                float[] x = [.. Signals.Mixture(n, 200, n).Select(value => whole ? MathF.Round(value / 4) : value)];
                double spread = Math.Sqrt(x.Average(value => Math.Pow(value - x.Average(), 2)));
                double r = 0.5 * spread;
                Entropy entropy = new()
                {
                    Dimension = m,
                    Delay = t,
                    Tolerance = 0.5,
                };
                Assert.Equal(
                    Math.Log((double)Pairs(m, n - (m * t)).Count(d => d <= r) / Pairs(m + 1, n - (m * t)).Count(d => d <= r)),
                    entropy.Of(EntropyMeasure.Sample, x),
                    1e-9
                );
                Assert.Equal(Phi(m) - Phi(m + 1), entropy.Of(EntropyMeasure.Approximate, x), 1e-9);
                Assert.Equal(Math.Log(Likeness(m) / Likeness(m + 1)), entropy.Of(EntropyMeasure.Fuzzy, x), 2e-5);
                double[] all = [.. Pairs(m, n - ((m - 1) * t))];
                int bins = (int)Math.Ceiling(Math.Log2(all.Length) + 1);
                double least = all.Min();
                double most = all.Max();
                double[] edges = [.. Enumerable.Range(1, bins - 1).Select(edge => least + (edge * ((most - least) / bins)))];
                IEnumerable<double> shares = all.CountBy(d => edges.Count(edge => d >= edge)).Select(bin => (double)bin.Value / all.Length);

                // A pair that lies within rounding of an edge may fall on its other side.
                Assert.Equal(
                    -shares.Sum(share => share * Math.Log(share, bins)),
                    entropy.Of(EntropyMeasure.Distribution, x),
                    Math.Min(1e-3, 2.0 / all.Length)
                );

                double[][] Windows(int size, int count) =>
                    [.. Enumerable.Range(0, count).Select(i => Enumerable.Range(0, size).Select(k => (double)x[i + (k * t)]).ToArray())];

                IEnumerable<double> Pairs(int size, int count) => Distances(Windows(size, count));

                double Phi(int size) =>
                    Windows(size, n - ((size - 1) * t)) is var windows
                        ? windows.Average(a => Math.Log(windows.Average(b => Distance(a, b) <= r ? 1 : 0)))
                        : 0;

                double Likeness(int size) =>
                    Distances([
                            .. Windows(size, n - (m * t))
                                .Select(window => window.Select(value => (value - window.Average()) / spread).ToArray()),
                        ])
                        .Sum(d => Math.Exp(-d * d / 0.5));
            });

    [Theory]
    [MemberData(nameof(Measures))]
    public void Gain_changes_no_entropy(EntropyMeasure measure) =>
        Gen.Select(Gen.Int[100, 600], Gen.Int[-20, 12], Gen.Int[1, 3])
            .ForAll(15, drawn =>
            {
                float[] x = Signals.Mixture(drawn.Item1, 200, drawn.Item1);
                Assert.Equal(
                    new Entropy().Of(measure, x, drawn.Item3),
                    new Entropy().Of(measure, [.. x.Select(value => float.ScaleB(value, drawn.Item2))], drawn.Item3),
                    1e-5
                );
            });

    [Theory]
    [MemberData(nameof(Measures))]
    public void Flat_and_short_signals_give_0_and_clipped_ones_a_number(EntropyMeasure measure)
    {
        Assert.All(
            (float[][])
                [
                    [],
                    [1],
                    [1, 2, 3],
                    [.. Enumerable.Repeat(4.2f, 300)],
                ],
            x => Assert.Equal(0, new Entropy().Of(measure, x))
        );
        Gen.Select(Gen.Int[0, 2].Array[4, 40], Gen.Int[2, 4], Gen.Int[1, 3])
            .ForAll(300, drawn =>
                Assert.True(
                    double.IsFinite(
                        new Entropy { Dimension = drawn.Item2, Delay = drawn.Item3 }.Of(
                            measure,
                            [.. drawn.Item1.Select(value => (float)value)]
                        )
                    )
                )
            );
    }

    [Theory]
    [InlineData(EntropyMeasure.Sample)]
    [InlineData(EntropyMeasure.Approximate)]
    [InlineData(EntropyMeasure.Fuzzy)]
    [InlineData(EntropyMeasure.Distribution)]
    public void Memory_is_linear_in_the_length(EntropyMeasure measure)
    {
        // One bit for each pair would be 1,000 bytes for each sample.
        float[] x = Signals.Mixture(16_000, 200);
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.True(new Entropy().Of(measure, x) > 0);
        Assert.InRange((GC.GetAllocatedBytesForCurrentThread() - before) / x.Length, 0, 600);
    }

    // For Gaussian noise two samples lie within r with a chance of erf(r / 2σ), and means of s samples have σ / √s.
    [Theory]
    [InlineData(1, 2.1851)]
    [InlineData(4, 1.5019)]
    public void Multiscale_sample_entropy_of_noise_has_its_closed_form(int scale, double expected) =>
        Assert.Equal(expected, new Entropy().Of(EntropyMeasure.Sample, Gaussian(), scale), 0.03);

    [Fact]
    public void Linear_entropy_of_an_autoregression_has_its_closed_form()
    {
        float last = 0;
        float[] x = [.. Gaussian().Select(noise => last = (0.8f * last) + noise)];
        Assert.Equal(Math.Log(2 * Math.PI * Math.E * 0.36) / 2, new Entropy().Of(EntropyMeasure.Linear, x), 0.02);
    }

    [Fact]
    public void Higuchi_gives_1_for_a_line_1_5_for_a_random_walk_and_2_for_noise()
    {
        float sum = 0;
        float[][] signals =
        [
            [.. Enumerable.Range(0, 500).Select(i => (float)i)],
            [.. Gaussian().Select(step => sum += step)],
            Gaussian(),
        ];
        Signals.AssertNear([1, 1.5, 2], signals.Select(signal => (float)Complexity.Higuchi(signal)), 0.02);
    }

    private static float[] Gaussian() =>
        [.. Signals.Noise(20_000, 7).Select(value => (float)MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, value + 0.5))];

    private static double Distance(double[] a, double[] b) => a.Zip(b, (x, y) => Math.Abs(x - y)).Max();

    private static IEnumerable<double> Distances(double[][] windows) =>
        windows.SelectMany((a, i) => windows.Skip(i + 1).Select(b => Distance(a, b)));
}
