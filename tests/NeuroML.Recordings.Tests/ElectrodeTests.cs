using System.Globalization;
using System.Numerics;

namespace NeuroML.Recordings.Tests;

public sealed class ElectrodeTests : Scratch
{
    private static readonly string[] Cap = "Fp1 Fp2 F7 F3 Fz F4 F8 T7 C3 Cz C4 T8 P7 P3 Pz P4 P8 O1 O2".Split(' ');

    [Theory]
    [InlineData("EEG Fp1-CPz|EEG Fp2-CPz|EEG T3-CPz", "Fp1|Fp2|T7")]
    [InlineData("EEG FP1-LE|EEG T5-LE|EEG EKG-LE|EEG 30-LE|PHOTIC PH", "Fp1|P7")]
    [InlineData("Fc5.|Cz..|-|ECG", "FC5|Cz")]
    [InlineData("FP1-F7|F7-T3|T3-T5|FZ-CZ", "Fp1-F7|F7-T7|T7-P7|Fz-Cz")]
    [InlineData("C3-A2|C4-A1|EEG A2-A1|LOC|Chin1", "C3|C4")]
    [InlineData("EEG Fpz-Cz|EEG Pz-Oz|EOG horizontal|Event marker", "Fpz-Cz|Pz-Oz")]
    [InlineData("EEG", "EEG")]
    public void Labels_lose_their_type_shared_reference_dots_and_case(string labels, string eeg) =>
        Assert.Equal(eeg.Split('|'), RecordingFile.Open(Write("a.edf", EdfBytes.Of(labels.Split('|')).ToBytes())).Read().Channels);

    [Fact]
    public void On_a_BioSemi_cap_A1_is_not_an_ear()
    {
        Assert.Equal(Electrodes.Locate(["Fp1"])[0], Electrodes.Locate([.. Enumerable.Range(1, 16).Select(hole => $"A{hole}")])[0]);
        Assert.True(Electrodes.Locate(["A1", "Cz"])[0]!.Value.Z < 0);
    }

    // A tenth of the arc is 22.5° here. eeg_positions has 22.2° in the central row and 21.2° below the equator, and the same elsewhere.
    [Fact]
    public void Standard_places_agree_with_eeg_positions()
    {
        string[][] rows =
        [
            .. Rows("eeg_positions/Fpz-T8-Oz-T7/standard_1005_3D.tsv").Where(row => row[0] is not ("NAS" or "LPA" or "RPA")),
        ];
        Assert.True(rows.Length > 340);
        Assert.All(rows, row =>
            AssertWithin(
                Number(row[3]) < 0 || Number(row[2]) == 0 ? 1.4 : 0.1,
                new Vector3(Number(row[1]), Number(row[2]), Number(row[3])),
                Electrodes.Locate([row[0]])[0]
            )
        );
    }

    // BioSemi's rings are 23° apart and its tables are in whole degrees. The standard system's are 22.5° apart.
    [Theory]
    [InlineData(32, 4)]
    [InlineData(64, 4)]
    [InlineData(128, 0.5)]
    public void BioSemi_caps_agree_with_the_makers_angles(int holes, double degrees)
    {
        string[][] rows = Rows($"mne/biosemi{holes}.txt")[..holes];
        IReadOnlyList<Vector3?> places = Electrodes.Locate([
            .. Enumerable.Range(0, holes).Select(hole => $"{(char)('A' + (hole / 32))}{(hole % 32) + 1}"),
        ]);
        Assert.All(rows.Zip(places), pair =>
        {
            float theta = float.DegreesToRadians(Number(pair.First[1]));
            float phi = float.DegreesToRadians(Number(pair.First[2]));
            AssertWithin(
                degrees,
                new Vector3(MathF.Sin(theta) * MathF.Cos(phi), MathF.Sin(theta) * MathF.Sin(phi), MathF.Cos(theta)),
                pair.Second
            );
        });
    }

    // A real head is no sphere, and its origin and tilt are its own.
    [Theory]
    [InlineData("montages/eeglab/Standard-10-20-Cap19.ced", 4)]
    [InlineData("montages/eeglab/Standard-10-20-Cap19.locs", 4)]
    [InlineData("montages/eeglab/Standard-10-20-Cap81.ced", 4)]
    [InlineData("montages/mne/biosemi64.txt", 4)]
    [InlineData("montages/mne/fsaverage_1005.tsv", 25)]
    [InlineData("bids/tiny_bids/sub-01/ses-eeg/eeg/sub-01_ses-eeg_electrodes.tsv", 25)]
    public void Public_position_files_put_electrodes_where_they_belong(string file, double degrees)
    {
        ElectrodePosition[] known =
        [
            .. Electrodes.ReadPositions(Repository.Outside($"formats/{file}")).Where(electrode => Cap.Contains(electrode.Name)),
        ];
        Assert.True(known.Length >= 10);
        Assert.All(known, electrode => AssertWithin(degrees, electrode.Position, Electrodes.Locate([electrode.Name])[0]));
    }

    [Theory]
    [InlineData("a.sfp", "", false)]
    [InlineData("a.tsv", "name\tx\ty\tz\n", false)]
    [InlineData("a.tsv", "name\tx\ty\tz\n", true)]
    [InlineData("a.ced", "labels\tX\tY\tZ\n", true)]
    public void Any_origin_scale_and_forward_axis_give_the_same_places(string name, string header, bool xToTheNose)
    {
        IEnumerable<Vector3> places = Electrodes.Locate(Cap).Select(place => (85 * place!.Value) + new Vector3(2, -15, 40));
        string path = Write(
            name,
            header
                + string.Concat(
                    Cap.Zip(places, (label, at) =>
                        Invariant($"{label}\t{(xToTheNose ? at.Y : at.X)}\t{(xToTheNose ? -at.X : at.Y)}\t{at.Z}\n")
                    )
                )
        );
        Assert.All(Electrodes.ReadPositions(path).Zip(Electrodes.Locate(Cap)), pair => AssertWithin(0.1, pair.First.Position, pair.Second));
    }

    [Fact]
    public void A_cohort_takes_given_places_and_says_which_it_lacks()
    {
        CohortOptions options = new() { Positions = Electrodes.ReadPositions(Write("a.locs", "1 90 0.5 E1\n")) };
        Cohort cohort = Cohort.OfFiles([Write("a.edf", EdfBytes.Of("E1", "E2").ToBytes())], options);
        AssertWithin(0.1, Vector3.UnitX, cohort.Positions[0]);
        Expect.Among(cohort.Warnings, "does not list E2");
    }

    private static string[][] Rows(string file) =>
        [
            .. File.ReadLines(Repository.Outside($"formats/montages/{file}"))
                .Skip(1)
                .Select(line => line.Split('\t', StringSplitOptions.TrimEntries)),
        ];

    private static float Number(string text) => float.Parse(text, CultureInfo.InvariantCulture);

    private static void AssertWithin(double degrees, Vector3 expected, Vector3? actual) =>
        Assert.InRange(
            double.RadiansToDegrees(2 * Math.Asin(Vector3.Distance(Vector3.Normalize(expected), actual!.Value) / 2)),
            0,
            degrees
        );
}
