namespace NeuroML.Recordings.Tests;

public sealed class ChannelKindTests : Scratch
{
    [Theory]
    [InlineData("EEG Fp1-LER|EEG C3-LER", "Fp1|C3")]
    [InlineData("Fp1-(A1+A2)|C3-(A1+A2)", "Fp1|C3")]
    [InlineData("Fp1-(M1+M2)/2|C3-(M1+M2)/2", "Fp1|C3")]
    [InlineData("Fp1-A1/A2|C3-A1/A2", "Fp1|C3")]
    [InlineData("Fp1 (Ref)|C3 (Ref)", "Fp1|C3")]
    [InlineData("C3A2|O1A2|A1A2", "C3|O1")]
    [InlineData("C3 M2|EEG(O1-M2)|F3(M2)|E1M2", "C3|O1|F3")]
    [InlineData("Fp1F7|F7T3|FpzCz", "Fp1-F7|F7-T7|Fpz-Cz")]
    [InlineData("O1|CB1|cb2|HEO|VEO", "O1|CB1|CB2")]
    public void Labels_are_known_in_their_other_spellings(string labels, string eeg)
    {
        RecordingFile file = Open(EdfBytes.Of(labels.Split('|')));
        Assert.Equal(eeg.Split('|'), file.Read().Channels);
        Assert.Empty(file.Warnings);
    }

    [Fact]
    public void Neuroscans_eye_channels_are_EOG() =>
        Assert.All(Open(EdfBytes.Of("Cz", "HEO", "VEO", "VEOU", "heor")).Channels.Skip(1), eye => Assert.Equal(ChannelType.Eog, eye.Type));

    [Theory]
    [InlineData("SaO2:|H.R.:|EEG(sec):uV|ECG:uV|EOG(L):uV|EEG:uV|THOR RES:|NEW AIR:|OX stat:", "EEG(sec)|EEG")]
    [InlineData("EEG:uV|Atmung:uV|Lage:", "EEG")]
    [InlineData("Left:uV|Right:uV|Atmung:", "Left|Right")]
    [InlineData("Ch1:|Ch2:|ECG:uV", "Ch1|Ch2")]
    [InlineData("Ch1:uV|Ch2:", "Ch1|Ch2")]
    public void The_sensors_of_a_sleep_study_are_not_EEG(string labelsAndUnits, string eeg)
    {
        EdfChannel[] signals =
        [
            .. labelsAndUnits.Split('|').Select(pair => pair.Split(':')).Select(pair => new EdfChannel(pair[0], Unit: pair[1])),
        ];
        Assert.Equal(eeg.Split('|'), Open(new EdfBytes(signals)).Read().Channels);
    }

    [Theory]
    [InlineData("Fp1-A1|Fp2-A2|C3-A1|Cz-A1", "ipsilateral ears", "A1 for Fp1, C3, Cz; A2 for Fp2")]
    [InlineData("C3:M2|C4:M1", "contralateral ears", "M2 for C3; M1 for C4")]
    [InlineData("C3A2|C4A1", "contralateral ears", "A2 for C3; A1 for C4")]
    [InlineData("C3-A1|C4-A1|Cz-AV", "A1, AV", "AV for Cz")]
    public void Channels_with_two_references_get_a_warning(string labels, string reference, string warning)
    {
        RecordingFile file = Open(EdfBytes.Of(labels.Split('|')));
        Assert.Equal(reference, file.Reference);
        Expect.Among(file.Warnings, "two references");
        Expect.Among(file.Warnings, warning);
    }

    [Fact]
    public void References_in_a_header_count_as_those_in_labels_do()
    {
        this.WriteVision();
        string header = Samples.VisionHeader().Replace("Fz,,", "C3,A1,").Replace("Cz,,", "C4,A2,");
        Expect.Among(RecordingFile.Open(Write("a.vhdr", header)).Warnings, "A1 for C3; A2 for C4");
    }

    [Theory]
    [InlineData("Fz Cz Pz Nz LPA RPA")]
    [InlineData("FidNz FidT9 FidT10 Fz Cz Pz")]
    public void Landmarks_among_EEGLABs_positions_are_passed_over(string names)
    {
        RecordingFile file = OpenEeglab(names);
        Assert.Equal(["Fz", "Cz", "Pz"], file.Read().Channels);
        Assert.Empty(file.Warnings);
    }

    [Theory]
    [InlineData("Fz Cz Pz Oz", "3 channels and 4 entries")]
    [InlineData("Fz Cz", "3 channels and 2 entries")]
    public void Any_other_count_of_positions_gets_a_warning(string names, string warning) =>
        Expect.Among(OpenEeglab(names).Warnings, warning);

    [Fact]
    public void A_channel_at_the_rail_is_named()
    {
        EdfChannel railed = new("C3", Digital: n => n < 120 ? n % 100 : 1000);
        EdfChannel clipped = new("C4", Digital: n => Math.Max(-500, (int)(1000 * Math.Sin(n / 10.0))));
        string warning = Assert.Single(new FileInspection(Open(new(new("Fz"), railed, clipped))).Warnings);

        // The sine lies below -0.5 for 21 samples in each of its 6 troughs.
        Assert.Contains("C3 for 70%, C4 for 3", warning, StringComparison.Ordinal);
        Assert.DoesNotContain("Fz", warning, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(280, 400, 0, "the last 1.2 s")]
    [InlineData(370, 400, 77, "the last 0.3 s")]
    [InlineData(0, 50, 0, "the first 0.5 s")]
    [InlineData(100, 250, 0, "1.5 s within the recording")]
    [InlineData(100, 150, 77, null)]
    public void Padding_is_named_and_is_no_rail(int from, int to, int value, string? words)
    {
        int Padded(int n) => n >= from && n < to ? value : 10 + (3 * (n % 50));
        IReadOnlyList<string> warnings = new FileInspection(Open(new(new("Fz", Digital: Padded), new("Cz", Digital: Padded)))).Warnings;
        Assert.Equal(words is null ? 0 : 1, warnings.Count);
        Assert.All(warnings, warning => Assert.Contains($"constant for {words}", warning, StringComparison.Ordinal));
    }

    private RecordingFile Open(EdfBytes edf) => RecordingFile.Open(Write("a.edf", edf.ToBytes()));

    private RecordingFile OpenEeglab(string names)
    {
        Dictionary<string, object> set = Samples.Eeglab();
        set["chanlocs"] = MatBytes.Structs("labels", [.. names.Split(' ')]);
        return RecordingFile.Open(Write("a.set", MatBytes.Of("plain", set)));
    }
}
