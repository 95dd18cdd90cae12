namespace NeuroML.Recordings;

/// <summary>An annotation whose position and length are counted in frames, from 0 and without pauses.</summary>
internal readonly record struct Mark(double Frame, double Frames, string Text)
{
    /// <summary>Returns a mark of some frames. Formats give an instant the length of one frame, and here it has none.</summary>
    public static Mark Lasting(double frame, double frames, string text) => new(frame, frames > 1 ? frames : 0, text);
}
