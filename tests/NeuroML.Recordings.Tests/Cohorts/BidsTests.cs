using System.Numerics;

namespace NeuroML.Recordings.Tests;

public sealed class BidsTests : Scratch
{
    private const string Stem = "sub-01/eeg/sub-01_task-rest_";

    private static readonly CohortOptions Codes = new() { AnnotationLabels = [new("*1", "a"), new("*2", "b")] };

    public BidsTests()
    {
        Write("participants.tsv", "participant_id\tgroup\nsub-01\tB\n");
        Write(Stem + "eeg.edf", Files.Edf);
    }

    [Theory]
    [InlineData("EEG FP1-REF|EEG T3-REF|EEG C3-REF", "Fp1|T7|C3")]
    [InlineData("Fp1-A2|T3-A2|C3-A2", "Fp1|T3|C3")]
    [InlineData("Fp1.|T7..|C3..", "EEG Fp1|EEG T3|EEG C3")]
    public void Rows_of_channels_match_by_electrode(string labels, string rows)
    {
        string[] names = rows.Split('|');
        Write(Stem + "channels.tsv", $"name\ttype\tstatus\n{names[2]}\tEEG\tgood\n{names[0]}\tEOG\tgood\n{names[1]}\tEEG\tbad\n");
        RecordingFile file = RecordingFile.Open(Write(Stem + "eeg.edf", EdfBytes.Of(labels.Split('|')).ToBytes()));
        Assert.Equal(
            [(ChannelType.Eog, false), (ChannelType.Eeg, true), (ChannelType.Eeg, false)],
            file.Channels.Select(channel => (channel.Type, channel.IsBad))
        );
        Assert.Single(file.Warnings);
    }

    [Fact]
    public void A_row_that_matches_no_channel_gets_a_warning()
    {
        Write(Stem + "channels.tsv", "name\tstatus\nFz\tbad\n");
        RecordingFile file = RecordingFile.Open(Write(Stem + "eeg.edf", EdfBytes.Of("Fz-Cz", "Cz-Pz").ToBytes()));
        Assert.DoesNotContain(file.Channels, channel => channel.IsBad);
        Expect.Among(file.Warnings, "channels.tsv lists 'Fz'");
    }

    [Theory]
    [InlineData(Stem + "channels.tsv", "")]
    [InlineData(Stem + "events.tsv", "\r\n")]
    [InlineData(Stem + "eeg.json", "")]
    [InlineData("sub-01/sub-01_scans.tsv", "\uFEFF")]
    [InlineData("sub-01/sub-01_sessions.tsv", "")]
    [InlineData("sub-01/eeg/sub-01_electrodes.tsv", "")]
    public void An_empty_sidecar_costs_only_a_warning(string name, string text)
    {
        Write(name, text);
        Cohort cohort = Cohort.Load(Folder, new() { LabelColumn = "group" });
        Assert.Equal("B", Assert.Single(cohort.Entries).Label);
        Assert.Empty(cohort.Entries[0].Source!.Events);
        Assert.Contains(name.Split('_')[^1], Assert.Single(cohort.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("derivatives")]
    [InlineData("derivatives/cleaned")]
    [InlineData("derivatives/cleaned/derivatives/filtered")]
    public void A_derivative_takes_its_labels_from_the_raw_data_set(string folder)
    {
        Write("sub-01/sub-01_scans.tsv", "filename\tmood\neeg/sub-01_task-rest_eeg.vhdr\tcalm\n");
        Write($"{folder}/{Stem}desc-clean_eeg.edf", Files.Edf);
        CohortEntry entry = Assert.Single(Cohort.Load(PathOf(folder), new() { LabelColumn = "group" }).Entries);
        Assert.Equal(("B", "calm", "clean"), (entry.Label, entry.Metadata["mood"], entry.Metadata["desc"]));

        Write($"{folder}/participants.tsv", "participant_id\tquality\nsub-01\tgood\n");
        entry = Assert.Single(Cohort.Load(PathOf(folder), new() { LabelColumn = "group" }).Entries);
        Assert.Equal(("B", "good"), (entry.Label, entry.Metadata["quality"]));
    }

    [Theory]
    [InlineData("onset\tduration\ttrial_type\tvalue\tsample\n0\t2\tblock\t1\t1\n2\t2\tblock\t2\t202\n", "value")]
    [InlineData("onset\tduration\tstim_type\n0\t2\t1.0\n2\t2\t2.0\n", "stim_type")]
    public void Codes_in_any_column_of_the_events_give_labels(string events, string column)
    {
        Write(Stem + "events.tsv", events);
        Cohort cohort = Cohort.Load(Folder, Codes);
        Assert.Equal("a 0-2, b 2-4", Files.Spans(cohort));
        Expect.Among(cohort.Warnings, $"`{column}`");
    }

    [Fact]
    public void Where_several_columns_fit_one_must_be_named()
    {
        Write(Stem + "events.tsv", "onset\tduration\ttrial_type\tvalue\thand\n0\t2\tblock\t1\t2\n2\t2\tblock\t2\t1\n");
        Expect.Refusal(() => Cohort.Load(Folder, Codes), "value, hand", "CohortOptions.EventColumn");
        Assert.Equal("b 0-2, a 2-4", Files.Spans(Cohort.Load(Folder, Codes with { EventColumn = "Hand" })));
        Expect.Refusal(() => Cohort.Load(Folder, Codes with { EventColumn = "foot" }), "'foot'", "trial_type, value, hand");
        Expect.Refusal(() => Cohort.Load(Folder, new() { EventColumn = "hand" }), "CohortOptions.AnnotationLabels");
    }

    [Theory]
    [InlineData("sub-01_", null, 1, 0)]
    [InlineData("sub-01_space-CapTrak_", "CapTrak", 1, 0)]
    [InlineData("sub-01_", "EEGLAB", 0, 1)]
    public void Electrode_positions_are_used_unasked(string prefix, string? system, float right, float front)
    {
        Write(Stem + "eeg.edf", EdfBytes.Of("E1", "E2").ToBytes());
        Write($"sub-01/eeg/{prefix}electrodes.tsv", "name\tx\ty\tz\nE1\t0.09\t0\t0\nE2\t0\t0\t0.09\nECG\tn/a\tn/a\tn/a\n");
        Write($"sub-01/eeg/{prefix}coordsystem.json", system is null ? "{}" : $"{{\"EEGCoordinateSystem\": \"{system}\"}}");
        Cohort cohort = Cohort.Load(Folder);
        Assert.Equal([new Vector3(right, front, 0), Vector3.UnitZ], cohort.Positions);
        Assert.Empty(cohort.Warnings);

        CohortOptions given = new() { Positions = [new("E1", -Vector3.UnitY), new("E2", Vector3.UnitY)] };
        Assert.Equal(-Vector3.UnitY, Cohort.Load(Folder, given).Positions[0]);
    }

    [Fact]
    public void A_crooked_cap_is_made_symmetric_so_that_its_pairs_still_face_each_other()
    {
        Write(Stem + "eeg.edf", EdfBytes.Of("C3", "Cz", "C4").ToBytes());
        Write("sub-01/eeg/sub-01_electrodes.tsv", "name\tx\ty\tz\nC3\t-8\t0\t6\nCz\t-1\t0\t10\nC4\t6\t0\t8\n");
        float half = MathF.Sqrt(0.5f);
        Assert.All(Cohort.Load(Folder).Positions.Zip<Vector3?, Vector3>([new(-half, 0, half), Vector3.UnitZ, new(half, 0, half)]), pair =>
            Assert.Equal(0, Vector3.Distance(pair.First!.Value, pair.Second), 1e-6)
        );
    }

    [Fact]
    public void Positions_that_contradict_their_names_are_not_used()
    {
        Write("sub-01/eeg/sub-01_electrodes.tsv", "name\tx\ty\tz\nFz\t0\t1\t-1\nCz\t0\t0\t-1\nPz\t0\t-1\t-1\n");
        Cohort cohort = Cohort.Load(Folder);
        Assert.Equal(Electrodes.Locate(cohort.Channels), cohort.Positions);
        Expect.Among(cohort.Warnings, "far from where their names put them");
    }

    [Fact]
    public void A_recording_in_another_format_is_named()
    {
        Write("sub-01/eeg/sub-01_task-sums_eeg.fif", "x");
        Write(Stem + "physio.tsv.gz", "x");
        Assert.EndsWith("sub-01/eeg/sub-01_task-sums_eeg.fif. Export recordings as EDF.", Assert.Single(Cohort.Load(Folder).Warnings));
    }
}
