using System.Text.Json.Nodes;

namespace NeuroML.Cli.Tests;

public sealed class AuditCommandTests(Trained trained) : Scratch
{
    [Fact]
    public void Inspecting_a_cohort_runs_the_audit_with_labels_or_without()
    {
        string copy = Write("copy.edf", File.ReadAllBytes(Path.Combine(trained.Cohort, "sim-002.edf")));
        string labelled = Table("labelled.csv", text => text + $"{copy},twin,healthy,,,simulated\n");
        string unlabelled = Write("unlabelled.csv", File.ReadAllText(labelled).Replace("label", "group"));

        Assert.All([labelled, unlabelled], table =>
        {
            JsonArray findings = Run.Of("inspect", table, "--json").Json["findings"]!.AsArray();
            Assert.Single(findings, finding => (string?)finding!["kind"] == "duplicate");
        });
        Assert.Matches("Audit:\\s+duplicate .* of twin hold the same signal", Run.Of("inspect", labelled).Succeeds().Output);
        Assert.Null(Run.Of("inspect", labelled, "--json", "--no-audit").Json["findings"]);
    }

    [Fact]
    public void Evaluating_on_the_training_cohort_makes_no_claim_however_its_labels_are_spelled()
    {
        string table = Table("cohort.csv", text => text.Replace(",healthy,", ",Healthy,"));

        Run run = Run.Of("evaluate", trained.Model, table, "--no-explain", "--out", PathOf("out")).Succeeds();

        string verdict = (string)JsonNode.Parse(File.ReadAllText(PathOf("out/metrics.json")))!["verdict"]!;
        Assert.StartsWith("These are the model's own training recordings, so no claim can be made", verdict);
        Assert.Contains(verdict, run.Output);
        Assert.DoesNotContain("than chance", run.Output + File.ReadAllText(PathOf("out/report.html")));
        Assert.DoesNotContain("does not know the labels", run.Error);
    }

    [Fact]
    public void Calibration_with_a_class_of_two_is_refused_before_the_work()
    {
        string table = Table("two.csv", text => text.Replace(",ischemic,", ",healthy,").Replace(",hemorrhagic,left,", ",healthy,left,"));
        string pipeline = Write("p.yaml", "signal: [{ epoch: 2 }]\nfeatures: hjorth\nmodel: [logistic, calibrate]\n");

        Run run = Run.Of("train", table, "--pipeline", pipeline, "--out", PathOf("out"));

        run.IsRefused("`calibrate`", "'hemorrhagic'", "at least three");
        Assert.DoesNotContain("done: ", run.Error);
    }

    private string Table(string name, Func<string, string> change)
    {
        IEnumerable<string> lines = File.ReadLines(Path.Combine(trained.Cohort, "cohort.csv"))
            .Select((line, i) => (i == 0 ? line : Path.Combine(trained.Cohort, line)) + "\n");
        return Write(name, change(string.Concat(lines)));
    }
}
