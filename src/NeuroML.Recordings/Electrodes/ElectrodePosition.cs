using System.Numerics;

namespace NeuroML.Recordings;

/// <summary>An electrode's position on the unit sphere: x to the right, y to the nose, z up.</summary>
/// <param name="Name">The channel's name.</param>
/// <param name="Position">Its direction from the centre of the head.</param>
public sealed record ElectrodePosition(string Name, Vector3 Position);
