using System.Runtime.InteropServices;

namespace NeuroML;

/// <summary>A window on a recording's samples.</summary>
/// <param name="Number">The epoch's index among those that were cut, from 0. Rejection leaves holes in the numbers.</param>
/// <param name="Start">The index of its first sample within each channel.</param>
/// <param name="Length">The number of samples in each channel.</param>
/// <param name="OnsetSeconds">The time from the file's first sample to the epoch's.</param>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
public readonly record struct Epoch(int Number, int Start, int Length, double OnsetSeconds);
