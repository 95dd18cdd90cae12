using System.Globalization;

namespace NeuroML.AutoML.Tests;

public sealed class ExperimentTests(ITestOutputHelper output) : Scratch
{
    private const int Width = 30;

    // Each trial sees one feature, so that choosing among them has all the room to fool itself.
    private static readonly SearchSpace OneFeature = SearchSpace.Parse(
        $"features: {{ columns: {{ one-of: [{string.Join(", ", Enumerable.Range(0, Width).Select(f => $"x{f}"))}] }} }}\nmodel: "
            + $"[pool, {{ logistic: 1 }}]"
    );

    private static readonly AssessmentOptions Bare = new() { Audit = false, Explain = false };

    [Fact]
    public void On_labels_that_mean_nothing_the_leaderboard_is_fooled_and_the_nested_score_is_not()
    {
        ExperimentResult[] results = [.. Enumerable.Range(0, 8).Select(seed => Run(Table(seed, effect: 0), new() { Trials = Width }))];
        double best = results.Average(result => result.Trials.Max(trial => trial.Auc)!.Value);
        double nested = results.Average(result => result.Training.Scores.Auc.Value);
        output.WriteLine($"The leaderboard's best AUC is {best:0.000}, and the nested one {nested:0.000}");
        Assert.InRange(best, 0.6, 1);
        Assert.InRange(nested, 0.43, 0.57);
    }

    [Theory]
    [InlineData(Tuner.CostFrugal, SearchMetric.LogLoss)]
    [InlineData(Tuner.Random, SearchMetric.Brier)]
    [InlineData(Tuner.Bayesian, SearchMetric.Auc)]
    public void Every_tuner_finds_the_telling_feature_drops_hopeless_trials_and_stops_when_the_space_runs_out(
        Tuner tuner,
        SearchMetric metric
    )
    {
        ExperimentResult result = Run(
            Table(1, effect: 1.2),
            new()
            {
                Trials = 100,
                Tuner = tuner,
                Metric = metric,
            }
        );
        Assert.Equal((Width, Width), (result.Trials.DistinctBy(trial => trial.Description).Count(), (int)result.Leaderboard.Rows.Count));
        Assert.Contains("x7", result.Trials.MaxBy(trial => trial.Weight)!.Description);
        Assert.Contains(result.Trials, trial => trial.Status == "dropped");
        Assert.InRange(result.Training.Scores.Auc.Value, 0.9, 1);
    }

    // Moving the first fold's features changes every other search, and must not change what that fold's own search chose.
    [Fact]
    public void A_search_knows_nothing_of_the_subjects_that_it_is_tested_on()
    {
        TrainingResult usual = Run(Table(2, effect: 0.3), new() { Trials = 12 }).Training;
        HashSet<int> tested = [.. usual.Scores.Predictions.Where(row => row.Fold == 0).Select(row => row.Row)];
        TrainingResult moved = Run(Table(2, effect: 0.3, tested), new() { Trials = 12 }).Training;
        Assert.Equal(
            [true, false, false, false, false],
            usual.Search!.BySplit.Zip(moved.Search!.BySplit, (a, b) => a.ToYaml() == b.ToYaml())
        );
    }

    [Fact]
    public void One_seed_gives_one_result_at_any_number_of_threads_and_after_a_kill()
    {
        Cohort cohort = Table(3, effect: 0.4);
        ExperimentSettings settings = new() { Trials = 10, JournalPath = PathOf("journal.jsonl") };
        ExperimentResult whole = Run(cohort, settings, threads: 1);
        Assert.Equal(Dump(whole), Dump(Run(cohort, settings with { JournalPath = null }, threads: 3)));

        byte[] journal = File.ReadAllBytes(settings.JournalPath!);
        Write("journal.jsonl", journal[..(journal.Length / 2)]);
        ExperimentResult resumed = Run(cohort, settings, threads: 2);
        Assert.Equal(Dump(whole), Dump(resumed));
        Assert.Contains(resumed.Training.Findings, finding => finding.Message.Contains("resumed"));
        Assert.Equal(journal.Count(value => value == '\n'), File.ReadLines(settings.JournalPath!).Count());
        Assert.DoesNotContain(Run(Table(4, effect: 0.4), settings).Training.Findings, finding => finding.Message.Contains("resumed"));

        static string Dump(ExperimentResult result) =>
            result.Training.Pipeline.ToYaml()
            + string.Join('\n', result.Trials.Select(trial => (trial.Number, trial.Loss, trial.Description)))
            + string.Join(' ', result.Training.Scores.Predictions.SelectMany(row => row.Probabilities));
    }

    [Theory]
    [InlineData("my notes", "not a search's journal")]
    [InlineData("{\"format_version\":2}\n", "later release")]
    public void A_file_that_is_not_its_journal_is_left_alone(string text, string message)
    {
        Assert.Contains(
            message,
            Assert
                .Throws<InvalidInputException>(() => Run(Table(1, 0), new() { Trials = 1, JournalPath = Write("journal.jsonl", text) }))
                .Message
        );
        Assert.Equal(text, File.ReadAllText(PathOf("journal.jsonl")));
    }

    [Fact]
    public void On_one_channel_the_trials_that_need_more_fail_and_the_search_goes_on()
    {
        foreach (int person in Enumerable.Range(0, 16))
        {
            Directory.CreateDirectory(PathOf($"c{person % 2}"));
            EdfWriter.Write(
                PathOf($"c{person % 2}/p{person}.edf"),
                new Recording(Signals.Mixture(1200, 100, person).Select(value => value * (1 + (person % 2))).ToArray(), 100, ["EEG"])
            );
        }

        ExperimentResult result = new MLContext(1)
            .CreateEegExperiment(
                new()
                {
                    Trials = SearchSpace.BuiltIn.Names.Count + 2,
                    CrossValidation = new() { Folds = 3 },
                }
            )
            .Execute(Cohort.Load(Folder), cancellation: Cancellation);
        Assert.Equal(
            ["connectivity", "fusion-covariance", "maps"],
            result
                .Trials.Where(trial => trial.Status.StartsWith("failed: No stage gives", StringComparison.Ordinal))
                .Select(trial => trial.Family)
                .Distinct()
                .Order()
        );
        Assert.Equal(1, result.Training.Scores.Auc.Value);
    }

    private static ExperimentResult Run(Cohort cohort, ExperimentSettings settings, int? threads = null)
    {
        MLContext ml = new(seed: 5);
        ml.ConfigureEeg(new() { Threads = threads });
        return ml.CreateEegExperiment(settings with { Space = OneFeature, Assessment = Bare }).Execute(cohort, cancellation: Cancellation);
    }

    private Cohort Table(int seed, double effect, HashSet<int>? moved = null) =>
        Cohort.Load(
            Write(
                "table.csv",
                $"subject,label,{string.Join(',', Enumerable.Range(0, Width).Select(f => $"x{f}"))}\n"
                    + string.Concat(
                        Signals
                            .Noise(60 * Width, seed)
                            .Chunk(Width)
                            .Select(
                                (row, i) =>
                                    $"s{i},c{i % 2},{string.Join(',', row.Select((value, f) => ((moved?.Contains(i) == true ? -value : value) + (f == 7 ? effect * (i % 2) : 0)).ToString(CultureInfo.InvariantCulture)))}\n"
                            )
                    )
            )
        );
}
