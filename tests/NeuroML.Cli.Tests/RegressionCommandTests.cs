using System.Text.Json.Nodes;

namespace NeuroML.Cli.Tests;

/// <summary>The commands on a simulated cohort whose label is a stroke's severity.</summary>
public sealed class RegressionCommandTests(RegressionCommandTests.Study study) : Scratch, IClassFixture<RegressionCommandTests.Study>
{
    private static readonly string[] Scores = ["mae", "rmse", "r2", "correlation"];

    [Fact]
    public void Train_writes_every_score_beside_the_means_and_a_report_with_its_plots()
    {
        JsonNode metrics = Metrics(study.Results);

        Schemas.AssertResults(study.Results);
        Assert.All(
            Scores,
            key => Assert.InRange((double)metrics[key]!["value"]!, (double)metrics[key]!["low"]!, (double)metrics[key]!["high"]!)
        );
        Assert.True((double)metrics["mae"]!["value"]! < (double)metrics["baselines"]!["mean"]!["mae"]!["value"]!);
        Assert.Contains("does better than the mean", study.Training.Output);
        Assert.Contains("`logistic` is not for regression, so `ridge` takes its place", study.Training.Error);
        Assert.All(
            ["Predicted label against True label", "Bland-Altman", "Corrected gap against", "What the model relies on", "leak-gap"],
            text => Assert.Contains(text, File.ReadAllText(Path.Combine(study.Results, "report.html")))
        );
    }

    [Fact]
    public void Its_pipeline_file_trains_the_same_regression_again_over_its_own_results()
    {
        string[] command =
        [
            "train",
            study.Cohort,
            "--pipeline",
            Path.Combine(study.Results, "pipeline.yaml"),
            "--repeats",
            "1",
            "--out",
            Folder,
        ];
        Run.Of([.. command, "--no-explain"]).Succeeds();
        Run.Of(command).Succeeds();

        Assert.Equal(File.ReadAllText(Path.Combine(study.Results, "predictions.csv")), File.ReadAllText(PathOf("predictions.csv")));
    }

    [Fact]
    public void Predict_gives_a_value_between_its_limits_and_none_for_a_flat_recording()
    {
        Recording real = RecordingFile.Open(study.Recording).Read();
        EdfWriter.Write(PathOf("flat.edf"), new Recording(new float[real.Samples.Length], real.SampleRate, real.Channels));

        JsonNode answers = Run.Of("predict", study.Model, study.Recording, PathOf("flat.edf"), "--json").Json;

        double halfWidth = (double)Metrics(study.Results)["interval"]!["half_width"]!;
        Assert.Equal((double)answers[0]!["value"]! - halfWidth, (double)answers[0]!["low"]!, 1e-4);
        Assert.Equal((double)answers[0]!["value"]! + halfWidth, (double)answers[0]!["high"]!, 1e-4);
        Assert.All(
            ["value", "low", "high", "label"],
            key => Assert.True(answers[1]!.AsObject().TryGetPropertyValue(key, out JsonNode? node) && node is null)
        );
        Assert.StartsWith("no answer", (string?)answers[1]!["warnings"]![0]);
        Assert.Contains("90% interval: ", Run.Of("predict", study.Model, study.Recording).Succeeds().Output);
        Assert.Contains("the mean of 2 windows", Run.Of("predict", study.Model, study.Recording, "--window", "5").Succeeds().Output);
    }

    [Fact]
    public void Explain_shares_out_the_value()
    {
        JsonNode json = Run.Of("explain", study.Model, study.Recording, "--out", PathOf("why.html"), "--json").Json;

        double shares = json["shap"]!["value"]!["by_band"]!.AsObject().Sum(band => (double)band.Value!);
        Assert.Equal((double)json["value"]!, (double)json["baseline"]!["value"]! + shares, 1e-3);
        Assert.Contains("The predicted label is", File.ReadAllText(PathOf("why.html")));
    }

    [Fact]
    public void Evaluate_scores_new_subjects_against_the_training_mean()
    {
        Run.Of("simulate", PathOf("new"), "--task", "regression", "--subjects", "12", "--seconds", "10", "--effect", "3", "--seed", "7")
            .Succeeds();

        Run.Of("evaluate", study.Model, PathOf("new"), "--task", "regression", "--permutations", "50", "--out", PathOf("out")).Succeeds();

        Schemas.AssertResults(PathOf("out"));
        double mean = (double)Metrics(study.Results)["target"]!["mean"]!;
        Assert.All(Schemas.Rows(PathOf("out/predictions.csv")), row => Assert.Equal(mean, (double)row["training_mean"]!, 1e-4));
        Assert.InRange((double)Metrics(PathOf("out"))["interval"]!["covered"]!, 0.5, 1);
        Assert.InRange((double)Metrics(PathOf("out"))["permutation_test"]!["p"]!, 0, 0.05);
        Run.Of("evaluate", study.Model, PathOf("new"), "--task", "classification", "--out", PathOf("no")).IsRefused("predicts a number");
        Run.Of("evaluate", study.Model, PathOf("new"), "--label", "side", "--out", PathOf("no")).IsRefused("'left'", "as a number");
    }

    [Fact]
    public void Auto_searches_for_a_regression_which_compare_tests_against_another()
    {
        Run search = Run.Of("auto", study.Cohort, "--task", "regression", "--repeats", "1", "--out", Folder).Succeeds();

        Schemas.AssertResults(Folder);
        Assert.Contains("does better than the mean", search.Output);
        JsonObject[] trials = Schemas.Rows(PathOf("leaderboard.csv"));
        Assert.DoesNotContain(trials, trial => $"{trial["status"]}".StartsWith("failed", StringComparison.Ordinal));
        Assert.Equal(1 - (double)trials[0]["optimistic_loss"]!, (double)trials[0]["optimistic_r2"]!, 1e-5);

        JsonNode test = Run.Of("compare", Folder, study.Results, "--json").Json["tests"]![0]!;
        double difference = (double)Metrics(Folder)["mae"]!["value"]! - (double)Metrics(study.Results)["mae"]!["value"]!;
        Assert.Equal(difference, (double)test["difference"]!, 1e-4);
    }

    [Fact]
    public void A_search_file_that_has_ridge_and_no_incumbent_gives_an_ensemble_of_regressions()
    {
        string space = Write(
            "space.yaml",
            "signal: { epoch: 5 }\nfeatures: { band-power: log }\nmodel: [pool, { one-of: [ridge, { extra-trees: 20 }] }]"
        );

        Run search = Run.Of("auto", study.Cohort, "--pipeline", space, "--trials", "2", "--folds", "3", "--out", PathOf("out")).Succeeds();

        Schemas.AssertResults(PathOf("out"));
        Assert.Contains("does better than the mean", search.Output);
    }

    [Fact]
    public void A_label_of_many_numbers_without_a_task_gets_advice()
    {
        string rows = string.Concat(Enumerable.Range(0, 48).Select(row => $"s{row},{row % 12},{row % 5}\n"));

        Run.Of("train", study.Cohort, "--out", Folder).IsRefused("--task regression");
        Run.Of("auto", study.Cohort, "--out", Folder).IsRefused("--task regression");
        Assert.Contains("--task regression", Run.Of("inspect", study.Cohort).Succeeds().Output);
        Run grades = Run.Of(
            "train",
            Write("grades.csv", $"subject,label,x\n{rows}"),
            "--pipeline",
            "fusion",
            "--folds",
            "2",
            "--out",
            PathOf("out")
        );
        Assert.Contains("--task regression", grades.Succeeds().Error);
    }

    [Theory]
    [InlineData("12", "every label is '12'")]
    [InlineData("12 years", "'12 years'")]
    [InlineData("1e99", "'1e99'")]
    public void Labels_that_cannot_be_regressed_are_refused(string label, string words)
    {
        string rows = string.Concat(Enumerable.Range(0, 10).Select(row => $"s{row},{label},{row % 3}\n"));
        Run.Of("train", Write("table.csv", $"subject,label,x\n{rows}"), "--task", "regression", "--out", PathOf("out")).IsRefused(words);
    }

    [Fact]
    public void Weights_reach_the_model_and_its_methods_and_a_search_does_not_resume_from_fits_without_them()
    {
        // The label is x where the weight is large, and −x where it is small.
        string rows = string.Concat(
            Enumerable.Range(0, 40).Select(row => $"s{row},{(row % 2 == 0 ? row % 7 : -(row % 7))},{row % 7},{(row % 2 == 0 ? 1000 : 1)}\n")
        );
        string table = Write("table.csv", $"subject,label,x,importance\n{rows}");
        string space = Write("space.yaml", "features: { columns: { keep: [x] } }\nmodel: [pool, ridge]");
        string[] command = ["auto", table, "--pipeline", space, "--trials", "1", "--out", PathOf("out")];
        Run.Of(command).Succeeds();

        Run weighted = Run.Of([.. command, "--weight", "importance"]).Succeeds();

        Assert.DoesNotContain("resumed", weighted.Error);
        Assert.Contains("weighted by the column 'importance'", (string?)Metrics(PathOf("out"))["methods"]);
        Assert.All(
            Schemas.Rows(PathOf("out/predictions.csv")),
            row => Assert.Equal(Math.Abs((double)row["label"]!), (double)row["predicted"]!, 0.5)
        );
    }

    [Fact]
    public void A_metric_for_classes_is_refused() =>
        Run.Of("auto", study.Cohort, "--task", "regression", "--metric", "log-loss", "--out", Folder).IsRefused("--metric is for classes");

    private static JsonNode Metrics(string folder) => JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "metrics.json")))!;

    /// <summary>The cohort, with the results of the <c>linear</c> preset on it.</summary>
    public sealed class Study : Scratch
    {
        public Study()
        {
            Run.Of("simulate", Cohort, "--task", "regression", "--subjects", "36", "--seconds", "10", "--effect", "3").Succeeds();
            Training = Run.Of("train", Cohort, "--task", "regression", "--pipeline", "linear", "--repeats", "1", "--out", Results)
                .Succeeds();
        }

        public string Cohort => PathOf("cohort");

        public string Recording => PathOf("cohort/sim-001.edf");

        public string Results => PathOf("results");

        public string Model => PathOf("results/model.zip");

        internal Run Training { get; }
    }
}
