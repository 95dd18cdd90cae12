namespace NeuroML.Tests;

public sealed class SignalStageTests
{
    private static readonly Input Person = Input.Person(0);

    [Fact]
    public void Every_feature_agrees_with_SciPy()
    {
        MLContext ml = new();
        EegCatalog eeg = ml.Transforms.Eeg();
        Input row = new()
        {
            Channels = ["C3", "C4"],
            Samples = [.. Signals.Mixture(1000, 200, 1).Concat(Signals.Mixture(1000, 200, 2)).Select(value => value - 100)],
        };
        IDataView data = ml.Data.LoadFromEnumerable([row]);
        TransformerChain<ITransformer> model = eeg.Conform()
            .Append(eeg.Epoch())
            .Append(eeg.Psd())
            .Append(eeg.BandPower(Enum.GetValues<BandMeasure>()))
            .Append(eeg.Ratios())
            .Append(eeg.Asymmetry())
            .Append(eeg.Hjorth())
            .Append(eeg.Statistics())
            .Fit(data);
        Dictionary<string, float> values = Output
            .SlotsOf(model.GetOutputSchema(data.Schema)["EpochFeatures"])
            .Zip(Output.Of(ml, model, row)[0].EpochFeatures)
            .ToDictionary();
        Assert.All(Repository.Reference("features")["values"]!.AsObject(), expected =>
            Signals.AssertNear([(double)expected.Value!], [values[expected.Key]], 1e-6, 1e-4)
        );
    }

    [Fact]
    public void Conforming_finds_channels_in_any_order_and_spelling()
    {
        Input other = Person with
        {
            Channels = ["ECG", .. Person.Channels.Reverse().Select(name => $"EEG {name.ToUpperInvariant()}-REF")],
            Samples = [.. new float[2000], .. Person.Samples.Chunk(2000).Reverse().SelectMany(channel => channel)],
        };
        Assert.Equal(Person.Samples, Output.Of(eeg => eeg.Conform(), other, Person).Samples);
    }

    [Fact]
    public void A_missing_channel_is_interpolated_with_a_warning_and_too_many_give_no_answer()
    {
        float[] wave = Signals.Mixture(400, 200);
        Output filled = Output.Of(eeg => eeg.Conform(), With(7), Person);
        Signals.AssertNear(wave, filled.Samples[^400..], 0.01);
        Assert.Collection(
            filled.Warnings,
            warning => Assert.Contains("interpolated, since the recording lacks them: P4", warning),
            warning => Assert.Contains("the same as another channel's", warning)
        );
        Assert.StartsWith("no answer: it lacks 5 of the model's 8 channels", Output.Of(eeg => eeg.Conform(), With(3), Person).Status);

        Input With(int channels) =>
            new()
            {
                Channels = Person.Channels[..channels],
                Samples = [.. Enumerable.Repeat(wave, channels).SelectMany(channel => channel)],
            };
    }

    [Fact]
    public void Volts_that_pass_for_microvolts_get_a_warning() =>
        Assert.Contains(
            "unit",
            Assert.Single(
                Output.Of(eeg => eeg.Conform(), Person with { Samples = [.. Person.Samples.Select(value => value / 1e6f)] }).Warnings
            )
        );

    [Theory]
    [InlineData(FilterMethod.Butterworth)]
    [InlineData(FilterMethod.Fir)]
    public void No_filter_or_epoch_crosses_a_gap(FilterMethod method)
    {
        Input steps = new()
        {
            Channels = ["Cz"],
            Samples = [.. new float[500], .. Enumerable.Repeat(900f, 500)],
            SegmentStarts = [0, 500],
        };
        Output output = Output.Of(eeg => eeg.Conform().Append(eeg.BandPass(1, 40, method)).Append(eeg.Epoch(1)), steps);
        Signals.AssertNear(new float[1000], output.Samples, 1e-3);
        Assert.Equal([0, 200, 500, 700], output.Epochs.Chunk(4).Select(epoch => epoch[1]));
    }

    [Fact]
    public void A_stretch_of_NaN_is_a_gap_and_a_channel_of_it_is_missing()
    {
        Input holed = Person with
        {
            Samples = [.. Person.Samples.Select((value, i) => i is >= 500 and < 700 || i >= 14_000 ? float.NaN : value)],
        };
        Output output = Output.Of(eeg => eeg.Conform().Append(eeg.Epoch(2)), holed);
        Assert.Equal([0, 3.5, 5.5, 7.5], output.Epochs.Chunk(4).Select(epoch => epoch[3]));
        Assert.Equal(3, output.Warnings.Length);
    }

    [Fact]
    public void Bipolar_pairs_are_differences_and_stay_bipolar()
    {
        Output output = Output.Of(eeg => eeg.Conform().Append(eeg.Bipolar()).Append(eeg.AverageReference()), Person);
        Assert.Equal(["Fp1-F3", "F3-C3", "C3-P3", "Fp2-F4", "F4-C4", "C4-P4"], output.Channels);
        Assert.Equal(Person.Samples[..2000].Zip(Person.Samples[4000..], (first, second) => first - second), output.Samples[..2000]);
        Assert.Equal(output.Samples, Output.Of(eeg => eeg.Conform(output.Channels), Person).Samples);
    }

    [Fact]
    public void An_epoch_with_an_artifact_is_rejected_and_counted()
    {
        Input spiked = Person with { Samples = [.. Person.Samples.Select((value, i) => i == 450 ? 900 : value)] };
        Output output = Output.Of(eeg => eeg.Conform().Append(eeg.Epoch(1)).Append(eeg.RejectEpochs()), spiked);
        Assert.Equal([0, 1, 3, 4, 5, 6, 7, 8, 9], output.Epochs.Chunk(4).Select(epoch => epoch[0]));
        Assert.Equal(1, output.RejectedEpochs);
        Assert.Contains("10 above 5 µV", Output.Of(eeg => eeg.Conform().Append(eeg.Epoch(1)).Append(eeg.RejectEpochs(5)), spiked).Status);
    }

    [Fact]
    public void Pooling_summarises_each_feature_and_passes_over_missing_values()
    {
        Input table = new() { Values = [1, 5, 2, float.NaN, 9, 7] };
        Output output = Output.Of(eeg => eeg.Columns().Append(eeg.Pool(PoolMethod.Median, PoolMethod.Mean, PoolMethod.Std)), table);
        Signals.AssertNear([2, 6, 4, 6, Math.Sqrt(38.0 / 3), 1], output.Features, 1e-6);
    }

    [Fact]
    public void Ready_made_features_are_found_by_name()
    {
        Input later = new() { Names = ["BETA", "age", "Alpha"], Values = [1, 2, 3] };
        Assert.Equal([3, 1], Output.Of(eeg => eeg.Columns(), later, Person).EpochFeatures);
        Assert.Equal([1], Output.Of(eeg => eeg.Columns(drop: ["al*"]), later, Person).EpochFeatures);
        Assert.Contains("lacks 1 of the model's 3 features: age", Output.Of(eeg => eeg.Columns(), Person, later).Status);
    }

    [Theory]
    [InlineData("voting")]
    [InlineData("linear")]
    public void A_preset_trains_on_a_lone_channel_of_any_name(string preset)
    {
        MLContext ml = new();
        Input[] people = [.. Input.People(12).Select(person => person with { Channels = ["EEG"], Samples = person.Samples[..2000] })];
        Output[] answers = Output.Of(
            ml,
            Pipeline.Load(preset).CreateEstimator(ml).Fit(ml.Data.LoadFromEnumerable(people[..10])),
            people[10..]
        );
        Assert.Equal(["a", "b"], answers.Select(answer => answer.Answer));
        Assert.Contains(answers[0].Notices, notice => notice.StartsWith("average-reference: skipped", StringComparison.Ordinal));
    }
}
