namespace NeuroML.Evaluation.Tests;

public sealed class CopyTests : PlantedCohort
{
    private static readonly Pipeline Quick = Pipeline.Parse("signal: [{ epoch: 2 }]\nfeatures: { band-power: log }\nmodel: logistic");
    private static readonly AssessmentOptions Plain = new() { Explain = false };

    private static readonly Dictionary<string, Func<Recording>> CopiesOfFirst = new()
    {
        ["at 100 Hz"] = () => Person(0, rate: 100),
        ["at 500 Hz"] = () => Person(0, rate: 500),
        ["at 64 Hz"] = () => Person(0, rate: 64),
        ["cropped, scaled and resampled"] = () => Mapped(Cropped(Person(0, rate: 250), 333, 1000), (_, _, value) => 70 - (0.2 * value)),
        ["filtered"] = () => Person(0, hz => hz is > 1 and < 30 ? 1 : 0),
        ["re-referenced"] = () => LessLastChannel(Person(0)),
        ["two channels, renamed"] = () => new Recording(Person(0).Pick([4, 1]).Samples, Rate, ["Cz", "Fz"]),
        ["with noise"] = () => WithNoise(Person(0)),
    };

    public static TheoryData<string> Changes => [.. CopiesOfFirst.Keys];

    [Theory]
    [MemberData(nameof(Changes))]
    public void A_changed_copy_is_found(string change)
    {
        Cohort cohort = CohortOf([.. People(4), CopiesOfFirst[change]()]);
        Assert.StartsWith("s0.edf of s0 and s4.edf of s4 hold the same signal.", Assert.Single(Duplicates(cohort)).Message);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Any_number_of_copies_are_one_finding_and_one_subject(bool exact)
    {
        Recording original = Person(99);
        IEnumerable<Recording> copies = Enumerable.Range(0, 45).Select(i => exact ? original : Cropped(original, 4 * i, 6 * Rate));

        TrainingResult result = Train(CohortOf([.. People(12), .. copies]));

        Assert.Contains("The 45 subjects count as one", Assert.Single(result.Findings, finding => finding.Kind == "duplicate").Message);
        Assert.Single(result.Scores.Predictions.Where(row => row.Row >= 12).DistinctBy(row => row.Fold));
        Assert.Equal(57, result.Scores.Predictions.DistinctBy(row => row.Subject).Count());
        Assert.Contains(result.Findings, finding => finding.Message.StartsWith("With 13 subjects tested", StringComparison.Ordinal));
    }

    [Fact]
    public void Excerpts_that_do_not_overlap_are_joined_through_the_whole()
    {
        Recording whole = Person(99, seconds: 32);
        Cohort cohort = CohortOf([.. Enumerable.Range(0, 8).Select(i => Cropped(whole, 4 * Rate * i, 4 * Rate)), whole, Person(1)]);
        Assert.Contains("The 9 subjects count as one", Assert.Single(Duplicates(cohort)).Message);
    }

    [Fact]
    public void Any_number_of_equal_rows_of_features_are_copies()
    {
        IEnumerable<string> rows = Enumerable
            .Range(0, 70)
            .Select(i => $"s{i},{"ab"[i % 2]},{string.Join(',', Signals.Noise(10, Math.Min(i, 10)).Select(value => (int)(1e6 * value)))}");
        string table = Write("features.csv", string.Join('\n', rows.Prepend("subject,label,a,b,c,d,e,f,g,h,i,j")));
        Assert.Contains("The 60 subjects count as one", Assert.Single(Duplicates(Cohort.Load(table))).Message);
    }

    [Theory]
    [InlineData("one channel")]
    [InlineData("a calibration")]
    [InlineData("steady tones")]
    [InlineData("an artifact")]
    [InlineData("flat")]
    public void People_who_share_only_this_are_not_copies(string shared)
    {
        float[] common = Person(99).Channel(0).ToArray();
        double Sample(int channel, int i, float own) =>
            shared switch
            {
                "one channel" => channel == 0 ? common[i] : own,
                "a calibration" => i < 3 * Rate ? common[i] : own,
                "steady tones" => own + Enumerable.Range(1, 4).Sum(k => 300 * double.SinPi(2 * 6.1 * k * i / Rate)),
                "an artifact" => own + (i is > 2 * Rate and < 4 * Rate ? 100 * common[i] : 0),
                _ => 0,
            };
        Assert.Empty(Duplicates(CohortOf(People(8).Select(eeg => Mapped(eeg, Sample)))));
    }

    [Fact]
    public void Copies_that_leave_a_class_with_one_subject_are_named_as_the_cause()
    {
        Cohort cohort = CohortOf(Enumerable.Range(0, 12).Select(i => Person(i % 2 == 0 ? i : 99)));
        string message = Assert.Throws<InvalidInputException>(() => Train(cohort)).Message;
        Assert.All(["hold the same signal", "only one subject has the label 'b'"], words => Assert.Contains(words, message));
    }

    [Fact]
    public void A_model_makes_no_claim_on_its_training_recordings_however_they_were_changed()
    {
        Cohort training = CohortOf(People(10));
        EegModel model = Train(training).Model;
        Recording[] strangers = [.. Enumerable.Range(20, 6).Select(seed => Person(seed))];
        Cohort mixed = CohortOf([.. strangers, CopiesOfFirst["cropped, scaled and resampled"](), Person(3, rate: 200)], "mixed");

        Assert.StartsWith("These are the model's own training recordings, so no claim", Verdict(model, training));
        Assert.StartsWith("The model's own training recordings make up 2 of these 8, so no claim", Verdict(model, mixed));
        Assert.StartsWith("The model's own training recordings make up 2 of these 8, so no claim", Verdict(model, mixed, audit: false));
        Assert.DoesNotContain("training", Verdict(model, CohortOf(strangers, "new")));
    }

    [Fact]
    public void A_model_without_landmarks_knows_its_whole_cohort_and_doubts_any_other()
    {
        Cohort training = CohortOf(People(10));
        EegModel model = Train(training, Plain with { Audit = false }).Model;

        Assert.StartsWith("These are the model's own training recordings", Verdict(model, training));
        Assert.EndsWith("which the model cannot tell.", Verdict(model, training.Only(0, 1, 2, 3)));
    }

    [Fact]
    public void A_stored_model_still_knows_its_training_recordings()
    {
        EegModel model = EegModel.Load(new MLContext(), Repository.PathOf("tests/stored/1/search/results/model.zip"));
        Cohort some = Cohort.Load(Repository.PathOf("tests/stored/1/search/cohort")).Only(0, 1, 2, 3, 4, 5);
        Assert.StartsWith("These are the model's own training recordings", Verdict(model, some));
    }

    private static IEnumerable<Recording> People(int count) => Enumerable.Range(0, count).Select(seed => Person(seed));

    private static Recording LessLastChannel(Recording eeg) => Mapped(eeg, (_, i, value) => value - eeg.Channel(Channels.Length - 1)[i]);

    private static Recording WithNoise(Recording eeg)
    {
        Random random = new(1);
        return Mapped(eeg, (_, _, value) => value + (3 * (random.NextDouble() - 0.5)));
    }

    private static IEnumerable<Finding> Duplicates(Cohort cohort) =>
        new MLContext().AuditEeg(cohort, cancellation: Cancellation).Where(finding => finding.Kind == "duplicate");

    private static TrainingResult Train(Cohort cohort, AssessmentOptions? options = null) =>
        new MLContext(1).TrainEeg(cohort, Quick, new() { Repeats = 1 }, options ?? Plain, cancellation: Cancellation);

    private static string Verdict(EegModel model, Cohort cohort, bool audit = true) =>
        new MLContext(1).EvaluateEeg(model, cohort, Plain with { Audit = audit }, cancellation: Cancellation).Verdict;
}
