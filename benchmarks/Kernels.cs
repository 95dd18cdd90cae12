using System.Numerics;
using System.Numerics.Tensors;
using MathNet.Numerics.IntegralTransforms;

namespace NeuroML.Benchmarks;

/// <summary>Single steps on one thread, on one recording of each real cohort that is stored as EDF.</summary>
internal static class Kernels
{
    public static (string Name, string Path)[] Recordings =>
        [
            ("180 s at 95 Hz", Bench.Data("cohorts/dementia/sub-001/eeg/sub-001_task-eyesclosed_eeg.edf")),
            ("40 s at 500 Hz", Bench.Data("cohorts/stress/Subject00_1.edf")),
        ];

    public static IEnumerable<Comparison> ReadEdf() =>
        Recordings
            .Select(file => Read(file.Name, file.Path))
            .Append(
                Bench.InScratch(folder =>
                {
                    StrokeSimulator.Write(Path.Combine(folder, "long.edf"), StrokeSimulator.Simulate(0, new() { Seconds = 3600 }));
                    return Read("1 h at 250 Hz, simulated", Path.Combine(folder, "long.edf"));
                })
            );

    public static IEnumerable<Comparison> BandPass() => OnEach("Zero-phase band-pass", "SciPy `sosfiltfilt`", "band_pass", eeg =>
        {
            float[] samples = eeg.Samples.ToArray();
            IirDesign.Butterworth(4, 0.5, 40, eeg.SampleRate).ApplyZeroPhase(samples, eeg.Channels.Count);
            return samples;
        });

    /// <summary>The classical bands of each 5 s of each channel.</summary>
    public static IEnumerable<Comparison> Welch() =>
        new[] { (Recordings[0].Path, Length: 190), (Recordings[1].Path, Length: 256), (Recordings[1].Path, Length: 1000) }.Select(window =>
        {
            Recording eeg = RecordingFile.Open(window.Path).Read();
            int length = (int)(5 * eeg.SampleRate);
            return Comparison.Of(
                $"Welch band powers, windows of {window.Length:N0}",
                "SciPy `welch`",
                Bench.Peer("band_powers", window.Path, $"{window.Length}"),
                Bench.Time<float[]>(() =>
                {
                    Welch welch = new(eeg.SampleRate, window.Length / eeg.SampleRate);
                    int[] starts = [.. Enumerable.Range(0, eeg.Samples.Length / length).Select(epoch => epoch * length)];
                    float[] density = new float[starts.Length * welch.Bins];
                    welch.Estimate(eeg.Samples.Span, starts, length, density);
                    return
                    [
                        .. starts.SelectMany(
                            (_, row) =>
                                FrequencyBand.Classical.Select(band =>
                                    (float)
                                        new Spectrum(density.AsSpan(row * welch.Bins, welch.Bins), welch.BinHz).Power(
                                            band.LowHz,
                                            band.HighHz
                                        )
                                )
                        ),
                    ];
                })
            );
        });

    /// <summary>
    /// Five modes of the first 30 s of each channel, by ten sifts each. Rounding moves an extremum now and then, so the modes' strengths
    /// are compared.
    /// </summary>
    public static IEnumerable<Comparison> Emd() =>
        OnEach(
            "EMD of 30 s",
            "sifting with SciPy's splines",
            "emd",
            eeg =>
                [
                    .. eeg.Channels.SelectMany(
                        (_, c) =>
                            EmpiricalModes
                                .Of(eeg.Channel(c)[..(int)(30 * eeg.SampleRate)], 5, tolerance: 0, mostSifts: 10)
                                .Modes.Select(mode => TensorPrimitives.Norm(mode))
                    ),
                ],
            tolerance: 0.02
        );

    /// <summary>The energies of the 32 <c>db4</c> packets of the first 30 s of each channel.</summary>
    public static IEnumerable<Comparison> Packets() =>
        OnEach("Wavelet packets of 30 s", "PyWavelets", "packets", eeg =>
            [
                .. eeg.Channels.SelectMany(
                    (_, c) =>
                        Wavelet
                            .Named("db4")
                            .Packets(eeg.Channel(c)[..(int)(30 * eeg.SampleRate)], 5, periodic: true)
                            .Select(packet => TensorPrimitives.SumOfSquares(packet))
                ),
            ]
        );

    /// <summary>One segment's maps, once the montage is known.</summary>
    public static IEnumerable<Comparison> Topomaps()
    {
        Recording eeg = RecordingFile.Open(Recordings[0].Path).Read();
        Vector3[] places = [.. Electrodes.Locate(eeg.Channels).Select(place => place!.Value)];
        ScalpMap map = new(places, 134, MapMethod.Cubic, 0.1);
        float[] values = [.. Enumerable.Range(0, 7 * 19).Select(i => eeg.Channel(i % 19)[i / 19])];
        float[] pixels = new float[7 * 134 * 134];
        yield return Comparison.Of(
            "134×134×7 topomaps",
            "SciPy `RBFInterpolator`",
            Bench.Peer(
                "topomaps",
                Recordings[0].Path,
                [$"{map.Radius}", .. places.Select(ScalpMap.Project).SelectMany(point => new[] { $"{point.X}", $"{point.Y}" })]
            ),
            Bench.Time(() =>
            {
                map.Render(values, pixels);
                return pixels;
            }),
            tolerance: 1e-4
        );
    }

    public static IEnumerable<Comparison> Fft() =>
        ((int[])[190, 256, 1000]).Select(length =>
        {
            float[][] signals =
            [
                .. RecordingFile.Open(Recordings[1].Path).Read().Samples.ToArray().Chunk(length).Take(Vector<float>.Count),
            ];
            LaneComplex[] lanes =
            [
                .. Enumerable.Range(0, length).Select(i => new LaneComplex(new([.. signals.Select(signal => signal[i])]), default)),
            ];
            LaneFft fft = new(length);
            LaneComplex[] work = new LaneComplex[fft.WorkLength];
            (double own, LaneComplex[] ours) = Bench.Time(() =>
            {
                lanes.CopyTo(work, 0);
                return fft.Forward(work)[..length].ToArray();
            });
            (double peer, Complex[][] theirs) = Bench.Time(() => Array.ConvertAll(signals, signal =>
                {
                    Complex[] values = Array.ConvertAll(signal, value => (Complex)value);
                    Fourier.Forward(values, FourierOptions.Matlab);
                    return values;
                }));
            return Comparison.Of(
                $"FFTs of {length:N0} samples",
                "Math.NET",
                (peer, [.. theirs[0].Select(bin => (float)bin.Real)]),
                (own, [.. ours.Select(bin => bin.Real[0])])
            );
        });

    public static IEnumerable<Comparison> OnEach(
        string work,
        string peer,
        string function,
        Func<Recording, float[]> own,
        double tolerance = 1e-5
    ) =>
        Recordings.Select(file =>
        {
            Recording eeg = RecordingFile.Open(file.Path).Read();
            return Comparison.Of($"{work}, {file.Name}", peer, Bench.Peer(function, file.Path), Bench.Time(() => own(eeg)), tolerance);
        });

    private static Comparison Read(string name, string path)
    {
        (double seconds, Recording all) = Bench.Time(() => ReadAll(RecordingFile.Open(path)));
        return Comparison.Of($"Read a whole EDF, {name}", "MNE", Bench.Peer("read", path), (seconds, all.Samples.ToArray()));

        static Recording ReadAll(RecordingFile file) => file.Read(channels: [.. file.Channels.Select(channel => channel.Label)]);
    }
}
