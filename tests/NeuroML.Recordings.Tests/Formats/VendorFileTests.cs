using System.Numerics;
using System.Text.Json.Nodes;

namespace NeuroML.Recordings.Tests;

/// <summary>Public files of the makers' formats, against the values that MNE, Neo, pyxdf, mffpy, BioSig and NumPy read from them.</summary>
public sealed class VendorFileTests
{
    private static readonly string[] Folders =
    [
        .. "fif gdf cnt nihon-kohden micromed persyst egi mff nicolet curry xdf numpy".Split(' '),
    ];

    public static TheoryData<string> Kinds => [.. Folders];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Every_recording_gives_the_listed_values_or_is_refused(string kind)
    {
        JsonObject all = JsonNode.Parse(File.ReadAllText(PathOf("expected.json")))!.AsObject();
        Assert.All(all, entry => Assert.Contains(entry.Key.Split('/')[0], Folders));
        Assert.All(
            all.Where(entry => entry.Key.StartsWith(kind + "/", StringComparison.Ordinal)),
            entry => AssertListed(PathOf(entry.Key), entry.Value!)
        );
    }

    [Fact]
    public void A_folder_lists_each_recording_once_and_none_of_its_partners()
    {
        Assert.Equal(5, Cohort.Load(PathOf("fif/written")).Entries.Count);
        Assert.Equal(["example_3.mff", "example_4.mff"], Cohort.Load(PathOf("mff/mffpy")).Entries.Select(entry => entry.File));
        Assert.Equal("DA00100E.EEG", Assert.Single(Cohort.Load(PathOf("nihon-kohden/mne-testing-data")).Entries).File);
        Assert.Equal(["ASCII.cdt", "Float.cdt", "Legacy.dat"], Cohort.Scan(PathOf("curry/compumedics")).Entries.Select(entry => entry.File));
    }

    [Theory]
    [InlineData("fif/written/double_raw.fif")]
    [InlineData("curry/compumedics/Float.cdt")]
    public void Measured_positions_lie_within_one_step_of_the_10_10_system_from_the_standard_ones(string name)
    {
        IReadOnlyList<ElectrodePosition> measured = RecordingFile.Open(PathOf(name)).Positions;
        Assert.InRange(measured.Count, 10, 31);
        double oneStep = Math.Cos(double.DegreesToRadians(22.5));
        Assert.All(measured, electrode => Assert.InRange(Vector3.Dot(TenFiveSystem.Positions[electrode.Name], electrode.Position), oneStep, 1.001));
    }

    [Fact]
    public void A_net_gives_the_same_standard_electrodes_with_and_without_its_positions()
    {
        RecordingFile net = RecordingFile.Open(PathOf("mff/mffpy/example_3.mff"));
        string[] names = [.. net.EegNames];
        DenseCaps.Matching measured = DenseCaps.Match(names, net.Positions, HydroCelNets.Standard);
        Assert.Equal(257, net.Positions.Count);
        Assert.Equal(("E59", "E183"), (names[measured.Channels["C3"]], names[measured.Channels["C4"]]));
        Assert.Equal(DenseCaps.Match(names, [], HydroCelNets.Standard).Channels, measured.Channels);
        Assert.Equal([ChannelType.Ecg, ChannelType.Emg], net.Channels.TakeLast(2).Select(channel => channel.Type));
    }

    private static string PathOf(string name) => Repository.Outside($"vendor-formats/{name}");

    private static void AssertListed(string path, JsonNode expected)
    {
        if (expected["values"]!.AsObject().Count == 0)
        {
            Expect.Refusal(() => RecordingFile.Open(path), "compressed");
            return;
        }

        RecordingFile file = RecordingFile.Open(path);
        Assert.Equal(
            ((double?)expected["sample_rate"], (long)expected["samples"]!, (int)expected["annotations"]!),
            (file.SampleRate, file.Length, file.Annotations.Count)
        );
        AssertChannels(file, expected);
        AssertSegments(file, expected);
        foreach ((int index, JsonNode? listed) in (expected["first_annotations"]?.AsArray() ?? []).Index())
        {
            Assert.Equal((double)listed![0]!, file.Annotations[index].OnsetSeconds, 1e-6);
            Assert.Equal(((double)listed[1]!, (string)listed[2]!), (file.Annotations[index].DurationSeconds, file.Annotations[index].Text));
        }
    }

    private static void AssertChannels(RecordingFile file, JsonNode expected)
    {
        List<string> labels = [.. file.Channels.Select(channel => channel.Label)];
        if (expected["channels"] is JsonArray names)
        {
            Assert.Equal(names.Select(label => (string)label!), labels);
        }
        else
        {
            Assert.Equal((int)expected["channel_count"]!, labels.Count(label => label.StartsWith('#')));
        }

        if (expected["bad_channels"] is JsonArray bad)
        {
            Assert.Equal(bad.Select(label => (string)label!), file.Channels.Where(channel => channel.IsBad).Select(channel => channel.Label));
        }

        foreach ((string label, JsonNode? rate) in expected["native_rates"]?.AsObject() ?? [])
        {
            Assert.Equal((double)rate!, file.Channels[labels.IndexOf(label)].SampleRate);
        }

        FileInspection inspection = new(file);
        foreach ((string label, JsonNode? values) in expected["values"]!.AsObject())
        {
            double[] first = values!["first"].Numbers();
            ChannelSummary summary = inspection.Channels[labels.IndexOf(label)];
            Signals.AssertNear(
                [.. first, (double)values["mean"]!, (double)values["std"]!],
                [.. file.ReadChannel(labels.IndexOf(label))[..first.Length], (float)summary.Mean, (float)summary.Std],
                1e-3,
                2e-6
            );
        }
    }

    private static void AssertSegments(RecordingFile file, JsonNode expected)
    {
        IEnumerable<double>? lengths = expected["segment_samples"]?.Numbers();
        if (expected["epochs"] is { } epochs)
        {
            lengths = Enumerable.Repeat((double)expected["samples_per_epoch"]!, (int)epochs);
        }

        if (lengths is not null)
        {
            Assert.Equal(lengths, file.Segments.Select(segment => Math.Round(segment.Seconds * file.SampleRate!.Value)));
        }
    }
}
