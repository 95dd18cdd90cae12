using NeuroML.Benchmarks;

namespace NeuroML.Tests;

public sealed class IcaTests
{
    private static readonly Recording Simulated = StrokeSimulator.Simulate(0, new() { Seconds = 40 }).Recording;

    // MNE's extended Infomax reaches about 0.006 on such sources. A random unmixing gives about 0.4.
    [Theory]
    [InlineData(IcaMethod.Infomax)]
    [InlineData(IcaMethod.FastIca)]
    public void Peaky_and_flat_sources_are_recovered_and_one_seed_gives_one_answer(IcaMethod method)
    {
        KnownSources known = new(11, 17_000, seed: 1);
        IndependentComponents ica = Fit(known.Mixed, 11, method);
        Assert.True(ica.Converged);
        Assert.InRange(known.Amari(KnownSources.Unmixing(ica)), 0, 0.01);
        Assert.Equal(ica.Weights(3), Fit(known.Mixed, 11, method).Weights(3));
    }

    [Theory]
    [InlineData(IcaMethod.Infomax, false)]
    [InlineData(IcaMethod.Infomax, true)]
    [InlineData(IcaMethod.FastIca, true)]
    public void The_components_add_up_to_the_input_at_its_true_rank(IcaMethod method, bool averageReferenced)
    {
        float[] samples = new KnownSources(7, 3001, seed: 2).Mixed;
        int[] all = [.. Enumerable.Range(0, 7)];
        Referencing.Subtract(samples, 7, averageReferenced ? all : [], all);
        Trend.Remove(samples, 7, 0);
        IndependentComponents ica = Fit(samples, 7, method);
        Assert.Equal(averageReferenced ? 6 : 7, ica.Count);
        foreach ((int k, float[] course) in ica.Sources(samples).Chunk(3001).Index())
        {
            ica.Subtract(k, course, samples);
        }

        Signals.AssertNear(new float[samples.Length], samples, 1e-3);
    }

    [Fact]
    public void With_nothing_to_remove_the_stage_returns_its_input()
    {
        Input rhythms = new() { Samples = [.. Enumerable.Range(0, 8).SelectMany(c => Signals.Sine(4000, 200, 8.3 + (0.53 * c), 10 + c))] };
        Assert.Equal(
            Output.Of(eeg => eeg.Conform().Append(eeg.AverageReference()), rhythms).Samples,
            Output.Of(eeg => eeg.Conform().Append(eeg.AverageReference()).Append(eeg.Ica()), rhythms).Samples
        );
    }

    [Theory]
    [InlineData(IcaPolicy.RemoveArtifacts)]
    [InlineData(IcaPolicy.RemoveWhole)]
    [InlineData(IcaPolicy.KeepBrain)]
    [InlineData(IcaPolicy.Wavelet)]
    public void Every_policy_takes_out_simulated_blinks(IcaPolicy policy)
    {
        Input row = Of(Simulated);
        float[] before = Output.Of(eeg => eeg.Conform().Append(eeg.BandPass()), row).Samples;
        float[] after = Output.Of(eeg => eeg.Conform().Append(eeg.BandPass()).Append(eeg.Ica(policy)), row).Samples;
        Assert.InRange(Amplitude.Peak(after.AsSpan(0, Simulated.Length)) / Amplitude.Peak(before.AsSpan(0, Simulated.Length)), 0, 0.5);
    }

    [Fact]
    public void Without_positions_an_EOG_lead_shows_the_eyes_and_without_either_a_warning_says_so()
    {
        string[] numbered = [.. Enumerable.Range(1, 19).Select(c => $"E{c}")];
        Output blind = Clean(Of(Simulated) with { Channels = [.. numbered, "ECG"] });
        Output led = Clean(
            Of(Simulated) with
            {
                Channels = [.. numbered, "ECG", "VEOG"],
                Samples = [.. Simulated.Samples.Span, .. Simulated.Channel(0)],
            }
        );
        Assert.Contains("needs an EOG channel", Assert.Single(blind.Warnings));
        Assert.Empty(led.Warnings);
        Assert.Contains(led.Quality, entry => entry.Contains("\"eye\"", StringComparison.Ordinal));

        // The leads must still line up after the rate and the extent have changed.
        static Output Clean(Input row) =>
            Output.Of(eeg => eeg.Conform().Append(eeg.Resample(128)).Append(eeg.Crop(3)).Append(eeg.Ica()), row);
    }

    [Fact]
    public void What_it_cannot_do_is_said()
    {
        Assert.Contains(
            "needs 4 channels",
            Assert.Single(Output.Of(eeg => eeg.Conform(["Fp1", "Fp2"]).Append(eeg.Ica()), Input.Person(0)).Notices, note =>
                note.StartsWith("ica", StringComparison.Ordinal)
            )
        );
        Assert.Contains("needs 10 s", Assert.Single(Output.Of(eeg => eeg.Conform().Append(eeg.Ica()), Input.Person(0, 4)).Warnings));
        Assert.StartsWith(
            "no answer: none of its 8 components would be kept",
            Output.Of(eeg => eeg.Conform().Append(eeg.Ica(IcaPolicy.KeepBrain)), new() { Samples = Signals.Noise(32_000, 1) }).Status
        );
    }

    [Fact]
    public void On_real_recordings_it_gains_10_dB_and_spares_alpha()
    {
        Contamination[] mixtures =
        [
            .. Enumerable.Range(0, 12).Select(i => new Contamination(Repository.Outside("cohorts/stress"), 3 * i, strength: 1)),
        ];
        Assert.InRange(
            mixtures.Select(mixture => CleaningTrial.Decibels(mixture, CleaningTrial.Whole)).Average(ratio => ratio.After - ratio.Before),
            10,
            60
        );
        Assert.All(mixtures, mixture => Assert.InRange(CleaningTrial.AlphaChange(mixture.Clean, CleaningTrial.Whole), -0.1, 0.1));
    }

    private static IndependentComponents Fit(float[] samples, int channels, IcaMethod method) =>
        IndependentComponents.Fit(samples, channels, new Random(1), method, cancellation: TestContext.Current.CancellationToken)!;

    private static Input Of(Recording recording) =>
        new()
        {
            Samples = recording.Samples.ToArray(),
            SampleRate = recording.SampleRate,
            Channels = [.. recording.Channels],
        };
}
