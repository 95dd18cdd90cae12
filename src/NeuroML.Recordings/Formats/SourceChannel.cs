using System.Numerics;

namespace NeuroML.Recordings;

/// <summary>A channel as its file describes it.</summary>
/// <param name="Label">The label as it is stored, or null if the file has no names.</param>
/// <param name="Unit">The unit of its values. It is null or blank if the file does not say.</param>
/// <param name="SamplesPerFrame">Its samples in each of the source's frames.</param>
/// <param name="Type">A type that the file states apart from the label.</param>
internal sealed record SourceChannel(string? Label, string? Unit, int SamplesPerFrame = 1, ChannelType? Type = null)
{
    /// <summary>The reference that the file states for this channel apart from its label. It may be blank.</summary>
    public string? Reference { get; init; }

    /// <summary>The label that the format's convention gives to a channel without a stored one, such as EGI's <c>E12</c>.</summary>
    public string? ImpliedLabel { get; init; }

    /// <summary>The electrode's position, in any unit and from any origin, with x to the right, y to the nose and z up.</summary>
    public Vector3? Position { get; init; }

    public bool IsBad { get; init; }

    /// <summary>Returns a channel that the file sets apart from the EEG. Its label may still say what it is.</summary>
    public static SourceChannel NotEeg(string? label, string? unit)
    {
        ChannelType? type = ChannelLabel.Parse(label ?? "").Type;
        return new SourceChannel(label, unit, Type: type is null or ChannelType.Eeg ? ChannelType.Other : type);
    }

    /// <summary>Returns the reference that all of some channels state, if they do.</summary>
    public static string? SharedReference(IEnumerable<SourceChannel> channels) =>
        channels.Select(channel => channel.Reference).Distinct().ToArray() is [{ Length: > 0 } shared] ? shared : null;
}
