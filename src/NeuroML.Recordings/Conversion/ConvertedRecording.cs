namespace NeuroML.Recordings;

/// <summary>One recording that <see cref="RecordingConverter"/> wrote.</summary>
/// <param name="Source">The name of the file that it came from.</param>
/// <param name="Path">The new EDF file or BrainVision header.</param>
public sealed record ConvertedRecording(string Source, string Path);
