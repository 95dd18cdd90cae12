using System.Globalization;

namespace NeuroML.AutoML.Tests;

public sealed class PairedSelectionTests : Scratch
{
    private const int Subjects = 80;

    private static readonly string[] Classes = ["a", "b"];
    private static readonly LabelledRow[] Rows =
    [
        .. Enumerable.Range(0, Subjects).Select(i => new LabelledRow(default, i, $"s{i}", Classes[i % 2])),
    ];
    private static readonly ClassObjective LogLoss = new(Rows, Classes, SearchMetric.LogLoss);
    private static readonly Family AnyFamily = SearchSpace.Parse("features: columns\nmodel: logistic").Families[0];
    private static readonly AssessmentOptions Bare = new() { Audit = false, Explain = false };

    // With equal classes, the class-balanced mean of the differences has the variance (s²a + s²b) / (4 × 40).
    [Fact]
    public void A_gain_has_the_standard_error_of_a_stratified_paired_mean_and_repeated_rows_add_nothing()
    {
        (float[][] rival, float[][] scores) = (Model(1, separation: 1).Scores, Model(2, separation: 2).Scores);
        double[] differences = [.. Rows.Select((_, i) => Math.Log(Math.Max(1e-3, scores[i][i % 2]) / Math.Max(1e-3, rival[i][i % 2])))];
        double variance = Enumerable
            .Range(0, 2)
            .Sum(k => MathNet.Numerics.Statistics.Statistics.Variance(differences.Where((_, i) => i % 2 == k)));
        Gain gain = LogLoss.GainOver(rival, scores);
        Gain doubled = new ClassObjective([.. Rows, .. Rows], Classes, SearchMetric.LogLoss).GainOver(
            [.. rival, .. rival],
            [.. scores, .. scores]
        );

        Assert.Equal(differences.Average(), gain.Mean, 1e-6);
        Assert.Equal(Math.Sqrt(variance / 160), gain.StandardError, 1e-6);
        Assert.Equal(1, doubled.StandardError / gain.StandardError, 0.01);
    }

    // Hanley and McNeil (1982): an AUC of one half has the variance (m + n + 1) / (12 m n).
    [Fact]
    public void A_gain_in_AUC_has_the_standard_error_of_the_rank_statistic()
    {
        ClassObjective auc = new(Rows, Classes, SearchMetric.Auc);
        float[][] undecided = [.. Rows.Select(_ => ScoreColumns.Softmax([0, 0]))];
        float[][] noise = [.. Signals.Noise(Subjects, 3).Select(draw => new[] { 0.5f + draw, 0.5f - draw })];
        Gain gain = auc.GainOver(undecided, noise);

        Assert.Equal(auc.Loss(undecided) - auc.Loss(noise), gain.Mean, 1e-6);
        Assert.Equal(1, gain.StandardError / Math.Sqrt(81.0 / (12 * 40 * 40)), 0.05);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(50)]
    public void Among_challengers_that_know_nothing_an_incumbent_that_knows_nothing_mostly_stays(int challengers)
    {
        int stayed = Enumerable
            .Range(0, 60)
            .Count(run =>
                Select([.. Enumerable.Range(0, challengers + 1).Select(trial => Model((100 * run) + trial, separation: 0))]).KeepsIncumbent
            );
        Assert.InRange(stayed, 54, 60);
    }

    [Fact]
    public void A_far_better_challenger_takes_over_and_the_verdicts_say_why()
    {
        Outcome[] trials = [Model(1, separation: 0), Model(2, separation: 0), Model(3, separation: 4)];
        Selection selection = Select(trials);

        Assert.Equal([trials[2]], selection.Members.Select(member => member.Trial));
        Assert.StartsWith("Won: used alone, it lowered the loss on the same subjects by", selection.VerdictOf(trials[2]));
        Assert.StartsWith("Left out", selection.VerdictOf(trials[0]));
        Assert.Contains("(trial 3) lowered the loss", selection.Reason);
    }

    // The incumbent is wrong of a quarter of the subjects, and the challenger of a few others.
    [Fact]
    public void A_challenger_that_knows_other_subjects_joins_until_too_many_have_been_tried()
    {
        Outcome incumbent = OfMargins(row => row < 60 ? 3 : -1.5);
        Outcome challenger = OfMargins(row => row < 12 ? -1.5 : 3);
        Assert.Contains(challenger, Select([incumbent, challenger]).Members.Select(member => member.Trial));

        Outcome[] dropped = [.. Enumerable.Range(0, 100_000).Select(_ => Outcome.Ended(incumbent.Candidate, Outcome.Dropped))];
        Selection crowded = Select([incumbent, challenger, .. dropped]);
        Assert.True(crowded.KeepsIncumbent);
        Assert.StartsWith("Left out, as possible luck", crowded.VerdictOf(challenger));
    }

    [Fact]
    public void Without_a_budget_a_linear_effect_gives_exactly_the_fusion_preset()
    {
        Cohort cohort = Table(60, (row, value) => value + (row % 2));
        ExperimentResult result = Search(cohort, new());
        TrainingResult preset = new MLContext(1).TrainEeg(cohort, Pipeline.Load("fusion"), assessment: Bare, cancellation: Cancellation);

        Assert.Equal(3, result.Training.CrossValidation.Repeats);
        Assert.Equal(preset.Pipeline.ToYaml(), result.Training.Pipeline.ToYaml());
        Assert.Equal(
            preset.Scores.Predictions.SelectMany(row => row.Probabilities),
            result.Training.Scores.Predictions.SelectMany(row => row.Probabilities)
        );
        Assert.StartsWith("Kept", result.Trials.Single(trial => trial.Family == "fusion").Verdict);
    }

    // The cases lie on either side of the controls, which no linear model can use.
    [Fact]
    public void Trees_take_over_where_the_effect_goes_both_ways()
    {
        Cohort cohort = Table(80, (row, value) => value + (row % 2 * (row % 4 - 2)));
        ExperimentResult result = Search(cohort, new() { CrossValidation = new() { Repeats = 1 } });

        Assert.Equal("fusion-trees", result.Trials.MaxBy(trial => trial.Weight)!.Family);
        Assert.InRange(result.Training.Scores.BalancedAccuracy.Value, 0.9, 1);
    }

    [Fact]
    public void The_built_in_incumbent_is_the_preset_and_a_family_that_is_named_joins_the_portfolio()
    {
        Family incumbent = SearchSpace.BuiltIn.Families.Single(family => family.IsIncumbent);
        Assert.Equal(Pipeline.Load("fusion").ToYaml(), incumbent.Create(incumbent.Start).ToYaml());
        Assert.DoesNotContain("maps", SearchSpace.BuiltIn.Portfolio().Names);
        Assert.Equal(["fusion", "maps"], SearchSpace.BuiltIn.Only("fusion", "maps").Portfolio().Names);
        Assert.Equal(
            ["fusion", "maps"],
            SearchSpace.Parse("search: [fusion, maps, { name: later, portfolio: false, features: psd, model: logistic }]").Portfolio().Names
        );
    }

    [Fact]
    public void A_tuner_or_choices_of_ones_own_imply_a_search_and_another_model_is_no_incumbent()
    {
        SearchSpace own = SearchSpace.Parse("signal: { epoch: { one-of: [2, 4] } }\nsearch: spectral");
        Assert.Null(new ExperimentSettings().WithBudget().Time);
        Assert.Equal(
            TimeSpan.FromMinutes(5),
            new ExperimentSettings { Tuner = Tuner.Bayesian }
                .WithBudget()
                .Time
        );
        Assert.Equal(
            TimeSpan.FromMinutes(5),
            new ExperimentSettings { Space = own }
                .WithBudget()
                .Time
        );
        Assert.DoesNotContain(SearchSpace.Parse("model: [pool, logistic]\nsearch: fusion").Families, family => family.IsIncumbent);
    }

    [Fact]
    public void The_incumbent_is_not_dropped_behind_a_family_that_is_tried_before_it()
    {
        Cohort cohort = Table(80, (row, value) => value + (row % 2 * (row % 4 - 2)));
        ExperimentSettings settings = new() { Space = SearchSpace.BuiltIn.Only("fusion-trees", "fusion"), Trials = 2 };
        Assert.Equal(["Won", "Left out"], Search(cohort, settings).Trials.Select(trial => trial.Verdict.Split(':')[0]));
    }

    // One of the three has no value at all, so some inner folds are left without the class.
    [Fact]
    public void A_class_of_three_with_one_refused_row_keeps_fusion()
    {
        Cohort cohort = Table(20, (row, value) => row == 0 ? float.NaN : value, row => row < 3 ? "rare" : "usual");
        Assert.Contains(Search(cohort, new()).Training.Findings, finding => finding.Message.Contains("too few subjects to compare"));
    }

    [Fact]
    public void A_class_of_two_keeps_fusion_and_is_refused_before_any_trial_of_a_space_without_it()
    {
        Cohort cohort = Table(20, (_, value) => value, row => row < 2 ? "rare" : "usual");
        Assert.Contains(Search(cohort, new()).Training.Findings, finding => finding.Message.Contains("too few subjects to compare"));

        ExperimentSettings settings = new() { Space = SearchSpace.BuiltIn.Only("spectral"), JournalPath = PathOf("journal.jsonl") };
        Assert.Contains("The class 'rare' has 2 subjects", Assert.Throws<InvalidInputException>(() => Search(cohort, settings)).Message);
        Assert.False(File.Exists(settings.JournalPath));
    }

    [Theory]
    [InlineData("[[0.", "[[1.")]
    [InlineData("\"checksum\"", "\"checksun\"")]
    [InlineData("\"fits\":[", "\"fits\":")]
    public void A_damaged_journal_line_is_reported_and_fitted_again_and_the_later_ones_are_kept(string sound, string damaged)
    {
        Cohort cohort = Table(30, (row, value) => value + (0.3f * (row % 2)));
        ExperimentSettings settings = new()
        {
            Space = SearchSpace.Parse("features: columns\nmodel: [pool, { logistic: { one-of: [1, 10, 100] } }]"),
            Trials = 3,
            JournalPath = PathOf("journal.jsonl"),
        };
        ExperimentResult first = Search(cohort, settings);
        string[] lines = File.ReadAllLines(settings.JournalPath);
        lines[2] = lines[2].Replace(sound, damaged, StringComparison.Ordinal);
        Write("journal.jsonl", string.Join('\n', lines) + "\n");

        ExperimentResult second = Search(cohort, settings);
        Assert.Contains(
            second.Training.Findings,
            finding => finding.Message.StartsWith("journal.jsonl was damaged at line 3.", StringComparison.Ordinal)
        );
        Assert.Equal(first.Trials.Select(trial => (trial.Number, trial.Loss)), second.Trials.Select(trial => (trial.Number, trial.Loss)));
        Assert.Contains(lines[3], File.ReadAllLines(settings.JournalPath));
        Assert.DoesNotContain(Search(cohort, settings).Training.Findings, finding => finding.Kind == "journal");
    }

    private static Selection Select(Outcome[] trials) => new PairedSelection(trials, trials[0], LogLoss).Select();

    private static Outcome Model(int seed, double separation)
    {
        Random random = new(seed);
        return OfMargins(_ => MathNet.Numerics.Distributions.Normal.Sample(random, separation / 2, 1));
    }

    // A positive margin speaks for the row's own class. The scores are tempered, as those of a search's trials are.
    private static Outcome OfMargins(Func<int, double> margin)
    {
        float[][] scores = [.. Rows.Select((_, row) => ScoreColumns.Softmax([row % 2 == 0 ? margin(row) : -margin(row), 0]))];
        float[][] tempered = ClassObjective.Tempered(scores, LogLoss.Temperature(scores));
        return new Outcome(new Candidate(AnyFamily, [], null, "", "", 0, 0), tempered, 1, LogLoss.Loss(tempered), Outcome.Ok);
    }

    private static ExperimentResult Search(Cohort cohort, ExperimentSettings settings) =>
        new MLContext(1).CreateEegExperiment(settings with { Assessment = Bare }).Execute(cohort, cancellation: Cancellation);

    private Cohort Table(int rows, Func<int, float, float> change, Func<int, string>? label = null)
    {
        IEnumerable<string> lines = Signals
            .Noise(rows * 4, 5)
            .Chunk(4)
            .Select(
                (values, row) =>
                    $"s{row},{label?.Invoke(row) ?? Classes[row % 2]},"
                    + string.Join(',', values.Select(value => change(row, value).ToString(CultureInfo.InvariantCulture)))
            );
        return Cohort.Load(Write("table.csv", string.Join('\n', lines.Prepend("subject,label,w,x,y,z"))));
    }
}
