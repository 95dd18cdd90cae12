using System.Numerics;
using System.Text.Json.Nodes;
using CsCheck;

namespace NeuroML.Signal.Tests;

/// <summary>Wavelets, modes, spectra, maps and projections, against PyWavelets, SciPy, MNE, scikit-learn and their own laws.</summary>
public sealed class TransformTests
{
    private static readonly JsonNode Reference = Repository.Reference("transforms");

    private static readonly Vector3[] Places =
    [
        .. Signals.Noise(36, 5).Chunk(3).Select(at => Vector3.Normalize(new Vector3(at) + new Vector3(0, 0, 0.3f))),
    ];

    private static readonly float[][] Three =
    [
        .. ((int[])[0, 3, 9]).Select(
            (lag, c) => Signals.Mixture(1000, 200, c + 1) is var signal ? (float[])[.. signal[^lag..], .. signal[..^lag]] : []
        ),
    ];

    public static TheoryData<int> Cases(string kind) => [.. Enumerable.Range(0, Reference[kind]!.AsArray().Count)];

    [Theory]
    [MemberData(nameof(Cases), "wavelet")]
    public void Wavelets_agree_with_PyWavelets(int index)
    {
        JsonNode expected = Reference["wavelet"]![index]!;
        Wavelet wavelet = Wavelet.Named((string)expected["name"]!);
        bool periodic = (bool)expected["periodic"]!;
        float[] signal = Signals.Mixture((int)expected["samples"]!, 200);
        ReferenceTests.AssertProbe(expected["parts"]!, [.. wavelet.Decompose(signal, 3, periodic).SelectMany(part => part)], 2e-4);
        ReferenceTests.AssertProbe(expected["packets"]!, [.. wavelet.Packets(signal, 3, periodic).SelectMany(part => part)], 2e-4);
    }

    [Fact]
    public void Packets_keep_the_energy_and_octaves_give_back_the_signal() =>
        Gen.Select(Gen.Int[0, Wavelet.Names.Count - 1], Gen.Int[1, 5], Gen.Int[1, 300], Gen.Bool)
            .ForAll(80, drawn =>
            {
                Wavelet wavelet = Wavelet.Named(Wavelet.Names[drawn.Item1]);
                int levels = drawn.Item2;
                int size = drawn.Item3;
                bool periodic = drawn.Item4;
                float[] even = Signals.Noise(size << levels, size);
                float[] any = Signals.Noise(size, levels);
                Assert.Equal(1, wavelet.Packets(even, levels, periodic: true).Sum(Energy) / Energy(even), 1e-5);
                Signals.AssertNear(any, wavelet.Reconstruct(wavelet.Decompose(any, levels, periodic), size, periodic), 1e-5);
            });

    [Theory]
    [MemberData(nameof(Cases), "hilbert")]
    public void The_Hilbert_transform_agrees_with_SciPy(int index)
    {
        JsonNode expected = Reference["hilbert"]![index]!;
        ReferenceTests.AssertProbe(expected, AnalyticSignal.Of([Signals.Mixture((int)expected["samples"]!, 200)])[0].Imaginary, 2e-4);
    }

    [Theory]
    [MemberData(nameof(Cases), "multitaper")]
    public void Multitaper_spectra_agree_with_MNE(int index)
    {
        JsonNode expected = Reference["multitaper"]![index]!;
        double rate = (double)expected["rate"]!;
        double seconds = (double)expected["seconds"]!;
        ReferenceTests.AssertProbe(
            expected,
            new Welch(rate, seconds, (double)expected["nw"]!).Estimate(Signals.Mixture((int)(rate * seconds), rate), 1),
            0,
            1e-4
        );
    }

    [Fact]
    public void Modes_and_residue_give_back_the_signal() =>
        Gen.Select(Gen.Int[0, 900], Gen.Int[1, 9])
            .ForAll(60, drawn =>
            {
                float[] signal = Signals.Mixture(drawn.Item1, 200, drawn.Item2);
                EmpiricalModes found = EmpiricalModes.Of(signal, drawn.Item2);
                Signals.AssertNear(signal, found.Residue.Select((rest, i) => rest + found.Modes.Sum(mode => mode[i])), 1e-4);
            });

    [Fact]
    public void Two_tones_come_apart_as_two_modes() =>
        Gen.Select(Gen.Double[15, 30], Gen.Double[3.5, 6], Gen.Double[0.7, 1.5])
            .ForAll(20, drawn =>
            {
                (double hz, double ratio, double size) = drawn;
                float[] fast = Signals.Sine(2500, 500, hz);
                float[] slow = Signals.Sine(2500, 500, hz / ratio, size);
                IReadOnlyList<float[]> modes = EmpiricalModes.Of([.. fast.Zip(slow, (a, b) => a + b)], 2).Modes;
                Signals.AssertNear(fast[500..^500], modes[0][500..^500], 0.06);
                Signals.AssertNear(slow[500..^500], modes[1][500..^500], 0.06);
                Assert.Equal(hz, AnalyticSignal.Of(modes)[0].Frequency(500)[500..^500].Average(), 0.05);
            });

    [Theory]
    [MemberData(nameof(Cases), "map")]
    public void Maps_agree_with_RBFInterpolator(int index)
    {
        JsonNode expected = Reference["map"]![index]!;
        float[] pixels = new float[81];
        new ScalpMap(
            Places,
            9,
            Enum.Parse<MapMethod>((string)expected["method"]!, ignoreCase: true),
            (double)expected["smoothing"]!
        ).Render([.. Signals.Noise(12, 6).Select(value => 50 * value)], pixels);
        Signals.AssertNear(expected["values"].Numbers(), pixels, 2e-3);
    }

    [Theory]
    [InlineData(MapMethod.Cubic)]
    [InlineData(MapMethod.Multiquadric)]
    [InlineData(MapMethod.Spherical)]
    public void A_map_passes_through_its_electrodes_with_left_on_the_left_and_the_nose_on_top(MapMethod method) =>
        Gen.Int[0, 1000]
            .ForAll(10, seed =>
            {
                ScalpMap map = new(Places, 16, method);
                float[] values = Signals.Noise(12, seed);
                float[] pixels = new float[256];
                Signals.AssertNear(values, Places.Select(place => (float)map.ValueAt(ScalpMap.Project(place), values)), 1e-4);
                map.Render([.. Places.Select(place => place.X)], pixels);
                Assert.True(pixels[(8 * 16) + 3] < -0.3 && pixels[(8 * 16) + 12] > 0.3);
                map.Render([.. Places.Select(place => place.Y)], pixels);
                Assert.True(pixels[(3 * 16) + 8] > 0.3 && pixels[(12 * 16) + 8] < -0.3);
            });

    [Theory]
    [InlineData(ConnectivityMeasure.Coherence)]
    [InlineData(ConnectivityMeasure.PhaseLocking)]
    [InlineData(ConnectivityMeasure.WeightedPhaseLag)]
    public void Connectivity_agrees_with_SciPy(ConnectivityMeasure measure)
    {
        float[] values = new float[60];
        new CrossSpectra([.. Three[0], .. Three[1]], 2, 200).Measure(measure, 0, 1, values);
        Signals.AssertNear(Reference["connectivity"]![$"{measure}"].Numbers(), values[1..], 1e-4);
    }

    [Fact]
    public void The_tangent_space_agrees_with_SciPy()
    {
        float[][] triangles = [.. Enumerable.Range(0, 5).Select(_ => new float[6])];
        foreach ((int part, float[] triangle) in triangles.Index())
        {
            Covariances.Shrunk([.. Three.SelectMany(channel => channel.Skip(200 * part).Take(200))], 3, 0.05, triangle);
        }

        float[] vector = new float[6];
        new TangentSpace(TangentSpace.Mean(triangles)).Project(triangles[0], vector);
        Signals.AssertNear(Reference["tangent"]!["covariance"].Numbers(), triangles[0], 1e-3);
        Signals.AssertNear(Reference["tangent"]!["vector"].Numbers(), vector, 1e-5);
    }

    [Fact]
    public void Unregularised_CCA_agrees_with_scikit_learn_up_to_signs()
    {
        float[][] rows = [.. Signals.Noise(480, 9).Chunk(8)];
        float[][] first = [.. rows.Select(row => row[..5])];
        float[][] second = [.. rows.Select(row => new[] { row[5] + row[0], row[6] + (0.5f * row[1]), row[7] + (0.1f * row[2]) })];
        Cca cca = Cca.Fit(first, second, 3, ridge: 0, radial: false);
        float[] x = new float[3];
        float[] y = new float[3];
        cca.First.Project(first[0], x);
        cca.Second.Project(second[0], y);
        Signals.AssertNear(Reference["cca"]!["correlations"].Numbers(), cca.Correlations.Select(value => (float)value), 1e-6);
        Signals.AssertNear(
            [.. Reference["cca"]!["first"].Numbers(), .. Reference["cca"]!["second"].Numbers()],
            x.Concat(y).Select(Math.Abs),
            1e-4
        );
    }

    [Fact]
    public void Kernel_CCA_finds_a_square_that_plain_CCA_misses()
    {
        float[][] x = [.. Signals.Noise(120, 3).Select(value => new[] { 3.4f * value })];
        float[][] y = [.. x.Select(row => new[] { (row[0] * row[0]) - 1 })];
        Assert.True(Cca.Fit(x, y, 1, 0.001, radial: false).Correlations[0] < 0.25);
        Assert.True(Cca.Fit(x, y, 1, 0.001, radial: true).Correlations[0] > 0.95);
    }

    [Fact]
    public void MiniRocket_counts_what_a_plain_convolution_gives()
    {
        float[] samples = Signals.Noise(3 * 61, 2);
        float[] features = new float[3 * MiniRocket.Kernels];
        MiniRocket rocket = MiniRocket.Fit([Signals.Noise(3 * 61, 1)], 3, features.Length, new Random(1));
        rocket.Transform(samples, 3, features);
        int[][] raised =
        [
            .. from a in Enumerable.Range(0, 9)
            from b in Enumerable.Range(0, a)
            from c in Enumerable.Range(0, b)
            orderby c, b, a
            select new[] { a, b, c },
        ];
        Assert.Equal([1, 2, 7], rocket.Dilations);
        Signals.AssertNear(
            features.Select((_, f) => Share(f, rocket.Dilations[f / 84], ((f / 84) + f) % 2 * 4 * rocket.Dilations[f / 84])),
            features,
            1e-6
        );

        double Share(int f, int dilation, int edge) =>
            Enumerable
                .Range(edge, 61 - (2 * edge))
                .Average(i =>
                    rocket.Biases[f]
                    < (
                        from channel in rocket.Channels.Skip(9 * f).Take(9)
                        from tap in Enumerable.Range(0, 9)
                        let at = i + ((tap - 4) * dilation)
                        where channel >= 0 && at is >= 0 and < 61
                        select (raised[f % 84].Contains(tap) ? 2.0 : -1) * samples[(61 * channel) + at]
                    ).Sum()
                        ? 1
                        : 0
                );
    }

    [Fact]
    public void A_line_with_a_peak_gives_its_slope_and_its_frequency()
    {
        float[] density =
        [
            .. Enumerable
                .Range(0, 201)
                .Select(k => k / 2.0)
                .Select(hz => (float)Math.Pow(10, 2 - (1.5 * Math.Log10(hz)) + Math.Exp(-Math.Pow(hz - 9.2, 2)))),
        ];
        SpectralShape shape = SpectralShape.Of(density, 0.5, 2, 40);
        Signals.AssertNear(
            [-1.5, 2, 9.2, 1],
            [(float)shape.Slope, (float)shape.Offset, (float)shape.AlphaPeakHz, (float)shape.AlphaProminence],
            0.045
        );
        Assert.Equal(39, SpectralShape.Of([.. density.Select(_ => 1f)], 0.5, 0.5, 41).EdgeHz);
    }

    [Fact]
    public void Playing_a_tone_faster_raises_it()
    {
        float[] faster = new float[300];
        TimeWarp.Read(Signals.Sine(1000, 200, 10), 100, 1.1, faster);
        Signals.AssertNear(Signals.Sine(300, 200, 11), faster, 3e-3);
    }

    private static double Energy(float[] values) => values.Sum(value => (double)value * value);
}
