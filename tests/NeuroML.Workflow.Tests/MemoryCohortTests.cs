using Microsoft.Data.Analysis;
using Microsoft.ML.Data;
using NeuroML.Reports;

namespace NeuroML.Workflow.Tests;

/// <summary>Cohorts without files, and example weights. All data is simulated.</summary>
public sealed class MemoryCohortTests : Scratch
{
    private const string Recipe = "signal: { epoch: 2 }\nfeatures: hjorth\nmodel: [pool, { extra-trees: 10 }]\n";

    private static readonly CrossValidationOptions OneRepeat = new() { Folds = 3, Repeats = 1 };
    private static readonly AssessmentOptions ScoresOnly = new() { Audit = false, Explain = false };

    private readonly MLContext _ml = new(seed: 1);

    [Fact]
    public void Recordings_in_memory_give_the_answers_of_their_files()
    {
        Cohort files = StrokeSimulator.WriteCohort(PathOf("cohort"), new() { Subjects = 9, Seconds = 10 }, cancellation: Cancellation);
        Cohort[] copies =
        [
            Cohort.OfRecordings(files.Entries.Select(entry => new RecordingRow(entry.Read(), entry.Subject, entry.Label))),
            _ml
                .Data.LoadFromEnumerable(files.Entries.Select(entry => EegInput.From(entry.Read(), entry.Subject, entry.Label)))
                .ToEegCohort(),
            _ml.Data.LoadEegCohort(files).ToEegCohort(),
        ];
        float[][] expected = Scores(Train(files, Recipe), files);
        string[]? leads = files.Entries[0].Read().Auxiliary?.Channels.ToArray();
        Directory.Delete(PathOf("cohort"), recursive: true);

        Assert.All(
            copies,
            copy =>
            {
                Assert.Equal(expected, Scores(Train(copy, Recipe), copy));
                Assert.Equal(leads, copy.Entries[0].Read().Auxiliary?.Channels);
            }
        );
    }

    [Fact]
    public void A_cohort_in_memory_is_trained_audited_searched_evaluated_and_reported()
    {
        RecordingRow[] rows = [.. People(0, 12)];
        Cohort cohort = Cohort.OfRecordings([.. rows, new RecordingRow(rows[0].Recording, "copy", rows[0].Label)]);

        TrainingResult result = _ml.TrainEeg(cohort, Pipeline.Parse(Recipe), OneRepeat, cancellation: Cancellation);
        result.SaveWithReport(PathOf("trained"), Cancellation);
        Assert.Contains(result.Findings, finding => finding.ToString().Contains("copy", StringComparison.Ordinal));
        Assert.Contains("cohort in memory", File.ReadAllText(PathOf("trained/report.html")));

        EegModel best = _ml.CreateEegExperiment(new() { Trials = 2 })
            .Execute(Cohort.OfRecordings(rows), cancellation: Cancellation)
            .Training.Model;
        Cohort others = Cohort.OfRecordings(People(20, 6));
        _ml.EvaluateEeg(best, others, cancellation: Cancellation).SaveWithReport(PathOf("evaluated"), Cancellation);
        Assert.Contains("cohort in memory", File.ReadAllText(PathOf("evaluated/report.html")));
        Assert.Equal(
            others.Entries.Select(entry => entry.Label),
            best.Transformer.Transform(_ml.Data.LoadEegCohort(others)).GetColumn<string>("Answer")
        );
    }

    [Fact]
    public void Pauses_leads_and_bad_spans_stay_and_the_cache_tells_recordings_of_one_name_apart()
    {
        EegInput input = new()
        {
            Samples = Signals.Noise(3 * 400, seed: 1),
            SampleRate = 100,
            Channels = ["C3", "EEG C4-REF", "EOG"],
            SegmentStarts = [0, 300],
            SegmentOnsets = [60, 70],
            BadSpans = [61, 62],
        };
        EegInput read = EegInput.From(_ml.Data.LoadFromEnumerable([input]).ToEegCohort().Entries[0].Read());
        Assert.Equal(input.Samples, read.Samples);
        Assert.Equal(["C3", "C4"], read.Channels[..2]);
        Assert.Equal([0, 10], read.SegmentOnsets);
        Assert.Equal([1, 2], read.BadSpans);

        string[] keys =
        [
            .. People(0, 2)
                .Select(row =>
                    _ml.Data.LoadEegCohort(Cohort.OfRecordings([new(row.Recording, "same")])).GetColumn<string>("SignalKey").Single()
                ),
        ];
        Assert.NotEqual(keys[0], keys[1]);
    }

    [Fact]
    public void Arrays_a_view_and_a_frame_of_features_give_the_cohort_of_the_same_table()
    {
        Cohort file = Cohort.Load(Write("table.csv", "subject,label,alpha,beta\ns1,a,0.1,\ns1,a,1.234,2\ns2,b,3e-9,4\n"));
        DataFrame frame = new(
            new StringDataFrameColumn("subject", ["s1", "s1", "s2"]),
            new StringDataFrameColumn("label", ["a", "a", "b"]),
            new SingleDataFrameColumn("alpha", [0.1f, 1.234f, 3e-9f]),
            new Int32DataFrameColumn("beta", new int?[] { null, 2, 4 })
        );
        FeatureRow[] rows =
        [
            new(new[] { 0.1f, float.NaN }, "s1", "a"),
            new(new[] { 1.234f, 2 }, "s1", "a"),
            new(new[] { 3e-9f, 4 }, "s2", "b"),
        ];
        IDataView scalars = _ml.Data.LoadFromEnumerable(
            rows.Select(row => new
            {
                row.Subject,
                row.Label,
                alpha = row.Values.Span[0],
                beta = row.Values.Span[1],
            })
        );
        IDataView vectors = _ml.Transforms.Concatenate("Features", "alpha", "beta").Fit(scalars).Transform(scalars);

        Assert.All(
            [frame.ToEegCohort(), Cohort.OfFeatures(["alpha", "beta"], rows), scalars.ToEegCohort(), vectors.ToEegCohort()],
            cohort =>
            {
                Assert.Equal(file.FeatureNames, cohort.FeatureNames);
                Assert.Equal(
                    file.Entries.Select(entry => (entry.Subject, entry.Label)),
                    cohort.Entries.Select(entry => (entry.Subject, entry.Label))
                );
                Assert.Equal(
                    file.Entries.Select(entry => entry.Features.ToArray()),
                    cohort.Entries.Select(entry => entry.Features.ToArray())
                );
            }
        );
    }

    [Fact]
    public void Invalid_rows_in_memory_are_refused_by_their_place()
    {
        float[] one = [1];
        AssertRefused("it has no rows", () => Cohort.OfRecordings([]));
        AssertRefused("row 2: it has no subject", () => Cohort.OfFeatures(["x"], [new(one, "s1"), new(one, " ")]));
        AssertRefused("row 1: it has 1 value for 2 features", () => Cohort.OfFeatures(["x", "y"], [new(one, "s1")]));
        AssertRefused("the features need names", () => Cohort.OfFeatures(["x", "X"], [new(one, "s1")]));
        AssertRefused("no label column", () => Cohort.OfFeatures(["x"], [new(one, "s1")], new() { LabelColumn = "age" }));
        AssertRefused("s1: ", () => Cohort.OfRecordings([new(new Recording(new float[100], 100, ["ECG"]), "s1")]));
        AssertRefused("row 1: ", () => _ml.Data.LoadFromEnumerable([new EegInput()]).ToEegCohort());
        AssertRefused("column `Values` holds several", () => _ml.Data.LoadFromEnumerable([new FeatureInput()]).ToEegCohort());
    }

    [Theory]
    [InlineData("-1", "1", "line 2: its weight in `w` is")]
    [InlineData("heavy", "1", "line 2: its weight in `w` is")]
    [InlineData("1e99", "1", "line 2: its weight in `w` is")]
    [InlineData("", "1", "line 2: its weight in `w` is empty")]
    [InlineData("0", "0", "Every weight in `w` is 0")]
    [InlineData("1", "2", "their weights differ")]
    public void Invalid_weights_are_refused(string first, string second, string expected)
    {
        string table = Write("table.csv", $"subject,label,w,x\ns1,a,{first},0.5\ns1,a,{second},0.7\n");
        AssertRefused(expected, () => Cohort.Load(table, new() { WeightColumn = "w" }));
        AssertRefused("holds the labels", () => Cohort.Load(table, new() { WeightColumn = "Label" }));
    }

    [Theory]
    [InlineData("[pool, { extra-trees: { trees: 3, balanced: false } }]")]
    [InlineData("{ extra-trees: { trees: 3, balanced: false } }")]
    public void A_leaf_holds_the_weighted_shares_of_its_rows(string model)
    {
        // The feature tells nothing apart, so each tree is one leaf. The six rows of `a` weigh 3 each, and those of `b` weigh 1.
        string rows = string.Concat(Enumerable.Range(0, 12).Select(index => $"s{index};{(index % 2 == 0 ? "a;3,0" : "b;1,0")};70;1\n"));
        Cohort cohort = Cohort.Load(Write("table.csv", $"subject;label;w;Weight;x\n{rows}"), new() { WeightColumn = "w" });
        string recipe = $"features: columns\nmodel: {model}\n";

        Assert.Equal(["Weight", "x"], cohort.FeatureNames);
        Assert.Empty(cohort.MetadataColumns);
        Assert.Equal(0.75, Scores(Train(cohort, recipe), cohort)[0][0], 1e-6);
    }

    [Fact]
    public void Weights_reach_the_search_whose_scores_stay_unweighted()
    {
        // In two thirds of the rows the feature points the other way, and those weigh next to nothing.
        FeatureRow[] rows =
        [
            .. Signals
                .Noise(60, seed: 1)
                .Select(
                    (noise, index) =>
                        new FeatureRow(
                            new[] { (0.2f * noise) + (index % 2 == 0 == index < 20 ? 1 : -1) },
                            $"s{index}",
                            index % 2 == 0 ? "a" : "b"
                        )
                        {
                            Metadata = new Dictionary<string, string> { ["trust"] = index < 20 ? "1" : "0.001" },
                        }
                ),
        ];
        Cohort cohort = Cohort.OfFeatures(["x"], rows, new() { WeightColumn = "trust" });

        TrainingResult result = _ml.CreateEegExperiment(new() { Trials = 1 }).Execute(cohort, cancellation: Cancellation).Training;

        Assert.All(Scores(result.Model, cohort)[..20].Index(), row => Assert.InRange(row.Item[row.Index % 2], 0.5, 1));
        Assert.Equal(1 / 3.0, result.Scores.BalancedAccuracy.Value, 0.05);
    }

    private static IEnumerable<RecordingRow> People(int first, int count) =>
        Enumerable
            .Range(first, count)
            .Select(index => new RecordingRow(
                new Recording(SimulatedEeg.Person(index, index % 2 == 0, seconds: 12), SimulatedEeg.Rate, SimulatedEeg.Channels),
                $"s{index}",
                index % 2 == 0 ? "patient" : "control"
            ));

    private static void AssertRefused(string expected, Func<Cohort> load) =>
        Assert.Contains(expected, Assert.Throws<InvalidInputException>(load).Message);

    private EegModel Train(Cohort cohort, string recipe) =>
        _ml.TrainEeg(cohort, Pipeline.Parse(recipe), OneRepeat, ScoresOnly, cancellation: Cancellation).Model;

    private float[][] Scores(EegModel model, Cohort cohort) =>
        [.. model.Transformer.Transform(_ml.Data.LoadEegCohort(cohort)).GetColumn<float[]>("Score")];
}
