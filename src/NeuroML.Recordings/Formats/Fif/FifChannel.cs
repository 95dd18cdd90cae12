using System.Numerics;

namespace NeuroML.Recordings;

/// <summary>A channel's record in a FIF file. Its position is in head coordinates: x to the right, y to the nose, z up.</summary>
internal sealed record FifChannel(string Name, int Kind, float Range, float Calibration, int UnitCode, Vector3 Position)
{
    private const int Volts = 107;
    private const int Tesla = 112;
    private const int TeslaPerMetre = 201;

    public bool IsTrigger => Type == ChannelType.Trigger;

    private ChannelType Type =>
        Kind switch
        {
            2 => ChannelType.Eeg,
            3 => ChannelType.Trigger,
            202 => ChannelType.Eog,
            302 => ChannelType.Emg,
            402 => ChannelType.Ecg,
            _ => ChannelType.Other,
        };

    // Magnetic fields are given in the units that MEG is shown in. A trigger's codes are no voltage, whatever its record says.
    private (string? Name, double PerStoredUnit) Unit =>
        UnitCode switch
        {
            _ when IsTrigger => (null, 1),
            Tesla => ("fT", 1e15),
            TeslaPerMetre => ("fT/cm", 1e13),
            _ when UnitCode == Volts || Type != ChannelType.Other => ("V", 1),
            _ => (null, 1),
        };

    public static FifChannel Parse(BinaryFields record) =>
        new(
            Name: record.Text(80, 16),
            Kind: record.Int32(8),
            Range: record.Single(12),
            Calibration: record.Single(16),
            UnitCode: record.Int32(72),
            Position: record.Point(24)
        );

    public SourceChannel Describe(bool isBad) => new(Name, Unit.Name, Type: Type) { IsBad = isBad, Position = Position };

    /// <summary>Returns the channel's scale. The range applies to raw data only.</summary>
    public ChannelScale Scale(bool isEpochs) => new((isEpochs ? 1.0 : Range) * Calibration * Unit.PerStoredUnit);
}
