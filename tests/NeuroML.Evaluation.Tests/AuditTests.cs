namespace NeuroML.Evaluation.Tests;

public sealed class AuditTests(ITestOutputHelper output) : Scratch
{
    private static readonly Pipeline Quick = Pipeline.Parse(
        "signal: [{ epoch: 2 }]\nfeatures: { band-power: log }\nmodel: { extra-trees: 10 }"
    );

    [Theory]
    [InlineData("dementia", "Group", "`MMSE` predicts")]
    [InlineData("adhd", "label", "Mains noise predicts")]
    public void It_finds_the_known_confounds_of_the_real_cohorts(string name, string label, string found)
    {
        Finding[] findings = new CohortAudit(
            new(),
            Cohort.Load(Repository.Outside($"cohorts/{name}"), new() { LabelColumn = label }),
            [],
            null
        ).Findings;
        Assert.StartsWith(found, findings[0].Message);
        Assert.All(findings, finding => Assert.Equal("confound", finding.Kind));
    }

    [Theory]
    [InlineData("renamed")]
    [InlineData("rescaled")]
    [InlineData("reordered")]
    [InlineData("cropped")]
    public void A_planted_copy_is_found_and_kept_in_one_fold(string change)
    {
        StrokeSimulator.WriteCohort(Folder, new() { Subjects = 12, Seconds = 16 }, cancellation: Cancellation);
        Recording eeg = RecordingFile.Open(PathOf("sim-002.edf")).Read(change == "cropped" ? 5.3 : null, change == "cropped" ? 14.3 : null);
        EdfWriter.Write(
            PathOf("copy.edf"),
            change switch
            {
                "rescaled" => new Recording(
                    eeg.Samples.ToArray().Select(value => 40 - (0.37f * value)).ToArray(),
                    eeg.SampleRate,
                    eeg.Channels
                ),
                "reordered" => eeg.Pick([.. Enumerable.Range(0, eeg.Channels.Count).Reverse()]),
                _ => new Recording(eeg.Samples, eeg.SampleRate, eeg.Channels),
            }
        );
        File.AppendAllText(PathOf("cohort.csv"), "copy.edf,twin,healthy,,,simulated\n");
        TrainingResult result = new MLContext(1).TrainEeg(
            Cohort.Load(Folder),
            Quick,
            new() { Repeats = 4 },
            new() { Explain = false },
            cancellation: Cancellation
        );
        Assert.StartsWith(
            "sim-002.edf of sim-002 and copy.edf of twin",
            Assert.Single(result.Findings, finding => finding.Kind == "duplicate").Message
        );
        Assert.All(result.Scores.Predictions.Where(row => row.Subject is "twin" or "sim-002").GroupBy(row => row.Repeat), both =>
            Assert.Equal(2, Assert.Single(both.CountBy(row => row.Fold)).Value)
        );
        Assert.DoesNotContain("sim-002", result.Model.Card.ToJsonString());
    }

    [Fact]
    public void People_who_share_a_rhythm_are_not_copies()
    {
        foreach (int person in Enumerable.Range(0, 6))
        {
            Directory.CreateDirectory(PathOf($"c{person % 2}"));
            EdfWriter.Write(
                PathOf($"c{person % 2}/p{person}.edf"),
                new Recording(
                    Signals.Sine(6000, 200, 10, 50).Zip(Signals.Noise(6000, person), (wave, noise) => wave + (15 * noise)).ToArray(),
                    200,
                    ["Cz"]
                )
            );
        }

        Assert.Empty(new CohortAudit(new(), Cohort.Load(Folder), [], null).Findings);
    }

    [Theory]
    [InlineData("The duration")]
    [InlineData("The sample rate")]
    [InlineData("The channel set")]
    [InlineData("The recording date")]
    [InlineData("`site`")]
    public void A_planted_confound_is_named(string name)
    {
        Write(
            "cohort.csv",
            "file,label,site\n"
                + string.Concat(
                    Enumerable
                        .Range(0, 24)
                        .Select(person =>
                        {
                            bool Planted(string kind) => kind == name && person % 2 == 1;
                            int rate = Planted("The sample rate") ? 90 : 100;
                            int seconds = Planted("The duration") ? 5 : 3;
                            EdfWriter.Write(
                                PathOf($"{person}.edf"),
                                new Recording(
                                    Signals.Noise(2 * rate * seconds, person),
                                    rate,
                                    ["Cz", Planted("The channel set") ? "Fz" : "Pz"]
                                )
                            );
                            byte[] bytes = File.ReadAllBytes(PathOf($"{person}.edf"));
                            (Planted("The recording date") ? "03.04.21"u8 : "03.04.15"u8).CopyTo(bytes.AsSpan(168));
                            Write($"{person}.edf", bytes);
                            return $"{person}.edf,c{person % 2},{(Planted("`site`") ? "north" : "south")}\n";
                        })
                )
        );
        Assert.StartsWith(
            $"{name} predicts the label on its own, with an AUC of 1.00",
            Assert.Single(new CohortAudit(new(), Cohort.Load(Folder), [], null).Findings).Message
        );
    }

    [Fact]
    public void Without_a_confound_it_reports_one_in_at_most_a_tenth_of_the_seeds()
    {
        const int Seeds = 60;
        int alarms = Enumerable
            .Range(0, Seeds)
            .Count(seed =>
            {
                StrokeSimulator.WriteCohort(
                    Folder,
                    new()
                    {
                        Subjects = 36,
                        Seconds = 4,
                        Seed = seed,
                    },
                    cancellation: Cancellation
                );
                SplitMix random = new(seed);
                File.WriteAllLines(
                    PathOf("more.csv"),
                    File.ReadLines(PathOf("cohort.csv"))
                        .Select(
                            (line, i) =>
                                line
                                + (
                                    i == 0
                                        ? ",age,sex,site,stop"
                                        : $",{random.Next(40, 90)},{"FM"[random.Next(2)]},{"ABC"[random.Next(3)]},{random.Next(3, 5)}"
                                )
                        )
                );
                return new CohortAudit(new(), Cohort.Load(PathOf("more.csv")), [], null).Findings.Length > 0;
            });
        output.WriteLine($"False alarms: {alarms} of {Seeds}");
        Assert.InRange(alarms, 0, Seeds / 10);
    }
}
