namespace NeuroML.Recordings.Tests;

public sealed class CohortTests : Scratch
{
    private static readonly byte[] Edf = EdfBytes.Of("Fz", "Cz", "Pz").ToBytes();

    [Fact]
    public void Class_folders_give_labels_and_notes_are_left_out()
    {
        Write("ill/a.edf", Edf);
        Write("ill/notes on a.txt", "Slept badly, 3 times.");
        Write("well/b.csv", Samples.Text());
        Cohort cohort = Cohort.Load(Folder);
        Assert.Equal([("ill/a.edf", "ill"), ("well/b.csv", "well")], cohort.Entries.Select(entry => (entry.File, entry.Label!)));
        Expect.Among(cohort.Warnings, "each file counts as one subject");
        Expect.Among(cohort.Warnings, "ill/notes on a.txt");
        Write("well/c.csv", "");
        Expect.Refusal(() => Cohort.Load(Folder), "c.csv", "empty");
    }

    [Fact]
    public void BIDS_joins_its_tables_and_inherits_sidecars()
    {
        Write("participants.tsv", "\uFEFFparticipant_id\tGroup\tage\nsub-01\tA\tn/a\nsub-02\tC\t70\n");
        Write("task-rest_eeg.json", "{\"EEGReference\": \"M1\", \"SamplingFrequency\": 100}");
        Write("task-rest_channels.tsv", "name\ttype\tunits\tstatus\nFz\tEEG\tuV\tgood\nCz\tEEG\tuV\tbad\nPz\tEOG\tuV\tgood\n");
        Write("sub-01/ses-2/eeg/sub-01_ses-2_task-rest_eeg.edf", Edf);
        Write("sub-01/ses-2/eeg/sub-01_ses-2_task-rest_eeg.json", "{\"EEGReference\": \"nose\"}");
        Write("sub-01/ses-2/eeg/sub-01_ses-2_task-rest_events.tsv", "onset\tduration\ttrial_type\n1\tn/a\tblink\n");
        Write("sub-02/eeg/sub-02_task-rest_eeg.edf", Edf);
        Write("sub-02/eeg/sub-02_task-sums_eeg.edf", Edf);
        Cohort cohort = Cohort.Load(
            Folder,
            new()
            {
                LabelColumn = "group",
                Where = new Dictionary<string, string> { ["task"] = "rest" },
            }
        );
        Assert.Equal(
            [("sub-01", "A", "nose"), ("sub-02", "C", "M1")],
            cohort.Entries.Select(entry => (entry.Subject, entry.Label!, entry.Source!.Reference!))
        );
        Assert.Equal(["Fz"], cohort.Channels);
        Assert.False(cohort.Entries[0].Metadata.ContainsKey("age"));
        Assert.Equal([new Annotation(1, 0, "blink")], cohort.Entries[0].Source!.Events);
        Expect.Refusal(() => Cohort.Load(Folder, new() { LabelColumn = "diagnosis" }), "Group, age, session, task");
    }

    [Fact]
    public void Participants_with_ids_only_are_read()
    {
        Write("participants.tsv", "participant_id\nsub-01\n");
        Write("sub-01/eeg/sub-01_task-rest_eeg.edf", Edf);
        Assert.Null(Assert.Single(Cohort.Load(Folder).Entries).Label);
    }

    [Fact]
    public void An_unreadable_file_stops_the_load_unless_it_may_be_skipped()
    {
        Write("x/a.edf", Edf);
        Write("x/b.edf", Edf[..300]);
        Write("y/c.mat", [.. MatBytes.Of("compressed", new() { ["fs"] = 100, ["x"] = MatBytes.Ramp(3, 9000) })[..^1], 0]);
        Expect.Refusal(() => Cohort.Load(Folder), "b.edf", "cut off");
        Assert.Equal(["x/b.edf", "y/c.mat"], Cohort.Load(Folder, new() { SkipUnreadable = true }).Skipped.Select(file => file.File));
    }

    [Fact]
    public void An_inspection_lists_every_problem_at_once()
    {
        Write("a.edf", Edf);
        Write("b.edf", Edf[..300]);
        Write("cohort.csv", "file,subject,label,start\na.edf,1,x,\nb.edf,2,x,\nc.edf,3,y,\na.edf,,y,\na.edf,1,y,soon\n");
        CohortInspection inspection = new(Cohort.Scan(Folder), cancellation: Cancellation);
        Assert.All(["b.edf", "c.edf", "line 5", "'soon'"], words => Expect.Among(inspection.Problems, words));
        Expect.Among(inspection.Warnings, "only one class");
    }

    [Fact]
    public void A_mixed_cohort_says_what_is_resampled_dropped_and_interpolated()
    {
        Enumerable.Range(0, 9).ToList().ForEach(i => Write($"x/{i}.edf", EdfBytes.Of("Fz-LE", "Cz-LE", "Pz-LE").ToBytes()));
        Write("y/odd.edf", (EdfBytes.Of("EEG PZ-AVG", "EEG OZ-AVG", "EEG FZ-AVG") with { Duration = "0.5" }).ToBytes());
        Cohort cohort = Cohort.Load(Folder);
        Assert.Equal(["Fz", "Cz", "Pz"], cohort.Channels);
        Assert.All(["Resampled from 200 Hz", "odd.edf: lacks Cz", "the channels Oz", "different references"], words =>
            Expect.Among(cohort.Warnings, words)
        );
    }

    [Fact]
    public void The_files_of_a_session_are_joined_as_segments()
    {
        Write("a.edf", EdfBytes.Of("Fz", "Cz", "ECG").ToBytes());
        Write("b.edf", (EdfBytes.Of("Cz", "Pz", "EKG") with { Duration = "0.5" }).ToBytes());
        Write("c.edf", Edf);
        Write("cohort.csv", "file,subject,label,session\na.edf,1,x,1\nc.edf,1,x,2\nb.edf,1,x,1\n");
        Cohort cohort = Cohort.Load(Folder, new() { JoinSessions = true });
        Assert.Equal([("a.edf + b.edf", 6), ("c.edf", 4)], cohort.Entries.Select(entry => (entry.File, entry.Seconds!.Value)));
        Recording joined = cohort.Entries[0].Read();
        Assert.Equal(["Cz"], joined.Channels);
        Assert.Equal([new Segment(0, 400, 0), new Segment(400, 200, 4)], joined.Segments);
        Assert.Equal(EdfBytes.Values(2, 400), joined.Auxiliary!.Channel(0)[..400].ToArray());
    }

    [Fact]
    public void Bipolar_and_referential_files_meet_in_the_pairs()
    {
        Write("x/a.edf", Edf);
        Write("y/b.edf", EdfBytes.Of("FZ-CZ", "CZ-PZ", "F7-T7").ToBytes());
        Assert.Equal(["Fz-Cz", "Cz-Pz"], Cohort.Load(Folder).Channels);
    }

    [Theory]
    [InlineData("+2\u00153\u0014Seizure 1\u0014\0+4\u00152\u0014seizure 2\u0014", "seizure*", null, "rest", "rest 0-2|x 2-6|rest 6-10")]
    [InlineData("+2\u0014sz on\u0014\0+7\u0014sz off\u0014", "sz*", "sz off", "rest", "rest 0-2|x 2-7|rest 7-10")]
    [InlineData("+1\u0014eyes\u0014\0+3\u0014cough\u0014\0+6\u0014sums\u0014", "eyes", null, null, "x 1-6|sums 6-10")]
    [InlineData("+1\u00155\u0014eyes\u0014\0+4\u00159\u0014sums\u0014", "eyes", null, null, "x 1-4|sums 6-10")]
    public void Annotations_become_labelled_spans(string lists, string text, string? until, string? unannotated, string spans)
    {
        string path = Write(
            "a.edf",
            (
                EdfBytes.Of("Fz") with
                {
                    Records = 10,
                    Annotations = record => $"+{record}\u0014\u0014\0{(record == 0 ? lists : "")}",
                }
            ).ToBytes()
        );
        AnnotationLabel[] rules = [new(text, "x", until), .. unannotated is null ? [new("SUMS")] : Array.Empty<AnnotationLabel>()];
        Cohort cohort = Cohort.OfFiles([path], new() { AnnotationLabels = rules, UnannotatedLabel = unannotated });
        Assert.Equal(spans, string.Join('|', cohort.Entries.Select(entry => $"{entry.Label} {entry.StartSeconds}-{entry.StopSeconds}")));
    }

    [Fact]
    public void Annotations_may_stand_in_a_file_of_their_own_and_a_wrong_text_is_named()
    {
        Write("a.edf", Edf);
        Write("a.tsv", "onset\tduration\teventType\n1\t2\tseizure\n3\t0\tspike\n");
        Write("cohort.csv", "file,subject,annotation_file\na.edf,1,a.tsv\n");
        Assert.Equal(200, Assert.Single(Cohort.Load(Folder, new() { AnnotationLabels = [new("seizure")] }).Entries).Read().Length);
        Expect.Refusal(() => Cohort.Load(Folder, new() { AnnotationLabels = [new("siezure")] }), "Did you mean 'seizure'");
        Expect.Refusal(
            () => Cohort.Load(Folder, new() { AnnotationLabels = [new("spike")], UnannotatedLabel = "rest" }),
            "has no duration"
        );
    }
}
