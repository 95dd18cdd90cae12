using NeuroML.Cluster;
using NeuroML.Evaluation;

namespace NeuroML.Cli.Tests;

/// <summary>What a small real cluster cannot be made to do quickly, on a simulated one.</summary>
public sealed class SubmissionTests : Scratch
{
    private const int Tasks = 8;
    private const int AllTasks = (2 * Tasks) + 1;

    private JobFolder Jobs => new(Folder, "0123456789ab");

    [Theory]
    [InlineData("CONFIGURING")]
    [InlineData("COMPLETING")]
    [InlineData("SUSPENDED")]
    [InlineData("STOPPED")]
    [InlineData("REQUEUED")]
    [InlineData("REQUEUE_FED")]
    [InlineData("RESIZING")]
    [InlineData("SIGNALING")]
    [InlineData("STAGE_OUT")]
    [InlineData("A_LATER_STATE")]
    public void A_job_that_is_alive_is_waited_for(string state)
    {
        SimulatedCluster cluster = new(Jobs, Tasks) { Fate = task => (task.Turns < 5 ? state : "COMPLETED", "None") };
        Assert.DoesNotContain("warning", Submit(cluster));
        Assert.Equal(AllTasks, cluster.Tasks.Count);
    }

    [Theory]
    [InlineData("REQUEUE_HOLD", "job requeued in held state")]
    [InlineData("SPECIAL_EXIT", "JobHeldUser")]
    [InlineData("RESV_DEL_HOLD", "None")]
    [InlineData("PENDING", "launch failed requeued held")]
    [InlineData("PENDING", "JobHeldAdmin")]
    [InlineData("PENDING", "PartitionDown")]
    public void A_job_that_is_stuck_is_told_once_and_waited_for(string state, string reason)
    {
        SimulatedCluster cluster = new(Jobs, Tasks)
        {
            Fate = task => task is { Step: "folds", Turns: < 5 } ? (state, reason) : ("COMPLETED", "None"),
        };
        Assert.Single(Submit(cluster).Split('\n'), line => line.Contains($"by itself ({state}, {reason})", StringComparison.Ordinal));
        Assert.Equal(AllTasks, cluster.Tasks.Count);
    }

    [Theory]
    [InlineData("PartitionTimeLimit")]
    [InlineData("QOSMaxWallDurationPerJobLimit")]
    [InlineData("AssocMaxCpuPerJobLimit")]
    public void A_job_that_can_never_start_ends_the_run(string reason)
    {
        SimulatedCluster cluster = new(Jobs, Tasks) { Fate = _ => ("PENDING", reason) };
        Assert.Contains($"({reason}), and would never start", Refusal(cluster));
        Assert.Empty(cluster.Alive);
    }

    [Theory]
    [InlineData("TIMEOUT", "failed 3 times. Slurm reports TIMEOUT, so raise --time-limit")]
    [InlineData("OUT_OF_MEMORY", "failed 3 times. Slurm reports OUT_OF_MEMORY, so raise --mem")]
    [InlineData("PREEMPTED", "failed 10 times. Slurm reports PREEMPTED.")]
    [InlineData("NODE_FAIL", "failed 10 times. Slurm reports NODE_FAIL.")]
    public void A_task_that_keeps_ending_is_reported_with_its_state(string state, string message)
    {
        SimulatedCluster cluster = new(Jobs, Tasks) { Fate = task => (task is { Step: "folds", Index: 2 } ? state : "COMPLETED", "None") };
        Assert.StartsWith($"Task 2 of the folds {message}", Refusal(cluster));
        Assert.Empty(cluster.Alive);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(10)]
    public void Under_a_limit_on_submitted_jobs_each_task_runs_once(int limit)
    {
        SimulatedCluster cluster = new(Jobs, Tasks) { MostQueued = limit };
        Assert.DoesNotContain("will run again", Submit(cluster));
        Assert.Equal(AllTasks, cluster.Tasks.Count);
    }

    [Fact]
    public void A_queue_that_other_jobs_fill_is_waited_for_and_a_limit_of_none_is_not()
    {
        SimulatedCluster full = new(Jobs, Tasks)
        {
            MostQueued = 1,
            Fate = task => (task is { Step: "other", Turns: < 5 } ? "RUNNING" : "COMPLETED", "None"),
        };
        full.Tasks.Add(new("7", "other", 0, null));

        Submit(full);

        Assert.Equal(AllTasks + 1, full.Tasks.Count(task => task.State == "COMPLETED"));
        Assert.Contains("QOSMaxSubmitJobPerUserLimit", Refusal(new(Jobs, Tasks) { MostQueued = 0 }));
    }

    [Theory]
    [InlineData("scontrol", 0)]
    [InlineData("sbatch", 0)]
    [InlineData("squeue", 0)]
    [InlineData("squeue", 0.5)]
    public void A_controller_that_is_away_for_three_minutes_is_waited_for(string program, double fromSeconds)
    {
        SimulatedCluster cluster = new(Jobs, Tasks)
        {
            Failure = (asked, now) =>
                asked == program && now.TotalSeconds >= fromSeconds && now.TotalMinutes < 3 ? SimulatedCluster.Away : null,
        };
        Assert.Contains("does not answer", Submit(cluster));
        Assert.Equal(AllTasks, cluster.Tasks.Count);
    }

    [Fact]
    public void A_controller_that_stays_away_leaves_the_jobs_in_the_queue()
    {
        SimulatedCluster cluster = new(Jobs, Tasks)
        {
            Fate = _ => ("RUNNING", "None"),
            Failure = (_, now) => now > TimeSpan.Zero ? SimulatedCluster.Away : null,
        };
        Assert.Contains("the same command resumes", Refusal(cluster));
        Assert.Equal(AllTasks, cluster.Alive.Count());
    }

    [Fact]
    public void A_submission_whose_answer_is_lost_is_not_made_twice()
    {
        SimulatedCluster cluster = new(Jobs, Tasks) { LostReplies = 2 };
        Submit(cluster);
        Assert.Equal(AllTasks, cluster.Tasks.Count);
    }

    [Fact]
    public void Results_that_take_a_minute_to_show_are_not_computed_again()
    {
        SimulatedCluster cluster = new(Jobs, Tasks) { FileDelay = TimeSpan.FromMinutes(1) };
        Submit(cluster);
        Assert.Equal(AllTasks, cluster.Tasks.Count);
    }

    [Fact]
    public void A_users_script_and_folder_among_the_jobs_files_are_kept()
    {
        string notes = Write("work-from-spring1/output.txt", "mine");
        string script = Write("folds.sh", "#!/bin/sh\necho mine\n");
        SimulatedCluster cluster = new(Jobs, Tasks);

        Assert.Contains(script, Refusal(cluster));
        Assert.Empty(cluster.Tasks);
        File.Delete(script);
        Submit(cluster);
        Assert.True(File.Exists(notes));
    }

    [Theory]
    [InlineData("SQUEUE_PARTITION SQUEUE_STATES SCANCEL_INTERACTIVE SBATCH_WAIT SBATCH_ARRAY_INX", "SBATCH_ACCOUNT SLURM_HINT SLURM_CONF")]
    [InlineData("SLURM_JOB_ID SLURM_MEM_PER_CPU SLURM_ARRAY_TASK_ID SLURM_HINT CUDA_VISIBLE_DEVICES", "SBATCH_ACCOUNT SLURM_CONF PATH")]
    public void Variables_that_would_mislead_Slurm_are_not_handed_on(string dropped, string kept)
    {
        Dictionary<string, string?> environment = $"{dropped} {kept}".Split(' ').ToDictionary(name => name, string? (_) => "1");
        SlurmHost.Clean(environment);
        Assert.Equal(kept.Split(' '), environment.Keys);
    }

    [Theory]
    [InlineData("32", "2", 2)]
    [InlineData("4", "64", 4)]
    [InlineData(null, "8", 8)]
    [InlineData(null, null, null)]
    public void A_job_uses_no_more_CPUs_than_either_variable_grants(string? perTask, string? onNode, int? granted) =>
        Assert.Equal(granted, MachineFlags.GrantedCpus(name => name == "SLURM_CPUS_PER_TASK" ? perTask : onNode));

    private string Refusal(SimulatedCluster cluster) => Assert.Throws<InvalidInputException>(() => Submit(cluster)).Message;

    // Returns what was said on standard error.
    private string Submit(SimulatedCluster cluster)
    {
        using StringWriter error = new();
        WorkStep[] steps = [new EmptyStep("recordings"), new EmptyStep("folds")];
        TerminalJobMonitor monitor = new(new Terminal(TextWriter.Null, error, isLive: false, Cancellation));
        FlagNames.Register();
        new Submission(monitor, cluster, Jobs, new SlurmOptions { Folder = Folder, Command = ["train"] }, steps, Cancellation).Run();
        return error.ToString();
    }

    private sealed class EmptyStep(string name) : WorkStep
    {
        public override string Name => name;

        public override int Count => Tasks;

        public override void Run(int item) { }
    }
}
