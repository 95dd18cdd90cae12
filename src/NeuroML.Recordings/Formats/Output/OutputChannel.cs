using System.Numerics;

namespace NeuroML.Recordings;

/// <summary>A channel that is about to be written.</summary>
/// <param name="Row">Its index in the recording's <see cref="SampleWindow"/>.</param>
/// <param name="Label">Its label in the new file.</param>
/// <param name="Unit">The unit of its values, or an empty text if that is unknown.</param>
internal sealed record OutputChannel(int Row, string Label, string Unit)
{
    public const string Microvolts = "uV";

    public ChannelType Type { get; init; }

    /// <summary>How many of its samples' units make one <see cref="Unit"/>. Only EDF needs another unit for large values.</summary>
    public double UnitSize { get; init; } = 1;

    public bool IsBad { get; init; }

    /// <summary>Its electrode's position on the unit sphere, if the recording gives one.</summary>
    public Vector3? Position { get; init; }

    /// <summary>The reference that the recording states apart from the label.</summary>
    public string? Reference { get; init; }
}
