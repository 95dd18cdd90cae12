namespace NeuroML.Tests;

/// <summary>A row that any first stage accepts: a recording, and ready-made features.</summary>
public sealed record Input
{
    public const int Rate = 200;

    public static IReadOnlyList<string> Montage { get; } = ["Fp1", "Fp2", "F3", "F4", "C3", "C4", "P3", "P4"];

    public float[] Samples { get; set; } = [];

    public double SampleRate { get; set; } = Rate;

    public string[] Channels { get; set; } = [.. Montage];

    public int[] SegmentStarts { get; set; } = [];

    public float[] Values { get; set; } = [];

    public string[] Names { get; set; } = ["alpha", "beta"];

    public string Subject { get; set; } = "";

    public string Label { get; set; } = "";

    /// <summary>The target of a regression.</summary>
    public float Severity { get; set; }

    public string[] Metadata { get; set; } = [];

    /// <summary>Odd people are of the class <c>b</c>, and have twice the amplitude.</summary>
    public static Input Person(int index, double seconds = 10) =>
        new()
        {
            Samples =
            [
                .. Enumerable
                    .Range(0, Montage.Count)
                    .SelectMany(c => Signals.Mixture((int)(seconds * Rate), Rate, (10 * index) + c))
                    .Select(value => value * (1 + (index % 2))),
            ],
            Values = [.. Signals.Noise(6, index).Select(value => value + (index % 2))],
            Subject = $"s{index}",
            Label = index % 2 == 0 ? "a" : "b",
            Severity = (10 * (index % 2)) + (index % 5),
            Metadata = [$"age={50 + (7 * index % 11)}", index % 3 == 0 ? "sex=F" : "sex=M"],
        };

    public static Input[] People(int count) => [.. Enumerable.Range(0, count).Select(index => Person(index))];
}
