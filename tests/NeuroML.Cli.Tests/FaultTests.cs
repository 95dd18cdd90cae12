namespace NeuroML.Cli.Tests;

public sealed class FaultTests(Trained trained) : Scratch
{
    [Fact]
    public void A_missing_file_is_named()
    {
        Train(Table(row => row.Replace("sim-003.edf", "absent.edf"))).IsRefused("line 4", "absent.edf", "no such file");
        Run.Of("predict", trained.Model, PathOf("absent.edf")).IsRefused("absent.edf", "no such file");
    }

    [Theory]
    [InlineData(0, "empty")]
    [InlineData(100, "cut off")]
    [InlineData(3000, "cut off")]
    [InlineData(9000, "cut off")]
    [InlineData(50_000, "cut off")]
    public void A_cut_off_EDF_is_named(int bytes, string cause)
    {
        string cut = Write("cut.edf", File.ReadAllBytes(trained.Newcomer)[..bytes]);
        Train(Table(row => row.Replace(Path.Combine(trained.Cohort, "sim-003.edf"), cut))).IsRefused("cut.edf", cause);
        Run.Of("predict", trained.Model, cut).IsRefused("cut.edf", cause);
    }

    [Fact]
    public void An_unknown_label_column_gets_the_nearest() =>
        Train(trained.Cohort, "--label", "severty").IsRefused("'severty'", "Did you mean 'severity'");

    [Fact]
    public void One_class_is_too_few() => Train(trained.Cohort, "--label", "source").IsRefused("only one class, 'simulated'");

    [Fact]
    public void Fewer_subjects_than_folds_are_too_few() =>
        Train(trained.Cohort, "--folds", "16").IsRefused("15 subjects, fewer than the 16 folds");

    [Fact]
    public void A_mistyped_pipeline_key_gets_its_line() =>
        Train(trained.Cohort, "--pipeline", Write("p.yaml", "features: hjorth\nmodle: voting\n"))
            .IsRefused("p.yaml, line 2", "Did you mean `model`");

    [Fact]
    public void A_damaged_model_is_named() =>
        Run.Of("predict", Write("m.zip", File.ReadAllBytes(trained.Model)[..5000]), trained.Newcomer).IsRefused("m.zip", "damaged");

    [Theory]
    [InlineData("trian", "Did you mean `train`")]
    [InlineData("train", "--out")]
    [InlineData("train x --out y --fold 3", "Did you mean --folds")]
    [InlineData("train x --out y --folds many", "whole number")]
    [InlineData("train x --out y --pipeline votng", "Did you mean `voting`")]
    [InlineData("simulate x --effect 0,5", "a point for decimals")]
    [InlineData("predict model.zip", "Give the models first")]
    public void A_mistake_on_the_command_line_is_named(string line, string message) => Run.Of(line.Split(' ')).IsRefused(message);

    [Fact]
    public void Ctrl_C_leaves_the_earlier_model_and_nothing_else()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It needs POSIX signals and GNU env.");
        string[] before = EarlierResults();

        // A child of a background job would ignore the signal.
        Run run = Run.Apart(
            ["env", "--default-signal=INT", .. Run.Program("NeuroML.Cli"), "train", trained.Cohort, "--repeats", "1000", "--out", Folder],
            (id, line) => _ = line == "done: Features" ? Run.Apart(["/bin/sh", "-c", $"kill -INT {id}"]) : null
        );
        Assert.Equal(130, run.Code);
        Assert.Equal(before, Contents());
    }

    [Fact]
    public void A_full_disk_leaves_the_earlier_model_and_nothing_else()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It limits the size of files through the shell.");
        string[] before = EarlierResults();

        // The runtime maps its generated code through a large file, unless that is switched off.
        Run.Apart([
                "/bin/sh",
                "-c",
                "ulimit -f 8; DOTNET_EnableWriteXorExecute=0 exec \"$@\"",
                "sh",
                .. Run.Program("NeuroML.Cli"),
                "train",
                trained.Cohort,
                "--pipeline",
                trained.Quick,
                "--out",
                Folder,
            ])
            .IsRefused("model.zip", "cannot be written");
        Assert.Equal(before, Contents());
    }

    private string[] EarlierResults()
    {
        Array.ForEach(Directory.GetFiles(trained.PathOf("results")), path => File.Copy(path, PathOf(Path.GetFileName(path))));
        return Contents();
    }

    private string[] Contents() =>
        [
            .. Directory
                .GetFiles(Folder)
                .Order()
                .Select(path => $"{path} {Convert.ToHexString(System.Security.Cryptography.SHA256.HashData(File.ReadAllBytes(path)))}"),
        ];

    private string Table(Func<string, string> change) =>
        Write(
            "table.csv",
            string.Join(
                '\n',
                File.ReadLines(trained.PathOf("cohort/cohort.csv"))
                    .Select((row, i) => i == 0 ? row : change(Path.Combine(trained.Cohort, row)))
            )
        );

    private Run Train(string cohort, params string[] options)
    {
        Run run = Run.Of(["train", cohort, "--out", PathOf("r"), .. options]);
        Assert.False(Directory.Exists(PathOf("r")));
        return run;
    }
}
