namespace NeuroML.Recordings;

/// <summary>A stretch that was recorded without a pause. No filter or epoch reaches from one segment into the next.</summary>
/// <param name="Start">The index of its first sample within each channel.</param>
/// <param name="Length">Its number of samples.</param>
/// <param name="OnsetSeconds">Its time after the file's first sample, pauses included.</param>
public readonly record struct Segment(int Start, int Length, double OnsetSeconds);
