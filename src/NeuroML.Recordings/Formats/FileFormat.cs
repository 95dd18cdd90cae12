namespace NeuroML.Recordings;

/// <summary>
/// The contract of a reader. A format is one folder that provides one of these, and one line in <see cref="FileFormats.All"/>.
/// </summary>
/// <remarks>
/// <see cref="Open"/> reads headers and events, and leaves the samples to <see cref="SignalSource.Read"/>. It keeps no file open, checks
/// each size against the file before it allocates, reads no patient's name, and lists every other file that it uses in
/// <see cref="SignalSource.DataFiles"/>. It reports a bad file by an <see cref="InvalidDataException"/> with the cause and the cure.
/// </remarks>
/// <param name="Name">The format's name in messages.</param>
/// <param name="Endings">The endings of the file that stands for a recording, in lower case.</param>
/// <param name="Recognizes">Tells from a file's first bytes, or from its partner files, whether it is of this format.</param>
/// <param name="Open">Opens such a file.</param>
internal sealed record FileFormat(
    string Name,
    IReadOnlyList<string> Endings,
    Func<FileProbe, bool> Recognizes,
    Func<string, ReadOptions, SignalSource> Open
)
{
    /// <summary>How much one of the <see cref="Endings"/> says about a file.</summary>
    public EndingKind EndingKind { get; init; } = EndingKind.Usual;

    /// <summary>Whether a file may hold several recordings, of which <see cref="ReadOptions.Variable"/> names one.</summary>
    public bool HasVariables { get; init; }

    /// <summary>Tells whether a recognized file is a recording of its own, and not a part of one or other data in this format.</summary>
    public Func<string, bool> IsRecording { get; init; } = _ => true;
}
