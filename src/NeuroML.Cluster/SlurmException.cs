using System.Text.RegularExpressions;

namespace NeuroML.Cluster;

/// <summary>One of Slurm's commands has failed. Its exit code is always 1, so only its words tell why.</summary>
internal sealed partial class SlurmException(string program, string said)
    : Exception($"Slurm's {program} failed: {said.Trim().ReplaceLineEndings(" ")}")
{
    public string Program => program;

    /// <summary>Whether the controller gave no answer. It may have done what was asked all the same.</summary>
    public bool IsUnanswered => Unanswered().IsMatch(said);

    /// <summary>Whether the user, the account or the whole cluster may not have so many jobs in the queue.</summary>
    public bool IsQueueFull => QueueFull().IsMatch(said);

    [GeneratedRegex("Unable to contact slurm controller|Socket timed out|Zero Bytes were|standby mode|Communication connection failure")]
    private static partial Regex Unanswered();

    [GeneratedRegex(@"(Max|Grp)SubmitJob|job queue full|Resource temporarily unavailable")]
    private static partial Regex QueueFull();
}
