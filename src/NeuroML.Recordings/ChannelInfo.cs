namespace NeuroML.Recordings;

/// <summary>One channel of a file.</summary>
/// <param name="Label">The label as the file has it, such as <c>EEG T3-LE</c>.</param>
/// <param name="Name">The electrode (<c>T7</c>) or bipolar pair (<c>Fp1-F7</c>), else the label less its type.</param>
/// <param name="Type">The kind of signal that the channel measures.</param>
/// <param name="SampleRate">Its own rate in Hz, or null if the file gives none.</param>
/// <param name="IsBad">Whether the file or a BIDS sidecar marks it as bad.</param>
public sealed record ChannelInfo(string Label, string Name, ChannelType Type, double? SampleRate, bool IsBad);
