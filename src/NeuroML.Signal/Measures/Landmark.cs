using System.Runtime.InteropServices;

namespace NeuroML.Signal;

/// <summary>A hash of a signal's shape at one place. An archive has millions of them, so they are packed.</summary>
/// <param name="Hash">The least hashes of a recording are a fair sample of all.</param>
/// <param name="Place">Its time, in samples at <see cref="Fingerprint.Rate"/>.</param>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal readonly record struct Landmark(ulong Hash, int Place);
