namespace NeuroML.Recordings;

/// <summary>
/// One signal of an EDF file. Its physical value is <c>Gain × digital + Zero</c>, and <c>Offset</c> is its first byte in a record.
/// </summary>
internal sealed record EdfSignal(string Label, string Unit, int SamplesPerRecord, long Offset, double Gain, double Zero)
{
    public bool IsAnnotations =>
        Label.Equals("EDF Annotations", StringComparison.OrdinalIgnoreCase)
        || Label.Equals("BDF Annotations", StringComparison.OrdinalIgnoreCase);

    public bool HasScale => double.IsFinite(Gain) && double.IsFinite(Zero) && Gain != 0;
}
