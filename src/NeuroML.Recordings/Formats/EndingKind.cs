namespace NeuroML.Recordings;

/// <summary>How much a file's ending says about its format.</summary>
internal enum EndingKind
{
    /// <summary>A folder's listing takes every file with this ending for a recording, so one with other content counts as damaged.</summary>
    Decisive,

    /// <summary>A listing goes by the content. A file that is named outright and not recognized is still given to this reader.</summary>
    Usual,

    /// <summary>Other formats use the ending too, so only the content counts.</summary>
    Shared,
}
