namespace NeuroML.Cluster;

/// <summary>Runs each step as a job array, and then the finishing as one more job.</summary>
/// <remarks>
/// Every process of a run makes the same call to <see cref="Execute"/>. The first submits the jobs and waits for them. In each of the
/// others, <see cref="SlurmOptions.Task"/> names a share of one step, and the call returns when that is done. The same call resumes a run
/// that was interrupted.
/// </remarks>
public sealed class SlurmExecutor : IWorkExecutor
{
    private readonly SlurmOptions _options;
    private readonly JobMonitor _monitor;
    private readonly SlurmTask? _task;

    /// <summary>Checks the options. It does not contact the cluster yet.</summary>
    /// <param name="options">The jobs' command and resources.</param>
    /// <param name="monitor">Null writes to the console.</param>
    /// <exception cref="InvalidInputException">An option is invalid.</exception>
    public SlurmExecutor(SlurmOptions options, JobMonitor? monitor = null)
    {
        options.Validate();
        _options = options;
        _monitor = monitor ?? new JobMonitor();
        _task = options.Task is null ? null : SlurmTask.Parse(options.Task);
    }

    /// <summary>
    /// In a task, a folder that the run's tasks share and that is deleted when the run has succeeded. It is the place for a cache, if there
    /// is no other. In the process that submits, it is null.
    /// </summary>
    public string? WorkFolder => _task is null ? null : new JobFolder(_options.Folder, _task.RunId).Work;

    /// <inheritdoc/>
    /// <exception cref="InvalidInputException">Slurm refuses the jobs, or a task keeps failing. The message names its log.</exception>
    public void Execute(IReadOnlyList<WorkStep> steps, Action finish, CancellationToken cancellation = default)
    {
        WorkStep[] withItems = [.. steps.Where(step => step.Count > 0)];
        if (_task is not null)
        {
            new Worker(new JobFolder(_options.Folder, _task.RunId), _task, _monitor).Run(withItems, finish, cancellation);
            return;
        }

        string work = string.Join('\0', [Product.Version, _options.WorkDescription, .. steps.Select(step => step.InputStamp)]);
        JobFolder folder = new(_options.Folder, JobFolder.Hash(work));
        new Submission(_monitor, new SlurmHost(), folder, _options, withItems, cancellation).Run();
    }
}
