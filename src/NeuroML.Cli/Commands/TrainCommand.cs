using Microsoft.ML;
using NeuroML.Evaluation;

namespace NeuroML.Cli;

internal static class TrainCommand
{
    public static Command Create(Terminal terminal)
    {
        Command command = new("train", "Cross-validate a pipeline by subject, then fit it on the whole cohort.");
        Func<ParseResult, Pipeline> pipeline = AddPipeline(command);
        Func<ParseResult, AssessmentOptions> assessment = TrainingFlags.AddAssessment(command);
        TrainingFlags training = new(command);
        MachineFlags machine = new(command, caches: true);
        SlurmFlags slurm = new(command);
        machine.SetAction(terminal, line =>
        {
            CrossValidationOptions split = training.Split(line);
            Pipeline recipe = pipeline(line);
            (Cohort Cohort, string Folder)[] jobs = training.Load(line);
            SlurmRun? cluster = slurm.Open(line, terminal, training.JobFolder(line), [.. jobs.Select(job => job.Cohort)], recipe.ToYaml());
            MLContext ml = machine.CreateContext(line, training.Seed(line) ?? recipe.Seed, cluster);
            Run(terminal, ml, jobs, Prepare, cluster);

            TrainingRun Prepare(Cohort cohort)
            {
                TrainingRun run = new(ml, cohort, recipe, split, assessment(line));
                InnerSplits.Require(ml, cohort, recipe, split);
                return run;
            }
        });
        return command;
    }

    public static Func<ParseResult, Pipeline> AddPipeline(Command command, string usual = Pipeline.Default)
    {
        Func<ParseResult, string?> name = command.Text(
            "--pipeline",
            "P",
            $"A pipeline file, or a preset: {Listed(Pipeline.Presets)}. The default is {usual}."
        );
        return line => Pipeline.Load(name(line) ?? usual);
    }

    public static void Run(
        Terminal terminal,
        MLContext ml,
        (Cohort Cohort, string Folder)[] jobs,
        Func<Cohort, TrainingRun> create,
        SlurmRun? cluster
    )
    {
        TrainingRun[] runs = [.. jobs.Select(job => create(job.Cohort))];
        Array.ForEach([.. runs.Zip(jobs)], job => job.First.CheckDestination(job.Second.Folder));
        ClusterStep[] folds =
        [
            .. runs.Zip(jobs, (run, job) =>
                new ClusterStep(
                    "folds",
                    run.Splits,
                    split => Say($"split {split} of `{job.Cohort.LabelColumn}`"),
                    split => run.RunSplit(split)
                )
            ),
        ];
        SlurmRun.Share(
            cluster,
            row => Array.ForEach([.. runs.Where((_, i) => row < jobs[i].Cohort.Entries.Count)], run => run.Prepare(row)),
            ClusterStep.Join(folds),
            done =>
                ResultText.SaveAndPrint(
                    terminal,
                    ml,
                    [
                        .. runs.Select(
                            (run, i) =>
                                (
                                    terminal.Track(progress =>
                                        run.Run(progress, terminal.Cancellation, ClusterStep.Within(done, folds, i))
                                    ),
                                    jobs[i].Folder
                                )
                        ),
                    ]
                )
        );
    }
}
