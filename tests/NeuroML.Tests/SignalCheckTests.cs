using System.Collections.Concurrent;

namespace NeuroML.Tests;

/// <summary>A recording without EEG gets no answer, an odd one gets a warning, and a sound one gets neither.</summary>
public sealed class SignalCheckTests
{
    private const string Unlike = "unlike the training data";
    private const string PerEpoch = "signal: { epoch: 2 }\nfeatures: band-power\nmodel: { extra-trees: 10 }";
    private const string Pooled = "signal: { epoch: 2 }\nfeatures: [band-power, scale]\nmodel: [pool, logistic]";
    private const string Ensemble = """
        ensemble:
          - { signal: { resample: 100 }, features: { band-power: relative }, model: [pool, logistic] }
          - { signal: { epoch: 2 }, features: hjorth, model: { extra-trees: 10 } }
        """;

    // Simulating the people would otherwise take most of these tests' time.
    private static readonly ConcurrentDictionary<(int, double, int), float[]> Simulated = [];

    private readonly MLContext _ml = new(seed: 1);

    [Theory]
    [InlineData("riemann")]
    [InlineData(PerEpoch)]
    [InlineData(Ensemble)]
    [InlineData("features: hjorth\nmodel: [pool, logistic, { calibrate: { folds: 2 } }]")]
    public void A_recording_or_window_without_eeg_gets_its_reason_from_a_saved_model(string pipeline)
    {
        using MemoryStream file = new();
        _ml.Model.Save(Fit(pipeline, People(12)), _ml.Data.LoadFromEnumerable<Input>([]).Schema, file);
        ITransformer model = _ml.Model.Load(file, out _);
        foreach (Input sound in (Input[])[Person(100), Person(101, seconds: 2)])
        {
            Assert.Equal("ok", Output.Of(_ml, model, sound)[0].Status);
            AssertRefusesEveryRuin(model, sound);
        }
    }

    [Theory]
    [InlineData("per-epoch")]
    [InlineData("answer")]
    [InlineData("ensemble")]
    public void So_does_it_from_a_model_of_the_first_release(string stage)
    {
        ITransformer model = _ml.Model.Load(Repository.PathOf($"tests/stored/1/NeuroML/{stage}.zip"), out _);
        AssertRefusesEveryRuin(model, Person(100) with { Metadata = Input.Person(0).Metadata });
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(10)]
    public void Sound_recordings_of_few_channels_and_seconds_keep_their_answers_and_ruined_ones_do_not(int channels)
    {
        ITransformer model = Fit(Pooled, [.. Enumerable.Range(0, 12).Select(i => Person(i, channels: channels))]);
        Output[] answers = Output.Of(_ml, model, [.. Enumerable.Range(100, 60).Select(i => Person(i, 1 + (i % 4), channels))]);
        Assert.All(answers, answer => Assert.Equal("ok", answer.Status));
        Assert.InRange(answers.Count(IsUnfamiliar), 0, 3);
        Assert.All(["flat", "clipped", "white noise"], kind =>
            Assert.Contains(Breakage.Ruinous[kind], Output.Of(_ml, model, Broken(Person(7, 4, channels), kind))[0].Status)
        );
    }

    [Fact]
    public void Mains_an_offset_a_dead_channel_and_two_mirrored_channels_cost_no_answer()
    {
        Input person = Person(100);
        int length = person.Samples.Length / person.Channels.Length;
        float[] mains = Signals.Sine(length, SimulatedEeg.Rate, 50, amplitude: 500);
        Output[] answers = Output.Of(
            _ml,
            Fit(Pooled, People(8)),
            person with { Samples = [.. person.Samples.Select((value, i) => value + mains[i % length])] },
            person with { Samples = [.. person.Samples.Select((value, i) => value + 50_000 + (0.1f * (i % length)))] },
            person with { Samples = [.. new float[length], .. person.Samples[length..]] }
        );
        float[] first = person.Samples[..length];
        Input pair = Person(100, channels: 2) with { Samples = [.. first, .. first.Select(value => -value)] };
        Assert.All(answers, answer => Assert.Equal("ok", answer.Status));
        Assert.Empty(Output.Of(eeg => eeg.Conform(), pair).Warnings);
    }

    [Fact]
    public void A_partly_flat_recording_gets_its_answer_and_a_warning()
    {
        Input person = Person(100);
        int length = person.Samples.Length / person.Channels.Length;
        float[] samples = [.. person.Samples.Select((value, i) => i % length < 0.3 * length ? 0 : value)];
        Output answer = Output.Of(_ml, Fit(Pooled, People(8)), person with { Samples = samples })[0];
        Assert.Equal("ok", answer.Status);
        Assert.StartsWith("conform: partly unusable: 30% of its signal is flat", answer.Warnings[0]);
    }

    [Theory]
    [InlineData(PerEpoch)]
    [InlineData(Pooled)]
    public void Training_learns_nothing_from_a_recording_without_eeg(string pipeline)
    {
        Input[] broken = [Broken(Person(50), "flat"), Broken(Person(51), "white noise"), Broken(Person(53), "white noise")];
        Assert.Equal(
            Output.Of(_ml, Fit(pipeline, People(10)), Person(100))[0].Score,
            Output.Of(_ml, Fit(pipeline, [.. People(10), .. broken]), Person(100))[0].Score
        );
    }

    [Fact]
    public void A_model_that_was_trained_on_noise_answers_for_noise_with_a_warning()
    {
        ITransformer model = Fit(Pooled, [.. People(8).Select(person => Broken(person, "white noise"))]);
        Output[] answers = Output.Of(_ml, model, Broken(Person(100), "white noise"), Broken(Person(100), "flat"));
        Assert.Equal("ok", answers[0].Status);
        Assert.Contains("plain noise", answers[0].Warnings[0]);
        Assert.Contains("flat", answers[1].Status);
    }

    [Theory]
    [InlineData(4)]
    [InlineData(8)]
    [InlineData(24)]
    public void Another_unit_is_noticed_in_recordings_and_windows_however_small_the_cohort(int subjects)
    {
        ITransformer model = Fit("riemann", People(subjects));
        Input[] sound = [.. Enumerable.Range(100, 40).Select(i => Person(i, i % 2 == 0 ? 20 : 2 + (i % 7)))];
        Assert.InRange(Output.Of(_ml, model, sound).Count(IsUnfamiliar), 0, 2);
        Input[] rescaled = [.. sound[..2].SelectMany(person => Breakage.Rescaling.Select(kind => Broken(person, kind)))];
        Assert.All(Output.Of(_ml, model, rescaled), answer => Assert.True(IsUnfamiliar(answer)));
    }

    [Fact]
    public void Features_show_what_the_strength_of_the_signal_does_not_even_in_a_cohort_of_eight()
    {
        Input person = Person(100);
        string[] mixedUp = [.. person.Channels.Select((_, c) => person.Channels[3 * c % person.Channels.Length])];
        Output answer = Output.Of(_ml, Fit("riemann", People(8)), person with { Channels = mixedUp })[0];
        Assert.Contains("of its features lie far outside", Assert.Single(answer.Warnings));
    }

    [Fact]
    public void An_answer_says_what_could_not_be_checked()
    {
        Assert.Contains(Output.Of(_ml, Fit(Pooled, People(4)), Person(100))[0].Notices, notice => notice.Contains("too few subjects"));
        Assert.Contains(Output.Of(_ml, Fit(Pooled, People(8)), Person(100, 4))[0].Notices, notice => notice.Contains("too short to judge"));
        Output ofTable = Output.Of(_ml, Fit("features: columns\nmodel: [pool, logistic]", Input.People(4)), Input.Person(9))[0];
        Assert.Contains("could not be made", Assert.Single(ofTable.Warnings));
    }

    private static bool IsUnfamiliar(Output answer) => answer.Warnings.Any(warning => warning.Contains(Unlike));

    private static Input Person(int index, double seconds = 20, int channels = 10) =>
        new()
        {
            Samples = Simulated.GetOrAdd((index, seconds, channels), _ => SimulatedEeg.Person(index, index % 2 == 1, seconds, channels)),
            SampleRate = SimulatedEeg.Rate,
            Channels = SimulatedEeg.Channels[..channels],
            Subject = $"s{index}",
            Label = index % 2 == 0 ? "a" : "b",
        };

    private static Input[] People(int count) => [.. Enumerable.Range(0, count).Select(index => Person(index))];

    private static Input Broken(Input person, string kind) =>
        person with
        {
            Samples = Breakage.Apply(kind, person.Samples, person.Channels.Length, person.SampleRate, (int)(1000 * person.Samples[0])),
        };

    private ITransformer Fit(string pipeline, Input[] people) =>
        (Pipeline.Presets.Contains(pipeline) ? Pipeline.Load(pipeline) : Pipeline.Parse(pipeline))
            .CreateEstimator(_ml)
            .Fit(_ml.Data.LoadFromEnumerable(people));

    private void AssertRefusesEveryRuin(ITransformer model, Input sound) =>
        Assert.All(Breakage.Ruinous, ruin =>
        {
            Output answer = Output.Of(_ml, model, Broken(sound, ruin.Key))[0];
            Assert.StartsWith("no answer: ", answer.Status);
            Assert.Contains(ruin.Value, answer.Status);
            Assert.Empty(answer.Answer);
            Assert.All(answer.Score, score => Assert.True(float.IsNaN(score)));
        });
}
