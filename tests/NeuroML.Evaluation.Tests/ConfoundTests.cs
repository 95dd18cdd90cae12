namespace NeuroML.Evaluation.Tests;

public sealed class ConfoundTests : PlantedCohort
{
    private const int Subjects = 16;

    // Each gives a person of the class a, and one of the class b.
    private static readonly Dictionary<string, (Func<int, Recording> A, Func<int, Recording> B)> Plants = new()
    {
        ["mains"] = (seed => WithMains(Person(seed, rate: 160), 50), seed => WithMains(Person(seed, rate: 160), 60)),
        ["mains in one"] = (seed => Person(seed), seed => WithMains(Person(seed), 50)),
        ["notch"] = (seed => Person(seed), seed => Person(seed, hz => Math.Abs(hz - 50) < 1 ? 0.01 : 1)),
        ["low-pass"] = (seed => Person(seed), seed => Person(seed, hz => Butterworth(hz / 30, order: 4))),
        ["two low-passes"] = (seed => Person(seed, hz => Butterworth(hz / 45, 8)), seed => Person(seed, hz => Butterworth(hz / 35, 8))),
        ["gentle low-pass"] = (seed => Person(seed, rate: 100), seed => Person(seed, hz => Butterworth(hz / 30, order: 2), rate: 100)),
        ["high-pass"] = (seed => Person(seed), seed => Person(seed, hz => Butterworth(1 / hz, order: 2))),
        ["two high-passes"] = (seed => Person(seed, hz => Butterworth(0.5 / hz, 4)), seed => Person(seed, hz => Butterworth(2 / hz, 4))),
        ["gain"] = (seed => Person(seed), seed => Person(seed, _ => 1.5)),
        ["reference"] = (seed => Person(seed), seed => AverageReferenced(Person(seed))),
        ["flat channel"] = (seed => Person(seed), seed => Mapped(Person(seed), (channel, _, value) => channel == 2 ? 0 : value)),
        ["any channel lost"] = (seed => Person(seed), seed => Person(seed).Pick([.. Enumerable.Range(0, 6).Where(c => c != seed / 2 % 6)])),
    };

    [Theory]
    [InlineData("mains", "The mains frequency predicts", "mostly 50 Hz against 60 Hz")]
    [InlineData("mains in one", "Mains noise predicts", "0.0 dB against")]
    [InlineData("notch", "A notch filter at 50 Hz predicts", "")]
    [InlineData("low-pass", "A low-pass filter predicts", "no steep fall against a steep fall")]
    [InlineData("two low-passes", "A low-pass filter predicts", "Hz against a steep fall by 3")]
    [InlineData("gentle low-pass", "The power at 35 to 45 Hz", "low-pass filter")]
    [InlineData("high-pass", "The power below 0.5 Hz", "high-pass filter")]
    [InlineData("two high-passes", "The power below 0.5 Hz", "high-pass filter")]
    [InlineData("gain", "The gain", "(0.6")]
    [InlineData("reference", "The reference predicts", "the average")]
    [InlineData("flat channel", "The number of flat channels predicts", "")]
    [InlineData("any channel lost", "The channel set predicts", "")]
    public void A_difference_in_the_recording_of_the_classes_is_named(string plant, string start, string detail)
    {
        Cohort cohort = CohortOf(Enumerable.Range(0, Subjects).Select(i => i % 2 == 0 ? Plants[plant].A(i) : Plants[plant].B(i)));

        Finding finding = Assert.Single(new MLContext().AuditEeg(cohort, cancellation: Cancellation));

        Assert.Equal("confound", finding.Kind);
        Assert.StartsWith(start, finding.Message);
        Assert.True(finding.Message.Contains(detail, StringComparison.Ordinal), finding.Message);
    }

    [Theory]
    [InlineData(2.0, 1.0, 3.0)]
    [InlineData(6.0, 1.5, 4.0)]
    [InlineData(10.0, 2.0, 0.3)]
    [InlineData(22.0, 4.0, 2.0)]
    public void A_difference_in_a_rhythm_is_no_confound(double centreHz, double widthHz, double factor)
    {
        double Rhythm(double hz) => 1 + ((factor - 1) * Math.Exp(-Math.Pow((hz - centreHz) / widthHz, 2) / 2));
        Cohort cohort = CohortOf(Enumerable.Range(0, Subjects).Select(i => Person(i, i % 2 == 0 ? null : Rhythm)));

        IReadOnlyList<Finding> findings = new MLContext().AuditEeg(cohort, cancellation: Cancellation);

        Assert.Empty(findings);
    }

    [Fact]
    public void A_steeper_spectrum_is_no_confound()
    {
        static double Tilt(double hz) => Math.Pow(Math.Max(hz, 1) / 10, -0.25);
        Cohort cohort = CohortOf(Enumerable.Range(0, Subjects).Select(i => Person(i, i % 2 == 0 ? null : Tilt)));
        Assert.Empty(new MLContext().AuditEeg(cohort, cancellation: Cancellation));
    }

    private static double Butterworth(double ratio, int order) => 1 / Math.Sqrt(1 + Math.Pow(ratio, 2 * order));

    private static Recording WithMains(Recording eeg, double hz)
    {
        double microvolts = 5 + (Math.Abs(eeg.Samples.Span[0]) % 10);
        return Mapped(eeg, (_, i, value) => value + (microvolts * double.SinPi(2 * hz * i / eeg.SampleRate)));
    }

    private static Recording AverageReferenced(Recording eeg) =>
        Mapped(eeg, (_, i, value) => value - Enumerable.Range(0, eeg.Channels.Count).Average(c => eeg.Channel(c)[i]));
}
