namespace NeuroML.Recordings.Tests;

/// <summary>One signal of an <see cref="EdfBytes"/>. Its digital range is ±1000.</summary>
internal sealed record EdfChannel(
    string Label,
    int PerRecord = 100,
    string Unit = "uV",
    string Low = "-1000",
    string High = "1000",
    Func<int, int>? Digital = null
);
