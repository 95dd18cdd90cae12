namespace NeuroML.Recordings;

/// <summary>What <see cref="RecordingConverter"/> wrote.</summary>
/// <param name="Recordings">Each recording that was written. For a cohort, this is the only key from the new names to the old ones.</param>
/// <param name="Warnings">What the new files could not keep.</param>
public sealed record ConversionResult(IReadOnlyList<ConvertedRecording> Recordings, IReadOnlyList<string> Warnings);
