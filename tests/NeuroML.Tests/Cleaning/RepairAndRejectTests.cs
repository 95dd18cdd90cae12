namespace NeuroML.Tests;

public sealed class RepairAndRejectTests
{
    private static readonly Recording Simulated = StrokeSimulator.Simulate(3, new() { Seconds = 20 }).Recording;
    private static readonly Input Whole = new()
    {
        Samples = Simulated.Samples.ToArray(),
        SampleRate = 250,
        Channels = [.. Simulated.Channels],
    };

    [Theory]
    [InlineData(0, "flat")]
    [InlineData(900, "noisy")]
    [InlineData(15, "uncorrelated")]
    public void A_bad_channel_is_found_and_rebuilt(double noise, string reason)
    {
        const int C3 = 8;
        const int Length = 5000;
        float[] samples = [.. Whole.Samples];
        Array.ConvertAll(Signals.Noise(Length, 1), value => (float)(noise * value)).CopyTo(samples, C3 * Length);
        Output output = Output.Of(eeg => eeg.Conform().Append(eeg.RepairChannels()), Whole with { Samples = samples });
        Assert.Equal([new RepairedChannel("C3", reason)], QualityRecord.Parse(output.Quality).RepairedChannels);
        Assert.InRange(MathNet.Numerics.Statistics.Correlation.Pearson(Channel(output.Samples), Channel(Whole.Samples)), 0.7, 1);

        static IEnumerable<double> Channel(float[] all) => all.Skip(C3 * Length).Take(Length).Select(value => (double)value);
    }

    [Fact]
    public void Good_channels_stay_and_too_many_bad_ones_or_no_positions_are_said()
    {
        Assert.Empty(Repair(Whole).Quality);
        Assert.StartsWith(
            "no answer: 9 of its 19 channels are bad",
            Repair(Whole with { Samples = [.. new float[45_000], .. Whole.Samples[45_000..]] }).Status
        );
        Assert.Contains(
            "needs 6 channels with known positions",
            Assert.Single(Repair(Whole with { Channels = [.. Enumerable.Range(0, 20).Select(c => $"E{c}")] }).Notices)
        );

        static Output Repair(Input row) => Output.Of(eeg => eeg.Conform().Append(eeg.RepairChannels()), row);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Each_rule_rejects_its_own_epoch(bool fixedLimits)
    {
        float[] samples =
        [
            .. Signals
                .Sine(16_000, 200, 5, 40)
                .Zip(Signals.Noise(16_000, 1), (wave, noise) => wave + noise)
                .Select(
                    (value, i) =>
                        (i / 800) switch
                        {
                            1 when i % 800 < 450 => 3,
                            3 => value + (float)(150 * Math.Pow(double.SinPi(i % 800 / 800.0), 2)),
                            5 when i % 800 == 200 => -38,
                            7 => value + (i % 2 == 0 ? 1 : -1),
                            _ => value,
                        }
                ),
        ];
        Output output = Output.Of(
            eeg =>
                eeg.Conform()
                    .Append(eeg.Epoch(4))
                    .Append(fixedLimits ? eeg.RejectEpochs(100, maxJump: 5, maxHighFrequency: 0.7) : eeg.RejectEpochs()),
            new() { Channels = ["Cz", "Pz"], Samples = [.. samples, .. new float[16_000]] }
        );
        Assert.Equal(
            [new(1, 4, 4, "flat"), new(3, 12, 4, "amplitude"), new(5, 20, 4, "jump"), new RejectedEpoch(7, 28, 4, "high-frequency")],
            QualityRecord.Parse(output.Quality).RejectedEpochs
        );
    }

    [Theory]
    [InlineData("average", "A1 A2 Cz Pz", -3.0, -1.0, 0.0, 4.0)]
    [InlineData("median", "A1 A2 Cz Pz", -2.5, -0.5, 0.5, 4.5)]
    [InlineData("linked-ears", "Cz Pz", 2.0, 6.0)]
    [InlineData("cz", "A1 A2 Pz", -3.0, -1.0, 4.0)]
    public void References_have_their_closed_forms(string to, string channels, params double[] values)
    {
        Output output = Output.Of(
            eeg => eeg.Conform().Append(eeg.Reference(to)),
            new() { Channels = ["A1", "A2", "Cz", "Pz"], Samples = [1, 3, 4, 8] }
        );
        Assert.Equal(channels.Split(' '), output.Channels);
        Signals.AssertNear(values, output.Samples, 0);
    }

    [Fact]
    public void Linked_ears_need_ears() =>
        Assert.Contains(
            "need A1 and A2",
            Assert.Throws<InvalidInputException>(() => Output.Of(eeg => eeg.Conform().Append(eeg.Reference("linked-ears")), Whole)).Message
        );

    [Fact]
    public void Cropping_counts_recorded_time_and_detrending_removes_a_polynomial()
    {
        Input ramp = new()
        {
            Channels = ["Cz"],
            SampleRate = 10,
            Samples = [.. Enumerable.Range(0, 100).Select(i => (float)i)],
            SegmentStarts = [0, 40],
        };
        Assert.Equal(ramp.Samples[30..50], Output.Of(eeg => eeg.Conform().Append(eeg.Crop(3, 2)), ramp).Samples);
        Assert.Equal(ramp.Samples[20..], Output.Of(eeg => eeg.Conform().Append(eeg.Crop(60, keepAtLeastSeconds: 8)), ramp).Samples);
        Assert.Contains("nothing is left", Output.Of(eeg => eeg.Conform().Append(eeg.Crop(60)), ramp).Status);
        Signals.AssertNear(
            new float[100],
            Output
                .Of(eeg => eeg.Conform().Append(eeg.Detrend(2)), ramp with { Samples = [.. ramp.Samples.Select(x => (x * x) - (9 * x))] })
                .Samples,
            1e-3
        );
    }
}
