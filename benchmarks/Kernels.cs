using System.Numerics;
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

    public static IEnumerable<Comparison> ReadEdf() => Recordings.Select(file => Read(file.Name, file.Path)).Append(Bench.InScratch(folder =>
    {
        StrokeSimulator.Write(Path.Combine(folder, "long.edf"), StrokeSimulator.Simulate(0, new() { Seconds = 3600 }));
        return Read("1 h at 250 Hz, simulated", Path.Combine(folder, "long.edf"));
    }));

    public static IEnumerable<Comparison> BandPass() => OnEach("Zero-phase band-pass", "SciPy `sosfiltfilt`", "band_pass", eeg =>
    {
        float[] samples = eeg.Samples.ToArray();
        IirDesign.Butterworth(4, 0.5, 40, eeg.SampleRate).ApplyZeroPhase(samples, eeg.Channels.Count);
        return samples;
    });

    public static IEnumerable<Comparison> Welch() =>
        OnEach("Welch, 2 s windows", "SciPy `welch`", "welch", eeg => new Welch(eeg.SampleRate, 2).Estimate(eeg.Samples.Span, eeg.Channels.Count));

    public static IEnumerable<Comparison> Fft() => ((int[])[190, 256, 1000]).Select(length =>
    {
        float[][] signals = [.. RecordingFile.Open(Recordings[1].Path).Read().Samples.ToArray().Chunk(length).Take(Vector<float>.Count)];
        LaneComplex[] lanes = [.. Enumerable.Range(0, length).Select(i => new LaneComplex(new([.. signals.Select(signal => signal[i])]), default))];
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
        return Comparison.Of($"FFTs of {length:N0} samples", "Math.NET", (peer, [.. theirs[0].Select(bin => (float)bin.Real)]), (own, [.. ours.Select(bin => bin.Real[0])]));
    });

    public static IEnumerable<Comparison> OnEach(string work, string peer, string function, Func<Recording, float[]> own, double tolerance = 1e-5) => Recordings.Select(file =>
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
