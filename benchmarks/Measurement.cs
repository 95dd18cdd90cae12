namespace NeuroML.Benchmarks;

/// <summary>One row of the output.</summary>
/// <param name="Work">What was done.</param>
/// <param name="Seconds">How long NeuroML took.</param>
/// <param name="Passes">Whether the result is as it must be.</param>
/// <param name="Result">In words.</param>
internal record Measurement(string Work, double Seconds, bool Passes, string Result)
{
    public const string Heading = "| Work | NeuroML's time | Peer | Peer's time | Ratio | Result |\n|---|---|---|---|---|---|";

    protected virtual string Against => " | |";

    public sealed override string ToString() => $"| {Work} | {Time(Seconds)} | {Against} | {(Passes ? "" : "FAILS: ")}{Result} |";

    protected static string Time(double seconds) => seconds < 1 ? $"{1000 * seconds:G3} ms" : $"{seconds:0.0#} s";
}
