using System.Text.Json.Nodes;
using NeuroML.Cluster;

namespace NeuroML.Cli.Tests;

/// <summary>On the cluster that .ci/slurm starts, whose arrays hold at most four tasks. No other cluster is ever used.</summary>
public sealed class SlurmTests(Trained trained) : Scratch
{
    private const string Awkward = "it's $(touch pwned) `touch pwned` \"é\" *";

    [Fact]
    public void The_predictions_are_the_local_ones_even_if_the_submitter_and_a_task_are_killed()
    {
        RequireCluster();
        string cohort = Copy(Awkward);
        string table = Path.Combine(cohort, "cohort.csv");
        string output = PathOf($"{Awkward} %j\nout");
        File.WriteAllText(table, File.ReadAllText(table).Replace("label", "$(touch pwned)"));
        string[] train = ["train", cohort, "--label", "$(touch pwned)", "--pipeline", trained.Quick, "--repeats", "1", "--no-cache"];
        string[] remote =
        [
            .. train,
            "--out",
            output,
            "--slurm",
            "--partition",
            "main",
            "--time-limit",
            "5",
            "--mem",
            "1G",
            "--sbatch",
            "comment=a b",
        ];
        string folds = "";
        Run.Apart([.. Run.Program("NeuroML.Cli"), .. remote], (process, line) =>
        {
            folds = line.StartsWith("submitted: folds", StringComparison.Ordinal) ? line.Split(' ')[^1] : folds;
            Signal(line.StartsWith("submitted: gather", StringComparison.Ordinal), "-KILL", process);
        });
        Assert.Matches(
            "Comment=a b(?s:.*)MinMemoryNode=1G|MinMemoryNode=1G(?s:.*)Comment=a b",
            Run.Apart(["scontrol", "show", "job", folds]).Output
        );
        string log = Path.Combine(output, "slurm", "folds-1.log");
        Assert.True(
            SpinWait.SpinUntil(
                () => File.Exists(log) && File.ReadAllText(log).Contains("begun: ", StringComparison.Ordinal),
                TimeSpan.FromMinutes(3)
            )
        );
        Run.Apart(["scancel", "--signal=KILL", "--full", $"{folds}_1"]).Succeeds();

        Run resumed = Run.Of(remote).Succeeds();

        Assert.Equal(
            2,
            File.ReadLines(log)
                .Count(line =>
                    line.StartsWith("task: folds 1 of 4", StringComparison.Ordinal)
                    && line.EndsWith("with 1 thread", StringComparison.Ordinal)
                )
        );
        Assert.Single(File.ReadLines(Path.Combine(output, "slurm", "recordings-3.log")), line =>
            line.StartsWith("task: ", StringComparison.Ordinal)
        );
        Assert.Contains("balanced accuracy", resumed.Output);
        Assert.Contains("and 0 more were computed", resumed.Error);
        Run.Of([.. train, "--out", PathOf("local")]).Succeeds();
        Assert.All(["predictions.csv", "metrics.json"], name =>
            Assert.Equal(File.ReadAllText(PathOf($"local/{name}")), File.ReadAllText(Path.Combine(output, name)))
        );
        Assert.False(File.Exists("pwned"));
    }

    [Fact]
    public void A_search_and_a_feature_table_are_the_local_ones()
    {
        RequireCluster();
        string space = Write(
            "space.yaml",
            "signal: { epoch: 2 }\nfeatures: { one-of: [hjorth, { band-power: log }] }\nmodel: { extra-trees: { one-of: [10, 20] } }\n"
        );
        string[] auto = ["auto", trained.Cohort, "--pipeline", space, "--trials", "3", "--folds", "4"];
        string[] features = ["features", trained.Cohort, "--window", "4", "--pipeline", trained.Quick];
        Run.Of([.. auto, "--out", PathOf("there"), "--slurm", "--tasks", "2"]).Succeeds();
        Run.Of([.. auto, "--out", PathOf("here")]).Succeeds();
        Run.Of([.. features, "--out", PathOf("there/features.csv"), "--slurm", "--tasks", "2"]).Succeeds();
        Run.Of([.. features, "--out", PathOf("here/features.csv"), "--no-cache"]).Succeeds();

        Assert.All(["predictions.csv", "leaderboard.csv", "pipeline.yaml", "features.csv"], name =>
            Assert.Equal(File.ReadAllText(PathOf($"here/{name}")), File.ReadAllText(PathOf($"there/{name}")))
        );
    }

    [Fact]
    public void A_task_that_keeps_failing_is_reported_with_its_recording_and_its_log()
    {
        RequireCluster();
        Write("torn.dat", string.Concat(Enumerable.Range(0, 2000).Select(i => i == 1500 ? "1 oops\n" : $"{i % 7} {i % 5}\n")));
        string torn = Write(
            "torn.vhdr",
            "Brain Vision Data Exchange Header File Version 1.0\n[Common Infos]\nDataFile=torn.dat\nDataFormat=ASCII\n"
                + "DataOrientation=MULTIPLEXED\n"
                + "NumberOfChannels=2\nDataPoints=2000\nSamplingInterval=4000\n[ASCII Infos]\nDecimalSymbol=.\n[Channel Infos]\n"
                + "Ch1=C3,,1\nCh2=C4,,1\n"
        );

        Run run = Run.Of("features", trained.Newcomer, torn, "--out", PathOf("f.csv"), "--slurm");

        Assert.Equal(2, run.Code);
        Assert.All([$"Task 1 of the recordings failed 3 times, at {torn}", PathOf("f.csv.slurm/recordings-1.log"), "oops"], text =>
            Assert.Contains(text, run.Error)
        );
        Assert.Empty(Run.Apart(["squeue", "--noheader"]).Output);
    }

    [Fact]
    public void Variables_of_the_user_and_of_a_surrounding_job_do_not_mislead_it()
    {
        RequireCluster();
        string[] variables = ["SQUEUE_PARTITION=other", "SBATCH_ARRAY_INX=0-2", "SLURM_JOB_ID=9", "SLURM_CPUS_PER_TASK=64"];
        string[] features = ["features", trained.Newcomer, "--pipeline", trained.Quick, "--out", PathOf("f.csv"), "--slurm"];

        Run run = Run.Apart(["env", .. variables, .. Run.Program("NeuroML.Cli"), .. features]).Succeeds();

        Assert.DoesNotContain("will run again", run.Error);
        string[] log = File.ReadAllLines(PathOf("f.csv.slurm/gather-0.log"));
        Assert.EndsWith("with 1 thread", Assert.Single(log, line => line.StartsWith("task: ", StringComparison.Ordinal)));
    }

    [Fact]
    public void Ctrl_C_cancels_the_jobs()
    {
        RequireCluster();
        Run run = Run.Apart(
            [
                "env",
                "--default-signal=INT",
                .. Run.Program("NeuroML.Cli"),
                "train",
                trained.Cohort,
                "--out",
                Folder,
                "--slurm",
                "--sbatch=--begin=now+600",
            ],
            (process, line) => Signal(line.StartsWith("submitted: gather", StringComparison.Ordinal), "-INT", process)
        );

        Assert.Equal(130, run.Code);
        Assert.Empty(Run.Apart(["squeue", "--noheader"]).Output);
    }

    [Fact]
    public void A_dry_run_prints_the_scripts_and_writes_nothing()
    {
        string printed = Run.Of(
                "train",
                Copy(Awkward.Replace("\"", "").Replace("*", "")),
                "--out",
                PathOf("out"),
                "--slurm",
                "--dry-run",
                "--tasks",
                "3",
                "--threads",
                "2",
                "--sbatch",
                "qos=long"
            )
            .Succeeds()
            .Output;

        Assert.All(
            [
                "'--cpus-per-task=2' '--qos=long'",
                "'--array=0-2' '--dependency=afterok:RECORDINGS_JOB'",
                "afterok:FOLDS_JOB",
                @"it'\''s $(touch pwned) `touch pwned` é",
                "#!/bin/sh",
            ],
            text => Assert.Contains(text, printed)
        );
        Assert.False(Path.Exists(PathOf("out")));
    }

    [Theory]
    [InlineData("--partition main", "Add --slurm")]
    [InlineData("--slurm --sbatch array=1-2", "for itself")]
    [InlineData("--slurm --sbatch x;y", "one long option")]
    [InlineData("--slurm --tasks 0", "at least 1")]
    public void Options_that_cannot_work_are_refused(string flags, string message) =>
        Run.Of(["train", trained.Cohort, "--out", Folder, .. flags.Split(' ')]).IsRefused(message);

    [Fact]
    public void A_damaged_result_of_a_task_counts_as_missing()
    {
        JobFolder folder = new(Folder, "0123456789ab");
        Array.ForEach([0, 1], task => folder.Write("folds", task, 2, new() { [task] = new JsonObject { ["task"] = task }.ToJsonString() }));
        string first = Directory.GetFiles(folder.Work, "folds-0-*").Single();
        File.WriteAllText(first, File.ReadAllText(first).Replace("task", "tusk"));

        Assert.Equal([1], folder.Read("folds").Keys);
        Assert.Equal([0], folder.Missing("folds", 2));
    }

    private static void RequireCluster() =>
        Assert.SkipWhen(
            Environment.GetEnvironmentVariable("NEUROML_TEST_SLURM") is null,
            "There is no test cluster. Start one with .ci/slurm, and set SLURM_CONF and NEUROML_TEST_SLURM=1."
        );

    private static void Signal(bool now, string signal, int process)
    {
        if (now)
        {
            Run.Apart(["sh", "-c", $"kill {signal} {process}"]).Succeeds();
        }
    }

    private string Copy(string name)
    {
        Array.ForEach(Directory.GetFiles(trained.Cohort), file =>
            Write(Path.Combine(name, Path.GetFileName(file)), File.ReadAllBytes(file))
        );
        return PathOf(name);
    }
}
