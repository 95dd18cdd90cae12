using System.Runtime.InteropServices;

namespace NeuroML;

/// <summary>A window on a recording's samples.</summary>
/// <param name="Number">Its place among the epochs that were cut, from 0. Rejection leaves holes in the numbers.</param>
/// <param name="Start">The index of its first sample within each channel.</param>
/// <param name="Length">Its number of samples.</param>
/// <param name="OnsetSeconds">Its time after the file's first sample.</param>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
public readonly record struct Epoch(int Number, int Start, int Length, double OnsetSeconds);
