namespace NeuroML.Recordings;

/// <summary>
/// An open sequence of stored numbers. It may be compressed or text, so each read must begin at or after the end of the last.
/// </summary>
internal abstract class ValueReader : IDisposable
{
    public abstract void Read(long index, Span<double> values);

    public abstract void Dispose();
}
