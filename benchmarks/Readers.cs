using System.Globalization;
using System.Runtime.InteropServices;
using NeuroML.Recordings.Tests;

namespace NeuroML.Benchmarks;

/// <summary>Reads a simulated hour of 19 channels at 250 Hz in each binary format that MNE reads too.</summary>
internal static class Readers
{
    private const int Seconds = 3600;

    // Older releases of MNE take a Nihon Kohden channel's gain from its name, and know only these.
    private static readonly string[] Names = "Fp1 Fp2 F3 F4 C3 C4 P3 P4 O1 O2 F7 F8 T3 T4 T5 T6 Fz Cz Pz".Split(' ');

    private static readonly string[] Variants =
    [
        .. "bdf brainvision eeglab fif fif-16-bit fif-gzipped gdf-1 gdf-2 cnt nihon-kohden persyst egi mff nicolet curry".Split(' '),
    ];

    public static IEnumerable<Comparison> Compare()
    {
        Recording simulated = StrokeSimulator.Simulate(0, new() { Seconds = Seconds }).Recording;
        Recording eeg = simulated.Pick([.. Enumerable.Range(0, Names.Length)]);
        TestSignal signal = TestSignal.Of(eeg, Seconds) with { Names = Names };
        return Variants.Select(name =>
            Bench.InScratch(folder => Compare(name, FormatVariant.All[name].Save(folder, signal), signal.Channels))
        );
    }

    private static Comparison Compare(string name, string path, int channels)
    {
        (double seconds, Recording all) = Bench.Time(() => RecordingFile.Open(path).Read());
        string output = path + ".floats";
        string printed = Bench.Run(Bench.Python, Path.Combine(AppContext.BaseDirectory, "readers.py"), path, $"{channels}", output).Output;
        float[] theirs = MemoryMarshal.Cast<byte, float>(File.ReadAllBytes(output)).ToArray();
        return Comparison.Of(
            $"Read a simulated hour, `{name}`",
            "MNE",
            (double.Parse(printed, CultureInfo.InvariantCulture), theirs),
            (seconds, all.Samples.ToArray())
        );
    }
}
