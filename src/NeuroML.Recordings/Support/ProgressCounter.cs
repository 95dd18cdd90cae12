namespace NeuroML.Recordings;

/// <summary>Counts the pieces of some work as they finish, on any thread, and reports the share that is done.</summary>
internal sealed class ProgressCounter(IProgress<double>? progress, int pieces)
{
    private int _done;

    public void Add() => progress?.Report((double)Interlocked.Increment(ref _done) / pieces);
}
