using Microsoft.ML;
using NeuroML.Evaluation;

namespace NeuroML.Cli;

/// <summary>Runs the workflows of one or more labels, here or on a cluster, and saves their results together.</summary>
internal static class Workflows
{
    public static void Run(Terminal terminal, MLContext ml, TrainingJob[] jobs, TrainingWorkflow[] workflows, IWorkExecutor? cluster)
    {
        foreach ((TrainingWorkflow workflow, TrainingJob job) in workflows.Zip(jobs))
        {
            workflow.CheckDestination(job.Folder);
        }

        if (cluster is null)
        {
            Finish();
            return;
        }

        // All labels share one chain of jobs. They have the same recordings, and each has splits of its own.
        IReadOnlyList<WorkStep>[] steps = Array.ConvertAll(workflows, workflow => workflow.CreateSteps());
        WorkStep recordings = new OverlaidSteps([.. steps.Select(ofLabel => ofLabel[0])]);
        WorkStep splits = new JoinedSteps([.. steps.Select(ofLabel => ofLabel[1])]);
        cluster.Execute([recordings, splits], Finish, terminal.Cancellation);

        void Finish()
        {
            CohortResult[] results =
            [
                .. workflows.Select(workflow => terminal.Track(progress => workflow.Run(progress, terminal.Cancellation))),
            ];
            ResultText.SaveAndPrint(terminal, ml, [.. results.Zip(jobs.Select(job => job.Folder))]);
        }
    }
}
