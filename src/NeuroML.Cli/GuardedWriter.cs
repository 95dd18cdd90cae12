using System.Text;

namespace NeuroML.Cli;

/// <summary>Standard output or standard error, which may lead to a full disk or be closed.</summary>
/// <param name="inner">The stream's own writer.</param>
/// <param name="onFailure">It is called with the cause when text cannot be written.</param>
internal sealed class GuardedWriter(TextWriter inner, Action<string> onFailure) : TextWriter(inner.FormatProvider)
{
    public override Encoding Encoding => inner.Encoding;

    public override void Write(char value) => Guard(() => inner.Write(value));

    public override void Write(char[] buffer, int index, int count) => Guard(() => inner.Write(buffer, index, count));

    public override void Write(string? value) => Guard(() => inner.Write(value));

    public override void WriteLine(string? value) => Guard(() => inner.WriteLine(value));

    public override void Flush() => Guard(inner.Flush);

    private void Guard(Action write)
    {
        try
        {
            write();
        }
        catch (Exception error) when (StagedFiles.CauseOfFailedWrite(error) is { } cause)
        {
            onFailure(cause);
        }
    }
}
