using System.Text;

namespace NeuroML.Recordings.Tests;

/// <summary>
/// Writes EDF and BDF field by field, so that a test can get any of them wrong. Sample n of signal s is the digital value 10 s + n % 100.
/// </summary>
internal sealed record EdfBytes(params EdfChannel[] Signals)
{
    public int Records { get; init; } = 4;

    public string? StatedRecords { get; init; }

    public string Duration { get; init; } = "1";

    public string Reserved { get; init; } = "";

    public string Version { get; init; } = "0";

    public string Patient { get; init; } = "X X X X";

    public string Start { get; init; } = "24.12.0913.45.07";

    public bool Is24Bit { get; init; }

    /// <summary>Each record's annotation lists. Every character is one byte.</summary>
    public Func<int, string>? Annotations { get; init; }

    public static EdfBytes Of(params string[] labels) => new([.. labels.Select(label => new EdfChannel(label))]);

    public static float[] Values(int signal, int count, double gain = 1) =>
        [.. Enumerable.Range(0, count).Select(n => (float)(gain * ((10 * signal) + (n % 100))))];

    public byte[] ToBytes()
    {
        EdfChannel[] all = [.. Signals, .. Annotations is null ? [] : new[] { new EdfChannel("EDF Annotations", 60) }];
        int width = Is24Bit ? 3 : 2;
        StringBuilder text = new(
            Invariant(
                $"{(Is24Bit ? "\u00FFBIOSEMI" : Version),-8}{Patient,-80}{"",-80}{Start,-16}{256 * (all.Length + 1),-8}{Reserved,-44}{StatedRecords ?? $"{Records}",-8}{Duration,-8}{all.Length,-4}"
            )
        );
        (int Width, Func<EdfChannel, string> Value)[] fields =
        [
            (16, s => s.Label),
            (80, _ => ""),
            (8, s => s.Unit),
            (8, s => s.Low),
            (8, s => s.High),
            (8, _ => "-1000"),
            (8, _ => "1000"),
            (80, _ => ""),
            (8, s => $"{s.PerRecord}"),
            (32, _ => ""),
        ];
        text.AppendJoin("", fields.SelectMany(field => all.Select(signal => field.Value(signal).PadRight(field.Width))));
        List<byte> bytes = [.. Encoding.Latin1.GetBytes(text.ToString())];
        for (int record = 0; record < Records; record++)
        {
            bytes.AddRange(
                Signals.SelectMany(
                    (signal, s) =>
                        Enumerable
                            .Range(record * signal.PerRecord, signal.PerRecord)
                            .SelectMany(n => BitConverter.GetBytes(signal.Digital?.Invoke(n) ?? ((10 * s) + (n % 100))).Take(width))
                )
            );
            bytes.AddRange(Annotations is null ? [] : Encoding.Latin1.GetBytes(Annotations(record).PadRight(60 * width, '\0')));
        }

        return [.. bytes];
    }
}
