namespace NeuroML.Recordings;

/// <summary>The frame at which recording resumed after a pause, and its time in seconds after the first sample, if the file says.</summary>
internal readonly record struct Resumption(long Frame, double? OnsetSeconds = null);
