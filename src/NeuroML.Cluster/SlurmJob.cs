namespace NeuroML.Cluster;

/// <summary>One line of the queue: a job, a task of an array, or all of an array's waiting tasks.</summary>
/// <param name="Id">The id of the job. A task has that of its array.</param>
/// <param name="State">The state as squeue prints it, such as <c>RUNNING</c>.</param>
/// <param name="Reason">Why it waits.</param>
/// <param name="Name">The job's name.</param>
internal sealed record SlurmJob(string Id, string State, string Reason, string Name)
{
    /// <summary>Whether it may still run or write. A state that a later Slurm adds counts as alive, so that no work is doubled.</summary>
    public bool IsAlive =>
        !IsCompleted
        && !IsLostToCluster
        && State is not ("CANCELLED" or "DEADLINE" or "FAILED" or "OUT_OF_MEMORY" or "TIMEOUT" or "REVOKED");

    public bool IsCompleted => State == "COMPLETED";

    /// <summary>Whether it ended through no fault of its own, and Slurm did not requeue it.</summary>
    public bool IsLostToCluster => State is "PREEMPTED" or "NODE_FAIL" or "BOOT_FAIL";

    /// <summary>Whether it asks for more than any one job may have. Slurm accepts such a job, and leaves it waiting for ever.</summary>
    public bool CanNeverStart =>
        State == "PENDING" && (Reason == "PartitionTimeLimit" || Reason.Contains("PerJob", StringComparison.Ordinal));

    /// <summary>Whether it goes on only once somebody releases it or changes the cluster.</summary>
    public bool IsStuck =>
        State is "REQUEUE_HOLD" or "SPECIAL_EXIT" or "RESV_DEL_HOLD"
        || (
            State == "PENDING"
            && (
                Reason.Contains("held", StringComparison.OrdinalIgnoreCase)
                || Reason is "JobHoldMaxRequeue" or "BadConstraints" or "InvalidQOS"
                || Reason.StartsWith("Partition", StringComparison.Ordinal)
            )
        );

    /// <summary>What would keep a job from ending in this state, if an option can.</summary>
    public string? Cure =>
        State switch
        {
            "TIMEOUT" => $"raise {Parameter("SlurmOptions.TimeLimit")} or {Parameter("SlurmOptions.MaxTasks")}",
            "OUT_OF_MEMORY" => $"raise {Parameter("SlurmOptions.Memory")}",
            _ => null,
        };
}
