using System.Numerics;
using System.Text.Json.Nodes;
using NeuroML.Recordings.Tests;

namespace NeuroML.Cli.Tests;

/// <summary>A model's answer depends on the recording, and not on the format or the cap that it comes in.</summary>
public sealed class FormatTests(Trained trained) : Scratch
{
    // These are the sensors of a 128-sensor HydroCel net that EGI lists for the 10-20 system. The 129th is its reference.
    private static readonly Dictionary<int, string> HydroCel = "22 9 33 24 11 124 122 45 36 129 104 108 58 52 62 92 96 70 83"
        .Split(' ')
        .Select(int.Parse)
        .Zip("Fp1 Fp2 F7 F3 Fz F4 F8 T7 C3 Cz C4 T8 P7 P3 Pz P4 P8 O1 O2".Split(' '))
        .ToDictionary();

    private TestSignal Signal => field ??= TestSignal.Of(RecordingFile.Open(trained.Newcomer).Read(), seconds: 10);

    [Fact]
    public void One_recording_gets_one_answer_in_every_format_and_after_conversion()
    {
        string[] whole = [.. FormatVariant.All.Where(variant => variant.Value.PauseSeconds is null).Select(variant => Save(variant.Key))];
        Run.Of("convert", Save("nihon-kohden"), "--out", PathOf("converted.vhdr")).Succeeds();
        string table = Write(
            "cohort.csv",
            string.Join('\n', whole.Append(PathOf("converted.vhdr")).Select(Row).Prepend("file,sample_rate,channels"))
        );

        JsonArray answers = Run.Of("predict", trained.Model, table, "--json").Json.AsArray();

        Assert.Equal(whole.Length + 1, answers.Count);
        Assert.All(answers, answer => Assert.Equal(Probabilities(answers[0]), Probabilities(answer)));

        string Row(string path) => Invariant($"{path},{Signal.Rate},{string.Join(' ', Signal.Names)}");
    }

    [Fact]
    public void A_recording_with_a_pause_gets_one_answer_too()
    {
        string[] paths = [.. ((string[])["fif", "nihon-kohden", "micromed", "persyst", "xdf"]).Select(name => Save($"{name}-paused"))];

        JsonArray answers = Run.Of(["predict", trained.Model, .. paths, Save("fif-epochs"), Save("npz-epochs"), "--json"]).Json.AsArray();

        Assert.Equal(paths.Length + 2, answers.Count);
        Assert.All(answers, answer => Assert.Equal(Probabilities(answers[0]), Probabilities(answer)));
    }

    [Fact]
    public void A_HydroCel_net_without_positions_is_scored_by_its_usual_equivalents()
    {
        string?[] net = [.. Enumerable.Range(1, 129).Select(number => HydroCel.GetValueOrDefault(number))];

        JsonNode answer = Predict(FormatVariant.All["egi"].Save(PathOf("net"), OnCap(net)));

        Assert.Equal(Probabilities(Predict(Save("edf"))), Probabilities(answer));
        Assert.Contains("HydroCel net of 128", answer.ToJsonString(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_BioSemi_cap_is_scored_by_the_electrodes_in_its_numbered_holes()
    {
        // These are the electrodes in the holes A1 to A32 of BioSemi's cap of 32.
        string[] cap =
            "Fp1 AF3 F7 F3 FC1 FC5 T7 C3 CP1 CP5 P7 P3 Pz PO3 O1 Oz O2 PO4 P4 P8 CP6 CP2 C4 T8 FC6 FC2 F4 F8 AF4 Fp2 Fz Cz".Split(' ');
        TestSignal numbered = OnCap(cap) with { Names = [.. cap.Select((_, hole) => Invariant($"A{hole + 1}"))] };

        Assert.Equal(Probabilities(Predict(Save("edf"))), Probabilities(Predict(FormatVariant.All["bdf"].Save(PathOf("cap"), numbered))));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Any_numbered_cap_is_scored_by_the_electrodes_nearest_to_the_model_s(int seed)
    {
        // The cap is 10-10 positions in any order, on a head of 9 cm that is tilted by 3° and lies off the origin.
        string[] cap =
        [
            .. Signal.Names,
            .. "AF3 AF4 AFz F1 F2 F5 F6 FC1 FC2 FC3 FC4 FC5 FC6 FT7 FT8 C1 C2 C5 C6".Split(' '),
            .. "CP1 CP2 CP3 CP4 CP5 CP6 TP7 TP8 P1 P2 P5 P6 PO3 PO4 POz Oz".Split(' '),
        ];
        new Random(seed).Shuffle(cap);
        Quaternion tilt = Quaternion.CreateFromAxisAngle(Vector3.UnitX, float.DegreesToRadians(3));
        Vector3[] positions =
        [
            .. Electrodes.Locate(cap).Select(point => (9 * Vector3.Transform(point!.Value, tilt)) + new Vector3(0, 1, 4)),
        ];
        string path = new FormatVariant("EGI MFF", signal => EgiBytes.Mff(signal, positions: positions)).Save(PathOf("cap"), OnCap(cap));
        Run.Of("convert", path, "--out", PathOf("cap.vhdr")).Succeeds();

        double[] expected = Probabilities(Predict(Save("edf")));

        Assert.Equal(expected, Probabilities(Predict(path)));
        Assert.Equal(expected, Probabilities(Predict(PathOf("cap.vhdr"))));
    }

    [Fact]
    public void A_cohort_of_mixed_formats_gives_the_same_features_from_its_files_from_the_cache_and_from_BIDS()
    {
        string[] formats = ["fif", "gdf-2", "cnt", "nihon-kohden", "micromed", "persyst", "nicolet", "curry", "xdf", "npz"];
        foreach ((int index, CohortEntry entry) in Cohort.Load(trained.Cohort).Entries.Take(formats.Length).Index())
        {
            FormatVariant.All[formats[index]].Save(PathOf($"mixed/{entry.Label}/s{index}"), TestSignal.Of(entry.Read(), seconds: 10));
        }

        Run converted = Run.Of("convert", PathOf("mixed"), "--out", PathOf("bids")).Succeeds();
        string[] first = Features("mixed");

        Assert.Contains("Wrote 10 recordings", converted.Output, StringComparison.Ordinal);
        Assert.Equal(formats.Length * 5, first.Length);
        Assert.NotEmpty(Directory.GetFiles(PathOf("cache"), "*", SearchOption.AllDirectories));
        Assert.Equal(first, Features("mixed"));
        Assert.Equal(first, Features("bids"));
        Assert.Equal(
            Cohort.Load(PathOf("mixed")).Entries.Select(entry => entry.Label),
            Cohort.Load(PathOf("bids")).Entries.Select(entry => entry.Label)
        );
    }

    [Fact]
    public void Convert_refuses_options_that_it_could_not_honour()
    {
        string file = Save("gdf-1");
        string output = PathOf("a.edf");

        Run.Of("convert", file, "--out", output, "--format", "brainvision").IsRefused("--format");
        Run.Of("convert", file, "--out", output, "--format", "fif").IsRefused("brainvision, edf");
        Run.Of("convert", file, "--out", output, "--keep", "age").IsRefused("--keep", "cohort");
        Run.Of("convert", file, "--out", output, "--where", "age=1").IsRefused("--where");
        Run.Of("convert", trained.Cohort, "--out", output).IsRefused("BIDS folder");
        Run.Of("convert", trained.Cohort, "--out", PathOf("bids"), "--keep", "height").IsRefused("no column 'height'");
        Assert.Equal([PathOf("gdf-1")], Directory.GetFileSystemEntries(Folder));
    }

    private static double[] Probabilities(JsonNode? answer) =>
        [.. answer!["probabilities"]!.AsObject().Select(pair => (double)pair.Value!)];

    private string Save(string variant) => FormatVariant.All[variant].Save(PathOf(variant), Signal);

    private JsonNode Predict(string path) => Run.Of("predict", trained.Model, path, "--json").Json[0]!;

    // Every electrode that the model does not know gets a rhythm that would change the answer.
    private TestSignal OnCap(string?[] electrodes)
    {
        Assert.Equal(HydroCel.Values.Order(), Signal.Names.Order());
        TestSignal decoys = TestSignal.Of([.. electrodes.Select(_ => "")], Signal.Rate, seconds: 10);
        return decoys with
        {
            Counts =
            [
                .. electrodes.Select((name, c) => Signal.Counts.ElementAtOrDefault(Array.IndexOf(Signal.Names, name)) ?? decoys.Counts[c]),
            ],
        };
    }

    // Returns each row without its file and its subject, which BIDS renames.
    private string[] Features(string cohort)
    {
        Run.Of("features", PathOf(cohort), "--out", PathOf("f.csv"), "--pipeline", trained.Quick, "--cache", PathOf("cache")).Succeeds();
        return [.. File.ReadLines(PathOf("f.csv")).Skip(1).Select(line => line.Split(',', 3)[2])];
    }
}
