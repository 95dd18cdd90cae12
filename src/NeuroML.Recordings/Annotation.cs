namespace NeuroML.Recordings;

/// <summary>An annotation, marker or event.</summary>
/// <param name="OnsetSeconds">Its time after the file's first sample, pauses included.</param>
/// <param name="DurationSeconds">Its length, which is 0 for an instant.</param>
/// <param name="Text">Its text, as the file has it.</param>
public sealed record Annotation(double OnsetSeconds, double DurationSeconds, string Text)
{
    internal double EndSeconds => OnsetSeconds + DurationSeconds;
}
