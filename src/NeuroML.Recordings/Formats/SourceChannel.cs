namespace NeuroML.Recordings;

/// <summary>A channel as its file describes it.</summary>
/// <param name="Label">Null if the file has no names.</param>
/// <param name="Unit">Null or blank if the file does not say.</param>
/// <param name="SamplesPerFrame">Its samples in each of the source's frames.</param>
/// <param name="Type">A type that the file states apart from the label.</param>
internal sealed record SourceChannel(string? Label, string? Unit, int SamplesPerFrame = 1, ChannelType? Type = null)
{
    /// <summary>The reference that the file states for this channel apart from its label. It may be blank.</summary>
    public string? Reference { get; init; }
}
