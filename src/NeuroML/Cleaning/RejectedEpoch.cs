namespace NeuroML;

/// <summary>An epoch that was dropped.</summary>
/// <param name="Epoch">Its number, from 0.</param>
/// <param name="Onset">In seconds after the file's first sample.</param>
/// <param name="Duration">In seconds.</param>
/// <param name="Reason"><c>flat</c>, <c>amplitude</c>, <c>jump</c> or <c>high-frequency</c>.</param>
public sealed record RejectedEpoch(int Epoch, double Onset, double Duration, string Reason);
