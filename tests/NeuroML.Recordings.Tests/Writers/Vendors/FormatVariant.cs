using System.IO.Compression;

namespace NeuroML.Recordings.Tests;

/// <summary>One way of storing a <see cref="TestSignal"/>, with what that way can hold. The shared tests run on each.</summary>
/// <param name="Format">The beginning of the name that the reader gives to the format.</param>
/// <param name="Write">Returns the files by name. The first stands for the recording.</param>
internal sealed record FormatVariant(string Format, Func<TestSignal, Dictionary<string, byte[]>> Write)
{
    public static IReadOnlyDictionary<string, FormatVariant> All { get; } =
        new Dictionary<string, FormatVariant>
        {
            ["edf"] = Single("EDF", "a.edf", signal => TextHeaderBytes.Edf(signal, width: 2)) with { HasEvents = false },
            ["bdf"] = Single("BDF", "a.bdf", signal => TextHeaderBytes.Edf(signal, width: 3)) with { HasEvents = false },
            ["brainvision"] = new("BrainVision", TextHeaderBytes.BrainVision) { HasDate = false },
            ["eeglab"] = new("EEGLAB", TextHeaderBytes.Eeglab) { HasDate = false },
            ["text"] = Bare("", "a.csv", TextHeaderBytes.Csv),
            ["fif"] = Single("FIF", "a_raw.fif", signal => FifBytes.Raw(signal)),
            ["fif-16-bit"] = Single("FIF", "a_raw.fif", signal => FifBytes.Raw(signal, isPacked: true)),
            ["fif-gzipped"] = Single("FIF", "a_raw.fif.gz", signal => ByteWriter.Gzip(FifBytes.Raw(signal))),
            ["fif-split"] = new("FIF", FifBytes.Split),
            ["fif-paused"] = Single("FIF", "a_raw.fif", signal => FifBytes.Raw(signal, hasPause: true)).Paused(),
            ["fif-epochs"] = Bare("FIF (epochs)", "a-epo.fif", FifBytes.Epochs) with { PauseSeconds = 0, EpochNames = ["left", "right"] },
            ["gdf-1"] = Single("GDF 1.25", "a.gdf", signal => GdfBytes.Of(signal, 1.25, GdfBytes.Int16Type)),
            ["gdf-2"] = Single("GDF 2.20", "a.gdf", signal => GdfBytes.Of(signal, 2.20, GdfBytes.FloatType)),
            ["gdf-24-bit"] = Single("GDF 2.51", "a.gdf", signal => GdfBytes.Of(signal, 2.51, GdfBytes.Int24Type)),
            ["cnt"] = Single("Neuroscan CNT (16", "a.cnt", signal => CntBytes.Of(signal, width: 2)),
            ["cnt-uncounted"] = Single("Neuroscan CNT (16", "a.cnt", signal => CntBytes.Of(signal, width: 2, statesLength: false)),
            ["cnt-32-bit"] = Single("Neuroscan CNT (32", "a.cnt", signal => CntBytes.Of(signal, width: 4, statesLength: false)),
            ["cnt-blocks"] = Single("Neuroscan CNT (16", "a.cnt", signal => CntBytes.Of(signal, width: 2, runLength: 10)),
            ["nihon-kohden"] = new("Nihon Kohden", signal => NihonKohdenBytes.Of(signal)),
            ["nihon-kohden-paused"] = new FormatVariant("Nihon Kohden", signal => NihonKohdenBytes.Of(signal, hasPause: true)).Paused(),
            ["nihon-kohden-1200"] = new("Nihon Kohden EEG-1200A", NihonKohdenBytes.Extended),
            ["micromed"] = Single("Micromed", "a.TRC", signal => TrcBytes.Of(signal, width: 2)),
            ["micromed-paused"] = Single("Micromed", "a.TRC", signal => TrcBytes.Of(signal, width: 4, hasPause: true)).Paused(),
            ["persyst"] = new("Persyst", signal => TextHeaderBytes.Persyst(signal)),
            ["persyst-paused"] = new FormatVariant(
                "Persyst",
                signal => TextHeaderBytes.Persyst(signal, isWide: true, hasPause: true)
            ).Paused(),
            ["egi"] = Egi(version: 4),
            ["egi-16-bit"] = Egi(version: 2),
            ["egi-segments"] = Egi(version: 7) with { PauseSeconds = 0 },
            ["mff"] = new("EGI MFF", signal => EgiBytes.Mff(signal)) { HasNames = false },
            ["mff-paused"] = new FormatVariant("EGI MFF", signal => EgiBytes.Mff(signal, hasPause: true)) { HasNames = false }.Paused(),
            ["nicolet"] = new("Nicolet", TextHeaderBytes.Nicolet) { HasEvents = false },
            ["curry"] = new("Curry", signal => TextHeaderBytes.Curry(signal)),
            ["curry-text"] = new("Curry", signal => TextHeaderBytes.Curry(signal, isText: true)),
            ["curry-7"] = new("Curry", TextHeaderBytes.OlderCurry),
            ["xdf"] = Single("XDF", "a.xdf", signal => XdfBytes.Of(signal)) with { HasDate = false },
            ["xdf-gzipped"] = Single("XDF", "a.xdfz", signal => ByteWriter.Gzip(XdfBytes.Of(signal))) with { HasDate = false },
            ["xdf-paused"] = Single("XDF", "a.xdf", signal => XdfBytes.Of(signal, hasPause: true)).Paused() with { HasDate = false },
            ["npy"] = Bare("NumPy", "a.npy", signal => NumPyBytes.Matrix(signal)) with { HasNames = false, HasRate = false },
            ["npz"] = Bare(
                "NumPy",
                "a.npz",
                signal => NumPyBytes.Archive(signal, NumPyBytes.Matrix(signal, isFortran: true), CompressionLevel.Fastest)
            ),
            ["npz-epochs"] = Bare(
                "NumPy",
                "a.npz",
                signal => NumPyBytes.Archive(signal, NumPyBytes.Epochs(signal), CompressionLevel.NoCompression)
            ) with
            {
                PauseSeconds = 0,
            },
        };

    public bool HasNames { get; init; } = true;

    public bool HasRate { get; init; } = true;

    public bool HasDate { get; init; } = true;

    public bool HasEvents { get; init; } = true;

    /// <summary>The time between the two halves, or null if they form one segment.</summary>
    public int? PauseSeconds { get; init; }

    /// <summary>The annotations that the epochs give in place of the signal's events.</summary>
    public string[] EpochNames { get; init; } = [];

    /// <summary>Writes the files into a folder, and returns the path that a user would give.</summary>
    public string Save(string folder, TestSignal signal)
    {
        Dictionary<string, byte[]> files = Write(signal);
        foreach ((string name, byte[] bytes) in files)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.Combine(folder, name))!);
            File.WriteAllBytes(Path.Combine(folder, name), bytes);
        }

        return Path.Combine(folder, files.Keys.First().Split('/')[0]);
    }

    /// <summary>Returns the options that supply what the files leave unsaid.</summary>
    public ReadOptions Options(TestSignal signal) =>
        new() { Channels = HasNames ? null : signal.Names, SampleRate = HasRate ? null : signal.Rate };

    private static FormatVariant Single(string format, string name, Func<TestSignal, byte[]> write) =>
        new(format, signal => new() { [name] = write(signal) });

    private static FormatVariant Bare(string format, string name, Func<TestSignal, byte[]> write) =>
        Single(format, name, write) with
        {
            HasDate = false,
            HasEvents = false,
        };

    private static FormatVariant Egi(int version) =>
        Single("EGI simple", "a.raw", signal => EgiBytes.Raw(signal, version)) with
        {
            HasNames = false,
        };

    private FormatVariant Paused() => this with { PauseSeconds = TestSignal.PauseSeconds };
}
