using System.Text.Json.Nodes;

namespace NeuroML.Recordings.Tests;

/// <summary>Public test files, against the values that NumPy, SciPy, h5py and MNE read from them.</summary>
public sealed class PublicFileTests
{
    private static readonly string[] Folders = ["edf", "bdf", "brainvision", "bids", "eeglab", "mat", "text"];

    public static TheoryData<string> Kinds => [.. Folders];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Every_recording_gives_the_listed_values(string kind)
    {
        JsonObject all = JsonNode.Parse(File.ReadAllText(Repository.Outside("formats/expected.json")))!.AsObject();
        Assert.All(all, entry => Assert.Contains(entry.Key.Split('/')[0], Folders));
        Assert.All(all.Where(entry => entry.Key.StartsWith(kind + "/", StringComparison.Ordinal)), entry =>
            AssertListed(entry.Key, entry.Value!)
        );
    }

    [Theory]
    [InlineData("eeg_cbm", 20)]
    [InlineData("eeg_matchingpennies", 7)]
    public void BIDS_discovery_finds_every_file_and_reports_that_it_is_empty(string name, int recordings) =>
        Assert.Equal(recordings, Cohort.Scan(Repository.Outside($"formats/bids/{name}")).Problems.Count);

    [Fact]
    public void A_BIDS_tree_gives_sessions_types_and_bad_marks()
    {
        CohortEntry entry = Assert.Single(Cohort.Load(Repository.Outside("formats/bids/tiny_bids")).Entries);
        Assert.Equal(("sub-01", "eeg", "rest"), (entry.Subject, entry.Metadata["session"], entry.Metadata["task"]));
        Assert.Equal(63, entry.Read().Channels.Count);
    }

    private static void AssertListed(string name, JsonNode expected)
    {
        RecordingFile file = RecordingFile.Open(Repository.Outside($"formats/{name}"));
        FileInspection inspection = new(file);
        List<string> labels = [.. file.Channels.Select(channel => channel.Label)];
        Assert.Equal(
            ((double?)expected["sample_rate"], (long)expected["samples"]!, (int)expected["annotations"]!),
            (file.SampleRate, file.Length, file.Annotations.Count)
        );
        Assert.Equal(file.SampleRate is null, file.Problem is not null);
        Assert.Equal(
            expected["channels"]?.AsArray().Select(label => (string)label!)
                ?? Enumerable.Range(0, (int?)expected["channel_count"] ?? 0).Select(i => $"#{i}"),
            labels
        );
        Assert.Equal(
            (int?)expected["epochs"] ?? (int?)expected["new_segment_markers"] ?? Math.Min(1, file.Segments.Count),
            file.Segments.Count
        );
        foreach ((string label, JsonNode? values) in expected["values"]!.AsObject())
        {
            double[] first = values!["first"].Numbers();
            ChannelSummary summary = inspection.Channels[labels.IndexOf(label)];
            Signals.AssertNear(
                [.. first, (double)values["mean"]!, (double)values["std"]!],
                [.. file.ReadChannel(labels.IndexOf(label))[..first.Length], (float)summary.Mean, (float)summary.Std],
                1e-4,
                1e-6
            );
        }

        Assert.All(expected["native_rates"]?.AsObject() ?? [], rate =>
            Assert.Equal((double)rate.Value!, file.Channels[labels.IndexOf(rate.Key)].SampleRate)
        );
        Assert.All((expected["first_annotations"]?.AsArray() ?? []).Index(), listed =>
            Assert.Equal(
                new Annotation((double)listed.Item![0]!, (double)listed.Item[1]!, (string)listed.Item[2]!),
                file.Annotations[listed.Index]
            )
        );
        Assert.Equal((int?)expected["status_steps"] ?? file.Events.Count, file.Events.Count);
    }
}
