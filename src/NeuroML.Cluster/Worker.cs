namespace NeuroML.Cluster;

/// <summary>Does one task: it takes over the earlier steps' results, runs its own items, and stores their results.</summary>
internal sealed class Worker(JobFolder folder, SlurmTask task, JobMonitor monitor)
{
    public void Run(IReadOnlyList<WorkStep> steps, Action finish, CancellationToken cancellation)
    {
        string threads = Counted(WorkLimits.Threads, "thread");
        monitor.Log(TaskLog.Start, Say($"{task.Step} {task.Number} of {task.Tasks}, on {Environment.MachineName} with {threads}"));
        foreach (WorkStep earlier in steps.TakeWhile(step => step.Name != task.Step))
        {
            foreach ((int item, string result) in folder.Read(earlier.Name))
            {
                earlier.Import(item, result);
            }
        }

        WorkStep own = steps.FirstOrDefault(step => step.Name == task.Step) ?? new Finishing(finish);
        int[] items = task.ItemsOf(own.Count);
        new ThreadExecutor().Execute([new LoggedItems(own, items, monitor)], Store, cancellation);

        void Store() => folder.Write(own.Name, task.Number, task.Tasks, items.ToDictionary(item => item, own.Export));
    }

    /// <summary>The last job of a run, as a step of one item.</summary>
    private sealed class Finishing(Action finish) : WorkStep
    {
        public override string Name => JobFolder.Gather;

        public override int Count => 1;

        public override string Describe(int item) => "the gathering";

        public override void Run(int item) => finish();
    }

    /// <summary>Some items of a step. The log shows which of them had begun and not ended when a task failed.</summary>
    private sealed class LoggedItems(WorkStep step, int[] items, JobMonitor monitor) : WorkStep
    {
        public override string Name => step.Name;

        public override int Count => items.Length;

        public override void Run(int item)
        {
            string description = step.Describe(items[item]);
            monitor.Log(TaskLog.Begun, description);
            step.Run(items[item]);
            monitor.Log(TaskLog.Ended, description);
        }
    }
}
