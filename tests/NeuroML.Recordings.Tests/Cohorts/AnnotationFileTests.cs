namespace NeuroML.Recordings.Tests;

public sealed class AnnotationFileTests : Scratch
{
    private const string Seizure = "bckg 0-12.5, seiz 12.5-31, bckg 31-60";
    private const string Tusz = "# version = csv_v1.0.0\n# duration = 60.00 secs\n#\nchannel,start_time,stop_time,label,confidence\n";

    private static readonly CohortOptions Seizures = new() { AnnotationLabels = [new("seiz")], UnannotatedLabel = "bckg" };

    public AnnotationFileTests() => Write("r.edf", Files.Annotated(60).ToBytes());

    [Theory]
    [InlineData("r.csv_bi", Tusz + "TERM,12.5000,31.0000,seiz,1.0000\n")]
    [InlineData("r.csv", Tusz + "FP1-F7,12.5,20,seiz,1\nF7-T3,15,31,seiz,1\n")]
    [InlineData("r.tse_bi", "version = tse_v1.0.0\n\n0.0000 12.5000 bckg 1.0000\n12.5000 31.0000 seiz 1.0000\n")]
    [InlineData("m.csv", "onset,duration,description\n2020-01-01 22:00:12.500,18.5,seiz\n")]
    [InlineData("m.csv", "onset,duration,description\n2020-01-01T22:00:12.500000000+00:00,18.5,seiz\n")]
    [InlineData("m.csv", "onset,duration,description\n2020/01/01 22:00:12.5,18.5,seiz\n")]
    [InlineData("m.csv", "onset,duration,description\n1970-01-01 00:00:12.500,18.5,seiz\n")]
    [InlineData("m.txt", "# MNE-Annotations\n# onset, duration, description\n12.5,18.5,seiz\n")]
    [InlineData("m.txt", "# MNE-Annotations\n# orig_time : 2020-01-01 22:00:00\n# onset, duration, description\n12.5,18.5,seiz\n")]
    [InlineData("m.txt", "# MNE-Annotations\n# orig_time : 2020-01-01 21:59:50.250000\n# onset, duration, description\n22.25,18.5,seiz\n")]
    public void The_files_of_TUSZ_and_MNE_give_their_spans(string name, string text)
    {
        Write(name, text);
        Cohort cohort = Load(name, Seizures);
        Assert.Equal(Seizure, Files.Spans(cohort));
        Assert.Empty(cohort.Warnings);
    }

    [Fact]
    public void Rows_that_give_no_label_through_a_slip_are_named()
    {
        Write("m.csv", "onset,duration,description\n12.5,18.5,seiz\n40,5,seiz.\n,5,seiz\n");
        Cohort cohort = Load("m.csv", Seizures);
        Assert.Equal(Seizure, Files.Spans(cohort));
        Expect.Among(cohort.Warnings, "'seiz.'");
        Expect.Among(cohort.Warnings, "for want of an onset: 1 row");

        Write("m.csv", "onset,duration,description\n01/01/2020 22:00:12,18.5,seiz\n");
        Expect.Among(Load("m.csv", Seizures).Problems, "begins with its year");
    }

    [Fact]
    public void A_quiet_channel_does_not_dispute_a_seizure_in_another()
    {
        Write("r.csv", Tusz + "FP1-F7,0,60,bckg,1\nF7-T3,0,12.5,bckg,1\nF7-T3,12.5,31,fnsz,1\nF7-T3,31,60,bckg,1\n");
        Assert.Equal(Seizure, Files.Spans(Load("r.csv", new() { AnnotationLabels = [new("*sz", "seiz"), new("bckg")] })));
    }

    [Theory]
    [InlineData("01.01.2022.00.15", "W 15-35, 2 35-55", null)]
    [InlineData("01.01.2021.59.50", "W 0-10, 2 10-30", null)]
    [InlineData("01.01.8500.00.00", "W 0-20, 2 20-40", null)]
    [InlineData("01.01.8522.00.15", "W 15-35, 2 35-55", "by the time of day")]
    [InlineData("09.09.2410.30.00", "W 0-20, 2 20-40", "taken to start together")]
    [InlineData("01.01.2023.00.00", "", "3600 s after the recording")]
    public void A_hypnogram_counts_from_its_own_start(string start, string spans, string? warning)
    {
        Write("stages.edf", Files.Hypnogram(start, new(0, 20, "W"), new(20, 20, "2")));
        Cohort cohort = Load("stages.edf", new() { AnnotationLabels = [new("*")] });
        Assert.Equal(spans, Files.Spans(cohort));
        string[] warnings = [.. cohort.Warnings.Where(text => text.Contains("stages.edf", StringComparison.Ordinal))];
        Assert.Equal(warning is null ? 0 : 1, warnings.Length);
        Assert.All(warnings, text => Assert.Contains(warning!, text, StringComparison.Ordinal));
    }

    [Fact]
    public void The_fraction_of_a_second_in_a_recordings_start_counts()
    {
        Write("r.edf", (Files.Annotated(60) with { Annotations = record => $"+{record}.25\u0014\u0014\0" }).ToBytes());
        Write("stages.edf", Files.Hypnogram("01.01.2022.00.15", new Annotation(0, 20, "W")));
        Assert.Equal("W 14.75-34.75", Files.Spans(Load("stages.edf", new() { AnnotationLabels = [new("W")] })));
    }

    [Fact]
    public void Dates_are_refused_where_the_recording_has_none()
    {
        Write("r.edf", (Files.Annotated(60) with { Start = "01.01.8500.00.00" }).ToBytes());
        Write("m.csv", "onset,duration,description\n2020-01-01 22:00:12.500,18.5,seiz\n");
        Expect.Among(Load("m.csv", Seizures).Problems, "the recording does not say when it began");

        Cohort unlabelled = Load("m.csv", new());
        Assert.Empty(unlabelled.Problems);
        Expect.Among(unlabelled.Warnings, "bad spans among them are unknown");
    }

    private Cohort Load(string annotationFile, CohortOptions options) =>
        Cohort.Scan(Write("cohort.csv", $"file,subject,annotation_file\nr.edf,p1,{annotationFile}\n"), options);
}
