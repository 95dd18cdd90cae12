namespace NeuroML.Recordings;

/// <summary>One signal of a GDF file: what it is, where it stands in a record, and how it is scaled.</summary>
internal sealed record GdfSignal(SourceChannel Channel, SampleRecords.Slot Slot, ChannelScale Scale)
{
    public bool IsUsable => Slot.Samples > 0 && double.IsFinite(Scale.Gain) && double.IsFinite(Scale.Zero) && Scale.Gain != 0;
}
