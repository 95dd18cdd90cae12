using Microsoft.Data.Analysis;

namespace NeuroML.Tests;

/// <summary>What the feature stages add to their kernels: names, bands, learning within the fold, and tables for other tools.</summary>
public sealed class FeatureStageTests : Scratch
{
    private readonly MLContext _ml = new(seed: 1);

    [Theory]
    [InlineData("entropy", "")]
    [InlineData("{ complexity: [lempel-ziv, higuchi, katz, petrosian] }", "")]
    [InlineData("connectivity", "")]
    [InlineData("spectral-shape", "offset")]
    [InlineData("hilbert-huang", "amplitude")]
    [InlineData("wavelet, { wavelet-packets: { of: kept-modes } }", "energy")]
    [InlineData("{ band-power: { measures: [relative, peak], multitaper: 3, alpha-anchored: true } }", "")]
    public void Gain_changes_only_what_is_in_microvolts(string stages, string scaled)
    {
        Input person = Input.Person(0, 5);
        Dictionary<string, float> usual = Features(stages, person);
        Dictionary<string, float> loud = Features(stages, person with { Samples = [.. person.Samples.Select(value => value * 64)] });
        string[] same = [.. usual.Keys.Where(name => scaled.Length == 0 || !name.Contains(scaled, StringComparison.Ordinal))];
        Signals.AssertNear(same.Select(name => usual[name]), same.Select(name => loud[name]), 1e-4);
    }

    [Theory]
    [InlineData("entropy", "C3.entropy.sample", 0)]
    [InlineData("{ entropy: { measures: fuzzy, scales: [1, 3] } }", "C3.entropy.fuzzy.scale-3", 0)]
    [InlineData("complexity", "C3.complexity.higuchi", 1)]
    [InlineData("spectral-shape", "C3.aperiodic.slope", 0)]
    [InlineData("{ connectivity: { pairs: true } }", "C3/P4.coherence.alpha", 0)]
    [InlineData("{ topomap: { size: 4, bands: stroke } }", "r1c2.topomap.8-10Hz", -18)]
    [InlineData("hilbert-huang", "C3.mode-frequency.2", 0)]
    [InlineData("wavelet", "C3.wavelet-energy.6.25-12.5Hz", -18)]
    [InlineData("wavelet-packets", "C3.packet-entropy.0-3.13Hz", 0)]
    [InlineData("covariance", "C3/C4.covariance.alpha", 0)]
    public void A_flat_epoch_gives_the_documented_value(string stage, string slot, float value) =>
        Assert.Equal(value, Features(stage, new Input { Samples = new float[8 * 1000] })[slot], 1e-3);

    [Fact]
    public void Steps_follow_a_tone_that_doubles_its_amplitude_halfway()
    {
        float[] tone = [.. Signals.Sine(1000, Input.Rate, 10).Select((value, i) => i < 500 ? 10 * value : 20 * value)];
        Dictionary<string, float> steps = Features("{ hilbert-huang: { steps: 5 } }", new Input { Samples = tone, Channels = ["Cz"] });

        Assert.Equal(10, steps["Cz.mode-frequency.1.step-2"], 0.1);
        Assert.Equal(Math.Log10(1 + 10), steps["Cz.mode-log-amplitude.1.step-2"], 0.01);
        Assert.Equal(Math.Log10(1 + 20), steps["Cz.mode-log-amplitude.1.step-4"], 0.01);
    }

    [Fact]
    public void A_map_is_highest_over_the_loudest_electrode()
    {
        Input person = Input.Person(0, 5);
        Dictionary<string, float> map = Features(
            "{ topomap: { size: 8, bands: { alpha: [8, 13] } } }",
            person with
            {
                Samples = [.. person.Samples.Select((value, i) => person.Channels[i / 1000] == "P3" ? 10 * value : value)],
            }
        );
        Assert.Matches("^r[5-7]c[0-2]", map.MaxBy(pixel => pixel.Value).Key);
    }

    [Theory]
    [InlineData(false, "C3.relative-power.theta")]
    [InlineData(true, "C3.relative-power.alpha")]
    public void Anchored_bands_follow_a_slow_alpha_peak(bool anchored, string strongest)
    {
        Input slow = new()
        {
            Samples = [.. Signals.Noise(8000, 1).Zip(Signals.Sine(8000, Input.Rate, 7.4), (noise, alpha) => noise + alpha)],
        };
        Assert.Equal(
            strongest,
            Features($"{{ band-power: {{ measures: relative, alpha-anchored: {anchored} }} }}", slow)
                .Where(slot => slot.Key.StartsWith("C3", StringComparison.Ordinal))
                .MaxBy(slot => slot.Value)
                .Key
        );
    }

    [Theory]
    [InlineData("standard", 2.1213)]
    [InlineData("robust", 1.5)]
    [InlineData("min-max", 1.25)]
    public void Scaling_comes_from_the_training_rows_alone(string method, double expected)
    {
        Input[] training = [.. Enumerable.Range(0, 5).Select(i => new Input { Names = ["x"], Values = [i] })];
        Assert.Equal(expected, Features($"columns, {{ scale: {method} }}", new Input { Names = ["x"], Values = [5] }, training)["x"], 1e-4);
    }

    [Fact]
    public void Selection_keeps_the_feature_that_parts_the_classes_whatever_its_units()
    {
        Input[] rows =
        [
            .. Enumerable
                .Range(0, 30)
                .Select(i =>
                    Signals.Noise(2, i) is var noise
                        ? new Input
                        {
                            Names = ["loud", "telling"],
                            Values = [1000 * noise[1], (noise[0] + (i % 2)) / 1000],
                            Label = $"c{i % 2}",
                        }
                        : new()
                ),
        ];
        Assert.Equal(["telling"], Features("columns, { select-features: 1 }", rows[0], rows).Keys);
    }

    [Fact]
    public void Packets_are_chosen_in_every_band_and_not_only_in_the_loudest()
    {
        string[] kept = [.. Features("wavelet-packets, { select-packets: 0.5 }", Input.Person(0), Input.People(4)).Keys];
        Assert.Contains("C3.packet-energy.9.38-12.5Hz", kept);
        Assert.Contains(kept, name =>
            name.StartsWith("C3.packet-energy.3", StringComparison.Ordinal)
            || name.StartsWith("C3.packet-energy.4", StringComparison.Ordinal)
        );
        Assert.DoesNotContain("C3.packet-energy.75-78.13Hz", kept);
    }

    [Theory]
    [InlineData("sex=F", "no `Age`")]
    [InlineData("age=old", "its `Age` is 'old'")]
    public void Missing_metadata_takes_the_training_mean_with_a_warning(string given, string warning)
    {
        Output row = Output.Of(
            eeg => eeg.Conform().Append(eeg.Hjorth()).Append(eeg.Cca(["Age"])),
            Input.Person(1) with
            {
                Metadata = [given],
            },
            Input.People(8)
        );
        Assert.Equal(0, row.EpochFeatures[^1], 1e-5);
        Assert.Contains(warning, Assert.Single(row.Warnings));
    }

    [Fact]
    public void A_frame_a_view_and_a_file_hold_the_same_features()
    {
        StrokeSimulator.WriteCohort(Folder, new() { Subjects = 3, Seconds = 4 }, cancellation: Cancellation);
        FeatureTable table = FeatureTable.Compute(
            _ml,
            Cohort.Load(Folder),
            Pipeline.Parse("signal: { epoch: 2 }\nfeatures: hjorth"),
            cancellation: Cancellation
        );
        table.Save(PathOf("features.csv"), Cancellation);
        DataFrame frame = table.ToDataFrame();
        DataFrame file = DataFrame.LoadCsv(PathOf("features.csv"), cultureInfo: System.Globalization.CultureInfo.InvariantCulture);
        Assert.Equal(file[table.Names[4]].Cast<float>(), frame[table.Names[4]].Cast<float>());
        Assert.Equal(file[table.Names[4]].Cast<float>(), table.ToDataView().GetColumn<float[]>("Features").Select(row => row[4]));
        Assert.Equal([1u, 1, 2, 2, 3, 3], table.ToDataView().GetColumn<uint>("SubjectKey"));
        Assert.Null(table.Leak);
        Assert.Contains(
            "`scale` learned from every",
            FeatureTable.Compute(_ml, Cohort.Load(Folder), Pipeline.Parse("features: [hjorth, scale]"), cancellation: Cancellation).Leak
        );
    }

    private Dictionary<string, float> Features(string stages, Input row, params Input[] training)
    {
        IDataView data = _ml.Data.LoadFromEnumerable(training is [] ? [row] : training);
        ITransformer model = Pipeline.Parse($"features: [{stages}]").CreateFeatureEstimator(_ml).Fit(data);
        Output output = Output.Of(_ml, model, row)[0];
        Assert.Equal("ok", output.Status);
        return Output.SlotsOf(model.GetOutputSchema(data.Schema)["EpochFeatures"]).Zip(output.EpochFeatures).ToDictionary();
    }
}
