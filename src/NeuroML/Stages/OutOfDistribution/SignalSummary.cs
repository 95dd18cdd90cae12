using System.Globalization;
using NeuroML.Signal;

namespace NeuroML;

/// <summary>
/// What <c>conform</c> saw in a raw recording. It travels in the row's notes, and the model's last stage decides by it whether to answer.
/// </summary>
/// <remarks>Conforming does not refuse the row itself, since a dead recording may still be cleaned, viewed or measured.</remarks>
/// <param name="Fault">What spoils at least half of the recording, if anything does.</param>
/// <param name="Seconds">The recording's length.</param>
/// <param name="LevelsDb">The power in each band, as <see cref="SignalHealth"/> defines it.</param>
internal sealed record SignalSummary(SignalFault Fault, double Seconds, float[] LevelsDb)
{
    private const string NoSignal = "no usable signal: ";
    private const string NoSignalWarning = "conform: " + NoSignal;

    // With this share of its signal faulty a recording gets no answer, and with the second a warning.
    private const double UnusableShare = 0.5;
    private const double WarnedShare = 0.2;

    /// <summary>Surveys some channels of a row's recording, and notes the result on the row.</summary>
    public static void Record(StageRow row, IReadOnlyList<int> channels)
    {
        Recording recording = row.Recording;
        SignalHealth health = SignalSurvey.Of(recording.Samples.Span, recording.Length, channels, recording.SampleRate);
        bool isUnusable = health.FaultyShare >= UnusableShare;
        if (isUnusable)
        {
            row.Warn(NoSignal + Describe(health));
        }
        else if (health.FaultyShare >= WarnedShare)
        {
            row.Warn($"partly unusable: {Describe(health)}");
        }

        row.Record(new SignalSummary(isUnusable ? health.Fault : SignalFault.None, recording.Seconds, health.LevelsDb));
    }

    /// <summary>Reads a row's summary. A row of ready-made features has none, and nor has one that could not be conformed.</summary>
    public static SignalSummary? Of(RowNotes notes)
    {
        if (notes.Signal.Length == 0)
        {
            return null;
        }

        float[] numbers = [.. notes.Signal.Split(' ').Select(number => float.Parse(number, CultureInfo.InvariantCulture))];
        return new SignalSummary(Fault: (SignalFault)numbers[0], Seconds: numbers[1], LevelsDb: numbers[2..]);
    }

    /// <summary>Turns the warning that a recording has no usable signal into the reason why it has no answer.</summary>
    public static RowNotes Refuse(RowNotes notes)
    {
        string? noSignal = notes.Warnings.FirstOrDefault(warning => warning.StartsWith(NoSignalWarning, StringComparison.Ordinal));
        if (noSignal is null)
        {
            return notes;
        }

        return notes with
        {
            Status = RowNotes.NoAnswer + noSignal[NoSignalWarning.Length..],
            Warnings = [.. notes.Warnings.Where(warning => warning != noSignal)],
        };
    }

    /// <summary>Returns the text that the summary's column holds: its numbers, with spaces between them.</summary>
    public string Serialize() => Say($"{(int)Fault} {Seconds:0.###}") + string.Concat(LevelsDb.Select(db => Say($" {db:0.0}")));

    private static string Describe(SignalHealth health)
    {
        string part = Say($"{health.FaultyShare:0%} of its signal");
        return health.Fault switch
        {
            SignalFault.Dead => "every channel is flat. Check that the amplifier was connected.",
            SignalFault.Flat => $"{part} is flat, or holds nothing from 1 to 40 Hz. Check that the electrodes were connected.",
            SignalFault.Clipped => $"{part} is clipped at the rail. Check the amplifier's gain, and the range of the file.",
            SignalFault.Bridged => $"{part} is the same as another channel's. Check for bridged electrodes, and for a loose reference.",
            _ => $"{part} is plain noise, without the rhythms of EEG. Check that the electrodes were on the head.",
        };
    }
}
