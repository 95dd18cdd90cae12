using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace NeuroML.Cli.Tests;

/// <summary>Other splits, and the commands that judge a model: evaluate, compare and explain.</summary>
public sealed partial class AssessmentTests(Trained trained) : Scratch
{
    [Theory]
    [InlineData("--leave-one-out", "subject", 15, 15)]
    [InlineData("--leave-one-out", "Site", 2, 15)]
    [InlineData("--hold-out", "site=north", 1, 6)]
    [InlineData("--hold-out", "40%", 1, 6)]
    public void Other_splits_test_the_rows_that_they_name(string flag, string value, int folds, int tested)
    {
        JsonNode metrics = Train("r", Sites(), flag, value);
        Assert.Equal((folds, tested), ((int)metrics["folds"]!, File.ReadLines(PathOf("r/predictions.csv")).Count() - 1));
        Schemas.AssertFits("metrics", metrics);
    }

    [Fact]
    public void A_subject_at_two_sites_is_never_on_both_sides()
    {
        File.WriteAllText(Sites(), File.ReadAllText(Sites()).Replace(",sim-015,", ",sim-003,"));
        Assert.Contains("split", Kinds(Train("r", PathOf("sites.csv"), "--leave-one-out", "site")));
    }

    [Theory]
    [InlineData("--leave-one-out ward", "no column 'ward'")]
    [InlineData("--leave-one-out subject --folds 3", "one way to split")]
    [InlineData("--hold-out site=west", "They have: north, south")]
    [InlineData("--hold-out 20", "from 0.05 to 0.95")]
    [InlineData("--hold-out source=simulated", "fewer than two classes")]
    [InlineData("--permutations -1", "from 0 to")]
    public void A_split_that_cannot_be_made_is_refused(string flags, string message) =>
        Run.Of(["train", Sites(), "--out", PathOf("r"), .. flags.Split(' ')]).IsRefused(message);

    [Fact]
    public void The_permutation_test_is_an_option_and_the_leak_gap_a_default()
    {
        JsonNode metrics = Train("r", trained.Cohort, "--permutations", "19");
        Assert.Equal(0.05, (double)metrics["permutation_test"]!["p"]!);
        Assert.Equal(["simulated", "small-sample", "leak-gap"], Kinds(metrics));
        Assert.Equal(["chance", "logistic", "single-tree"], metrics["baselines"]!.AsObject().Select(own => own.Key));
        Assert.Equal(["simulated"], Kinds(Train("r", trained.Cohort, "--no-audit", "--no-explain")));
    }

    [Fact]
    public void Evaluate_warns_of_training_recordings_even_if_renamed_and_rescaled()
    {
        Run.Of("simulate", PathOf("other"), "--subjects", "9", "--seconds", "10", "--effect", "4", "--seed", "7").Succeeds();
        Run.Of("evaluate", trained.Model, PathOf("other"), "--out", PathOf("a"), "--permutations", "99").Succeeds();
        Assert.DoesNotContain("overlap", Kinds(Metrics("a")));
        Assert.True((double)Metrics("a")["auc"]!["value"]! > 0.8);
        Schemas.AssertFits("metrics", Metrics("a"));

        Recording seen = RecordingFile.Open(trained.PathOf("cohort/sim-004.edf")).Read();
        EdfWriter.Write(
            PathOf("other/sim-001.edf"),
            seen.Change(samples => System.Numerics.Tensors.TensorPrimitives.Multiply(samples, 3, samples))
        );
        Assert.Contains(
            "trained on 1 of these recordings, so the scores flatter it: sim-001.edf",
            Run.Of("evaluate", trained.Model, PathOf("other"), "--out", PathOf("b")).Succeeds().Error
        );
        Run.Of("evaluate", trained.Model, PathOf("other"), "--label", "side", "--out", PathOf("c")).IsRefused("none of its labels");
        Run.Of("evaluate", trained.Model, PathOf("other"), "--out", trained.PathOf("results")).IsRefused("would be overwritten");
    }

    [Fact]
    public void A_cohort_of_one_class_has_a_sensitivity_and_no_AUC()
    {
        Run.Of("evaluate", trained.Model, trained.Cohort, "--where", "label=healthy", "--out", PathOf("r")).Succeeds();
        Assert.Equal((1, null), ((double)Metrics("r")["balanced_accuracy"]!["value"]!, Metrics("r")["auc"]!["value"]));
        Schemas.AssertFits("metrics", Metrics("r"));
    }

    [Fact]
    public void A_cohort_that_cannot_be_scored_gets_no_answers_and_still_its_report()
    {
        Directory.CreateDirectory(PathOf("few/healthy"));
        EdfWriter.Write(PathOf("few/healthy/1.edf"), RecordingFile.Open(trained.Newcomer).Read(channels: ["Cz", "Pz"]));
        Write("few/cohort.csv", "file,label\nhealthy/1.edf,healthy\n");
        Run.Of("evaluate", trained.Model, PathOf("few"), "--out", PathOf("r")).Succeeds();
        Assert.Equal((1, null), ((double)Metrics("r")["no_answer"]![0]!, Metrics("r")["explanation"]));
    }

    [Fact]
    public void Compare_finds_the_better_of_two_and_no_difference_from_itself()
    {
        double auc = (double)Train("good", trained.Cohort)["auc"]!["value"]!;
        Run.Of(
                "train",
                trained.Cohort,
                "--pipeline",
                Write("poor.yaml", "features: { statistics: skewness }\nmodel: decision-tree"),
                "--out",
                PathOf("poor")
            )
            .Succeeds();
        JsonNode[] tests =
        [
            .. Run.Of("compare", PathOf("good"), PathOf("poor"), PathOf("good"), "--json").Json["tests"]!.AsArray().OfType<JsonNode>(),
        ];
        Assert.Equal(["mcnemar", "delong", "corrected-t"], tests[..3].Select(test => (string)test["test"]!));
        Assert.Equal(auc - (double)Metrics("poor")["auc"]!["value"]!, (double)tests[1]["difference"]!, 1e-6);
        Assert.InRange((double)tests[1]["adjusted_p"]!, (double)tests[1]["p"]!, 0.05);
        Assert.All(tests[3..6], test => Assert.Equal(1, (double)test["p"]!));

        Train("other", trained.Cohort, "--seed", "1");
        Assert.Contains("no t-test", Run.Of("compare", PathOf("good"), PathOf("other")).Succeeds().Error);
        Train("side", trained.Cohort, "--label", "side");
        Run.Of("compare", PathOf("good"), PathOf("side")).IsRefused("not results on the same");
        Run.Of("compare", PathOf("good"), trained.Cohort).IsRefused("no predictions.csv");
    }

    [Fact]
    public void Pages_stand_alone_and_a_users_text_stays_text()
    {
        const string Hostile = "<script>alert('x')</script>";
        Write("odd.csv", File.ReadAllText(Sites()).Replace("ischemic", Hostile).Replace(",sim-00", ",<img src=x>").Replace("label", "<i>"));
        Train("r", PathOf("odd.csv"), "--label", "<i>");
        Run.Of("explain", PathOf("r/model.zip"), trained.Newcomer, "--out", PathOf("why.html")).Succeeds();
        Assert.All([File.ReadAllText(PathOf("r/report.html")), File.ReadAllText(PathOf("why.html"))], page =>
        {
            Assert.Contains(System.Net.WebUtility.HtmlEncode(Hostile), page);
            Assert.All(["<script", "<img src=x", "<i>", "NaN</", trained.Folder + "/results"], text => Assert.DoesNotContain(text, page));
            Assert.All(Link().Matches(page), link => Assert.StartsWith("data:", link.Groups[1].Value));
            Assert.All(Link().Matches(page).Skip(1), link =>
                Assert.Equal(
                    "svg",
                    System
                        .Xml.Linq.XDocument.Load(new MemoryStream(Convert.FromBase64String(link.Groups[1].Value.Split(',')[1])))
                        .Root!.Name.LocalName
                )
            );
        });
    }

    [GeneratedRegex("(?:src|href)=\"([^\"]*)\"")]
    private static partial Regex Link();

    private static IEnumerable<string> Kinds(JsonNode metrics) =>
        metrics["findings"]!.AsArray().Select(finding => (string)finding!["kind"]!);

    private string Sites() =>
        File.Exists(PathOf("sites.csv"))
            ? PathOf("sites.csv")
            : Write(
                "sites.csv",
                string.Concat(
                    File.ReadLines(trained.PathOf("cohort/cohort.csv"))
                        .Select((line, i) => i == 0 ? $"{line},site\n" : $"{trained.Cohort}/{line},{(i <= 6 ? "north" : "south")}\n")
                )
            );

    private JsonNode Metrics(string folder) => JsonNode.Parse(File.ReadAllText(PathOf($"{folder}/metrics.json")))!;

    private JsonNode Train(string folder, params string[] arguments)
    {
        Run.Of(["train", .. arguments, "--pipeline", trained.Quick, "--out", PathOf(folder)]).Succeeds();
        return Metrics(folder);
    }
}
