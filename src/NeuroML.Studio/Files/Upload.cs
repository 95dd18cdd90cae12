namespace NeuroML.Studio;

/// <summary>A recording that was sent to the server.</summary>
/// <param name="Folder">The private folder that holds it and its partner files.</param>
/// <param name="Name">The name of the file to open.</param>
/// <param name="LastUse">When a request last named it, in UTC.</param>
internal sealed record Upload(RecordingFolder Folder, string Name, DateTime LastUse);
