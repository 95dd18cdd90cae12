namespace NeuroML.Recordings;

/// <summary>Names the files that are known and not read, each with the way to a file that is.</summary>
internal static class UnreadFormats
{
    // Each of these belongs to a recording that is opened by another file.
    private static readonly Part[] Parts =
    [
        new([".vmrk", ".eeg", ".dat"], "BrainVision", ".vhdr"),
        new([".dat"], "Persyst", ".lay"),
        new([".head"], "Nicolet", ".data"),
        new([".21e", ".log", ".pnt"], "Nihon Kohden", ".EEG"),
        new([".dap", ".rs3"], "Curry", ".dat"),
        new([".dpa", ".dpo", ".cef", ".ceo"], "Curry", ""),
    ];

    /// <summary>Returns the cause and the cure for a file that no reader recognizes, or null if nothing is known of it.</summary>
    public static string? Explain(FileProbe file) => OtherFormat(file) ?? PartOfRecording(file) ?? LonePart(file);

    private static string? OtherFormat(FileProbe file)
    {
        if (file.Head.StartsWith("RIFF"u8) || file.Head.StartsWith("RF64"u8))
        {
            return file.EndsWith(".cnt") || file.Head[Math.Min(8, file.Head.Length)..].StartsWith("CNT "u8)
                ? "this is ANT Neuro's .cnt format, which NeuroML does not read. Export it from eego or ASA as BrainVision or EDF+."
                : null;
        }

        if (file.EndsWith(".e"))
        {
            return "this is Nicolet's .e format, which NeuroML does not read. Export it from NicoletOne as EDF+.";
        }

        if (file.EndsWith(".pkl") || file.EndsWith(".pickle") || (IsPickle(file) && (file.EndsWith(".npy") || file.EndsWith(".npz"))))
        {
            return $"this is a Python pickle. {NpyArray.PickleAdvice}";
        }

        if (file.Head.StartsWith("Version 3.0"u8) && (file.EndsWith(".eeg") || file.EndsWith(".avg")))
        {
            return "this is a Neuroscan file of epochs or averages, which NeuroML does not read. Use the continuous .cnt file.";
        }

        if (file.EndsWith(".trc") && (file.Mentions("WAVEDESC") || file.Head.StartsWith("PathFileType"u8)))
        {
            return "this .trc file comes from an oscilloscope or from motion capture, and not from a Micromed recorder. It holds no EEG.";
        }

        return null;
    }

    private static bool IsPickle(FileProbe file) => file.Head is [0x80, >= 2 and <= 5, ..];

    private static string? PartOfRecording(FileProbe file)
    {
        foreach (Part part in Parts.Where(part => part.Endings.Any(file.EndsWith)))
        {
            if (PartnerFile.Namesake(file.Path, part.MainEnding) is { } main)
            {
                return $"this file is one part of a {part.Format} recording. Name its {Path.GetExtension(main)} file instead.";
            }
        }

        return null;
    }

    private static string? LonePart(FileProbe file) =>
        Path.GetExtension(file.Path).ToUpperInvariant() switch
        {
            ".FDT" => "this file holds only the samples of an EEGLAB recording. Name its .set file instead.",
            ".VMRK" or ".EEG" => "if this is part of a BrainVision recording, name its .vhdr file instead. Otherwise export it as EDF.",
            ".DAT" => "a .dat file needs its header beside it: a .vhdr (BrainVision), a .lay (Persyst) or a .dap (Curry). Copy that too.",
            ".DATA" => "a Nicolet .data file needs its .head file beside it. Copy that too.",
            ".RAW" => "this is not EGI's simple binary format, the only .raw that NeuroML reads. Export it as EDF.",
            _ => null,
        };

    private sealed record Part(string[] Endings, string Format, string MainEnding);
}
