namespace NeuroML.Recordings.Tests;

public sealed class MatlabTests : Scratch
{
    private static readonly string[] Names = ["Fz", "Cz", "Pz"];

    public static TheoryData<string> Versions => [.. MatBytes.Versions];

    [Theory]
    [MemberData(nameof(Versions))]
    public void EEGLAB_is_read_as_a_struct_and_with_its_fields_at_top_level(string version)
    {
        foreach (
            Dictionary<string, object> variables in new[]
            {
                Samples.Eeglab(),
                new() { ["EEG"] = Samples.Eeglab() },
            }
        )
        {
            RecordingFile file = Open(version, variables, "a.set");
            Expect.Values(Samples.Ramp(3), file.Read());
            Assert.Equal(Names, file.Read().Channels);
            Assert.Equal([(0, 1.2), (1.2, 0.8)], file.Segments);
            Assert.Equal(new Annotation(0.5, 0, "7"), file.Annotations[0]);
        }
    }

    [Theory]
    [InlineData("a.fdt")]
    [InlineData(@"C:\lab\old name.fdt")]
    public void EEGLAB_finds_its_data_file_though_both_were_renamed(string stated)
    {
        Expect.Refusal(() => Open("compressed", Samples.Eeglab(stated), "a.set"), "is not beside it");
        Write("a.fdt", Samples.Binary(Samples.Float32));
        Expect.Values(Samples.Ramp(3, 20, 70), Open("compressed", Samples.Eeglab(stated), "a.set").Read(0.2, 0.7));
    }

    [Theory]
    [MemberData(nameof(Versions))]
    public void EEGLAB_without_names_and_with_more_channels_than_samples_uses_its_counts(string version)
    {
        RecordingFile file = Open(
            version,
            new()
            {
                ["nbchan"] = 8,
                ["pnts"] = 5,
                ["srate"] = 100,
                ["data"] = MatBytes.Ramp(8, 5),
            },
            "a.set"
        );
        Expect.Values(Samples.Ramp(8, 0, 5), file.Read());
        Assert.Equal("#7", file.Channels[^1].Label);
    }

    [Theory]
    [MemberData(nameof(Versions))]
    public void EEGLAB_epochs_are_segments(string version)
    {
        Dictionary<string, object> set = Samples.Eeglab(MatBytes.Ramp(3, 200) with { Dimensions = [3, 50, 4] });
        (set["pnts"], set["trials"], set["event"]) = (50, 4, 0);
        Recording recording = Open(version, set, "a.set").Read(0.3, 1.7);
        Expect.Values(Samples.Ramp(3, 30, 170), recording);
        Assert.Equal([20, 50, 50, 20], recording.Segments.Select(segment => segment.Length));
    }

    [Theory]
    [MemberData(nameof(Versions))]
    public void FieldTrip_trials_are_segments_and_their_times_give_the_rate(string version)
    {
        RecordingFile file = Open(version, new() { ["data"] = Samples.FieldTrip() });
        Assert.Equal([(0, 2), (2, 0.5)], file.Segments);
        Assert.Equal([1199, 1000], file.Read(1.99, 2.01, ["Cz"]).Samples.ToArray());
    }

    [Theory]
    [MemberData(nameof(Versions))]
    public void A_matrix_has_its_channels_on_the_shorter_side_and_takes_what_stands_beside_it(string version)
    {
        foreach (bool channelsFirst in new[] { true, false })
        {
            RecordingFile file = Open(
                version,
                new()
                {
                    ["Fs"] = 100,
                    ["rec"] = new Dictionary<string, object>
                    {
                        ["x"] = MatBytes.Ramp(3, 200, channelsFirst),
                        ["ch_names"] = (object[])[.. Names],
                        ["unit"] = "mV",
                    },
                    ["trigger"] = MatBytes.Ramp(1, 200),
                }
            );
            Expect.Values(Samples.Ramp(3, 50, 150, 1000), file.Read(0.5, 1.5));
            Assert.Equal(Names, file.Read().Channels);
        }
    }

    [Theory]
    [InlineData("epochs-7.3.set", 4)]
    [InlineData("trials-7.3.mat", 2)]
    [InlineData("matrix-7.3.mat", 1)]
    [InlineData("matrix-5.mat", 1)]
    public void What_h5py_and_SciPy_wrote_is_read(string name, int segments)
    {
        RecordingFile file = RecordingFile.Open(Repository.PathOf($"tests/reference/mat/{name}"));
        Assert.Equal(segments, file.Segments.Count);
        Assert.Equal(Names, file.Read().Channels);
        Expect.Values(Samples.Ramp(3), file.Read());
        Expect.Values(Samples.Ramp(3, 33, 177), file.Read(0.33, 1.77));
    }

    [Fact]
    public void A_bare_matrix_needs_a_rate_and_can_be_given_names()
    {
        string path = Write("a.mat", MatBytes.Of("compressed", new() { ["x"] = MatBytes.Ramp(3, 200, false) }));
        Expect.Refusal(() => RecordingFile.Open(path).Read(), "does not state its sample rate");
        Assert.Equal(Names, RecordingFile.Open(path, new() { SampleRate = 100, Channels = Names }).Read().Channels);
        Expect.Refusal(() => RecordingFile.Open(path, new() { Channels = ["Fz", "Cz"] }), "3 channels, and 2 names");
    }

    [Fact]
    public void Several_matrices_of_like_size_must_be_chosen_between()
    {
        string path = Write(
            "a.mat",
            MatBytes.Of(
                "plain",
                new()
                {
                    ["rest"] = MatBytes.Ramp(3, 200),
                    ["task"] = MatBytes.Ramp(3, 150),
                    ["fs"] = 100,
                }
            )
        );
        Expect.Refusal(() => RecordingFile.Open(path), "'rest' (3×200), 'task' (3×150)", "ReadOptions.Variable");
        Assert.Equal(150, RecordingFile.Open(path, new() { Variable = "task" }).Length);
    }

    [Fact]
    public void Three_dimensions_without_names_are_refused() =>
        Expect.Refusal(() => Open("plain", new() { ["x"] = MatBytes.Ramp(3, 200) with { Dimensions = [3, 50, 4] } }), "3×50×4");

    [Fact]
    public void Deep_nesting_is_refused() =>
        Expect.Refusal(
            () => Open("compressed", new() { ["x"] = Enumerable.Range(0, 70).Aggregate((object)1, (inner, _) => new[] { inner }) }),
            "nested over 64"
        );

    private RecordingFile Open(string version, Dictionary<string, object> variables, string name = "a.mat") =>
        RecordingFile.Open(Write(name, MatBytes.Of(version, variables)));
}
