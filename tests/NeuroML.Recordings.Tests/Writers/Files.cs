namespace NeuroML.Recordings.Tests;

/// <summary>Small whole files, and the ways in which archives keep them.</summary>
internal static class Files
{
    /// <summary>Three channels at 100 Hz for 4 s.</summary>
    public static byte[] Edf { get; } = EdfBytes.Of("Fz", "Cz", "Pz").ToBytes();

    /// <summary>EDF+C at 100 Hz that starts on 1 January 2020 at 22:00. Each record holds at most one of the annotations.</summary>
    public static EdfBytes Annotated(int seconds, params Annotation[] annotations) =>
        EdfBytes.Of("Fz", "Cz", "Pz") with
        {
            Records = seconds,
            Reserved = "EDF+C",
            Start = "01.01.2022.00.00",
            Annotations = record => $"+{record}\u0014\u0014\0" + string.Concat(annotations.Skip(record).Take(1).Select(List)),
        };

    /// <summary>EDF+ without signals.</summary>
    public static byte[] Hypnogram(string start, params Annotation[] annotations) =>
        new EdfBytes
        {
            Records = 1,
            Duration = "0",
            Reserved = "EDF+C",
            Start = start,
            Annotations = _ => "+0\u0014\u0014\0" + string.Concat(annotations.Select(List)),
        }.ToBytes();

    /// <summary>Writes the header, the markers and the samples of <see cref="Samples.Ramp"/>, and returns the header's path.</summary>
    public static string WriteVision(this Scratch scratch, string folder = "", string markers = Samples.Markers)
    {
        scratch.Write($"{folder}a.eeg", Samples.Binary(Samples.Int16));
        scratch.Write($"{folder}a.vmrk", markers);
        return scratch.Write($"{folder}a.vhdr", Samples.VisionHeader());
    }

    /// <summary>Moves a file into a store under another name, and leaves a relative link, as git-annex does.</summary>
    public static void Annex(this Scratch scratch, string name)
    {
        string path = scratch.PathOf(name);
        string stored = scratch.PathOf($".git/annex/objects/{Guid.NewGuid():N}/content");
        Directory.CreateDirectory(Path.GetDirectoryName(stored)!);
        File.Move(path, stored);
        File.CreateSymbolicLink(path, Path.GetRelativePath(Path.GetDirectoryName(path)!, stored));
    }

    /// <summary>Returns each row of a cohort as <c>label start-stop</c>.</summary>
    public static string Spans(Cohort cohort) =>
        string.Join(", ", cohort.Entries.Select(entry => Invariant($"{entry.Label} {entry.StartSeconds}-{entry.StopSeconds}")));

    private static string List(Annotation annotation) =>
        Invariant($"+{annotation.OnsetSeconds}\u0015{annotation.DurationSeconds}\u0014{annotation.Text}\u0014\0");
}
