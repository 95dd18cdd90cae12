namespace NeuroML.Recordings;

/// <summary>An annotation whose place and length are counted in frames, from 0 and without pauses.</summary>
internal readonly record struct Mark(double Frame, double Frames, string Text);
