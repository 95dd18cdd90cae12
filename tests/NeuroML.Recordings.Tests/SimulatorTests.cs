using NeuroML.Signal;

namespace NeuroML.Recordings.Tests;

public sealed class SimulatorTests : Scratch
{
    [Fact]
    public void The_cohort_has_its_columns_and_is_marked_as_simulated()
    {
        StrokeSimulator.WriteCohort(Folder, new() { Subjects = 6, Seconds = 2 }, cancellation: Cancellation);
        Cohort cohort = Cohort.Load(Folder);
        Assert.True(cohort.IsSimulated);
        Assert.Equal(19, cohort.Channels.Count);
        Assert.Equal(["healthy", "ischemic", "hemorrhagic"], cohort.Entries.Select(entry => entry.Label).Distinct());
        Assert.All(cohort.Entries, entry =>
            Assert.Equal(entry.Label != "healthy", entry.Metadata.ContainsKey("side") && entry.Metadata.ContainsKey("severity"))
        );
    }

    [Fact]
    public void It_never_overwrites_a_real_cohort()
    {
        Write("cohort.csv", "file,label\na.edf,x\n");
        Assert.Throws<InvalidInputException>(() => StrokeSimulator.WriteCohort(Folder, cancellation: Cancellation));
        Assert.Single(Directory.GetFiles(Folder));
    }

    [Fact]
    public void Power_falls_with_frequency_and_alpha_is_posterior() => Assert.All(Enumerable.Range(0, 4), person =>
        {
            Recording eeg = StrokeSimulator.Simulate(3 * person).Recording;
            Assert.True(Power(eeg, "O1", 8, 13) > 2 * Power(eeg, "Fz", 8, 13));
            Assert.True(Power(eeg, "Cz", 1, 4) > 10 * Power(eeg, "Cz", 35, 38));
        });

    [Fact]
    public void A_stroke_slows_its_own_side_and_the_effect_changes_nothing_else()
    {
        SimulatedSubject stroke = StrokeSimulator.Simulate(1, new() { Effect = 3 });
        SimulatedSubject without = StrokeSimulator.Simulate(1, new() { Effect = 0 });
        Assert.Equal("left", stroke.Side);
        Assert.True(Power(stroke.Recording, "C3", 1, 4) > 1.5 * Power(without.Recording, "C3", 1, 4));
        Assert.Equal(1, Power(stroke.Recording, "T8", 1, 4) / Power(without.Recording, "T8", 1, 4), 0.1);
        Assert.Equal(
            StrokeSimulator.Simulate(0, new() { Effect = 3 }).Recording.Samples.ToArray(),
            StrokeSimulator.Simulate(0).Recording.Samples.ToArray()
        );
    }

    private static double Power(Recording eeg, string electrode, double lowHz, double highHz) =>
        new Spectrum(new Welch(eeg.SampleRate, 2).Estimate(eeg.Channel(eeg.Channels.ToList().IndexOf($"EEG {electrode}")), 1), 0.5).Power(
            lowHz,
            highHz
        );
}
