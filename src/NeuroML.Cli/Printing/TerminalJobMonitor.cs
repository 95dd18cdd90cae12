using NeuroML.Cluster;

namespace NeuroML.Cli;

/// <summary>Shows a cluster's progress and results on the terminal.</summary>
internal sealed class TerminalJobMonitor(Terminal terminal) : JobMonitor
{
    public override void Print(string text) => terminal.Output.Write(text);

    public override void Log(string kind, string message) => terminal.Remark(kind, [message]);

    public override void Watch(Action<IProgress<(string Step, double Done)>?> wait) =>
        terminal.Track(progress =>
        {
            wait(progress);
            return true;
        });
}
