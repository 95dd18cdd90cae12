namespace NeuroML.Recordings;

/// <summary>
/// A channel to read. Each value is multiplied by <paramref name="Gain"/>, and then has <paramref name="Level"/> taken off, in double
/// precision.
/// </summary>
internal readonly record struct ChannelPick(int Index, double Gain, double Level = 0);
