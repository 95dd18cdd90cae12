namespace NeuroML.Benchmarks;

/// <summary>The same work, done by NeuroML and by a peer in one run.</summary>
internal sealed record Comparison(string Work, string Peer, double PeerSeconds, double Seconds, bool Passes, string Result)
    : Measurement(Work, Seconds, Passes, Result)
{
    /// <summary>The outputs agree if no value differs by more than <paramref name="tolerance"/> of the peer's largest.</summary>
    public static Comparison Of(
        string work,
        string peer,
        (double Seconds, float[] Output) theirs,
        (double Seconds, float[] Output) ours,
        double tolerance = 1e-5
    )
    {
        double worst =
            theirs.Output.Length != ours.Output.Length
                ? double.NaN
                : theirs.Output.Zip(ours.Output, (a, b) => Math.Abs(a - b)).Max() / theirs.Output.Max(Math.Abs);
        return new Comparison(work, peer, theirs.Seconds, ours.Seconds, worst <= tolerance, $"within {worst:0e0}");
    }

    protected override string Against => $"{Peer} | {Time(PeerSeconds)} | {PeerSeconds / Seconds:0.0}×";
}
