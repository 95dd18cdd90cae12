namespace NeuroML.Signal;

/// <summary>What a <see cref="SignalSurvey"/> found.</summary>
/// <param name="Fault">The most common fault, however little of the signal has it.</param>
/// <param name="FaultyShare">The share of the channels and the time that has any fault.</param>
/// <param name="LevelsDb">
/// The median density of the channels that are not flat in each of the <see cref="EegBands"/>, in dB over 1 µV²/Hz. It may be empty.
/// </param>
internal sealed record SignalHealth(SignalFault Fault, double FaultyShare, float[] LevelsDb);
