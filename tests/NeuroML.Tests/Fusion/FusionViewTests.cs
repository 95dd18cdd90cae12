using System.Text.Json.Nodes;
using CsCheck;

namespace NeuroML.Tests;

public sealed class FusionViewTests
{
    private static readonly string[] FourierAndOrdinalViews =
    [
        "spectrum",
        "relative-spectrum",
        "global-spectrum",
        "dynamics",
        "ordinal-patterns",
        "log-covariance",
        "imaginary-coherency",
        "coherency",
        "envelope-correlation",
    ];

    public static TheoryData<string> Views => [.. FourierAndOrdinalViews];

    // The second rate gives windows of an odd length. One loud second must be left out in both.
    [Theory]
    [MemberData(nameof(Views))]
    public void A_view_has_the_values_that_SciPys_spectra_give(string view)
    {
        foreach (JsonNode? expected in Repository.Reference("fusion")["views"]!.AsArray())
        {
            Output row = Output.Of(
                eeg => eeg.Conform().Append(eeg.Whole()).Append(eeg.FusionViews(view)),
                WithBurst((double)expected!["rate"]!)
            );
            Signals.AssertNear(expected[view].Numbers(), row.EpochFeatures, 2e-4);
        }
    }

    [Fact]
    public void The_windows_that_are_left_out_are_counted() =>
        Assert.Contains(
            "spectrum: 2 of its 13 windows are far louder than the rest or flat, and are left out.",
            Output.Of(eeg => eeg.Conform().Append(eeg.Whole()).Append(eeg.FusionViews()), WithBurst(128)).Notices
        );

    [Fact]
    public void No_gain_changes_the_views_that_describe_shape() =>
        Gen.Select(Gen.Int[0, 1000], Gen.Int[-20, 10])
            .ForAll(
                5,
                draw =>
                {
                    Input person = Input.Person(draw.Item1);
                    Input scaled = person with { Samples = [.. person.Samples.Select(value => MathF.ScaleB(value, draw.Item2))] };
                    Signals.AssertNear(Shapes(person), Shapes(scaled), 2e-3);

                    static float[] Shapes(Input input) =>
                        Features(input, [.. FourierAndOrdinalViews.Except(["spectrum", "global-spectrum"])]);
                }
            );

    // Each stretch has its own offset, so a window or an epoch that crossed a pause would hold a large step.
    [Fact]
    public void No_view_looks_across_a_pause()
    {
        Input level = Input.Person(3, seconds: 18) with { SegmentStarts = [0, 1130, 2390] };
        Input stepped = level with
        {
            Samples = [.. level.Samples.Select((value, i) => value + (i % 3600 is >= 1130 and < 2390 ? 256 : 0))],
        };
        Signals.AssertNear(Features(level, FourierAndOrdinalViews), Features(stepped, FourierAndOrdinalViews), 2e-3);
        Signals.AssertNear(Variances(level), Variances(stepped), 0, 1e-4);

        static float[] Variances(Input input) =>
            Output
                .Of(eeg => eeg.Conform().Append(eeg.Whole()).Append(eeg.View("v", [eeg.Statistics([Statistic.Variance])])), input)
                .EpochFeatures;
    }

    [Fact]
    public void No_view_or_excerpt_reads_a_span_that_is_marked_as_bad()
    {
        MLContext ml = new();
        EegCatalog eeg = ml.Transforms.Eeg();
        float[] samples = Input.Person(3, seconds: 30).Samples;
        float[] spoiled = [.. samples.Select((value, i) => i % 6000 is >= 1800 and < 2400 ? -value / 2 : value)];
        foreach (IEstimator<ITransformer> cut in (IEstimator<ITransformer>[])[eeg.Whole(), eeg.Excerpts(5, 9)])
        {
            float[][] features = [.. ((float[][])[samples, spoiled]).Select(signal => FeaturesOf(signal, cut))];
            Assert.NotEmpty(features[0]);
            Assert.Equal(features[0], features[1]);
        }

        float[] FeaturesOf(float[] signal, IEstimator<ITransformer> cut)
        {
            EegInput input = new()
            {
                Samples = signal,
                SampleRate = Input.Rate,
                Channels = [.. Input.Montage],
                BadSpans = [9, 12],
            };
            IDataView data = ml.Data.LoadFromEnumerable([input]);
            return eeg.Conform()
                .Append(cut)
                .Append(eeg.FusionViews())
                .Fit(data)
                .Transform(data)
                .GetColumn<float[]>("EpochFeatures")
                .Single();
        }
    }

    // The one long stretch has an amplitude of 9, and the twenty short ones of 3, which is a variance of 4.5.
    [Fact]
    public void One_long_stretch_does_not_push_out_many_short_ones()
    {
        Input input = new()
        {
            Channels = ["Cz"],
            Samples = [.. Signals.Sine(1000, Input.Rate, 10, 9), .. Signals.Sine(20 * 300, Input.Rate, 10, 3)],
            SegmentStarts = [0, .. Enumerable.Range(0, 20).Select(stretch => 1000 + (300 * stretch))],
        };
        Output row = Output.Of(
            eeg => eeg.Conform().Append(eeg.Whole()).Append(eeg.View("v", [eeg.Statistics([Statistic.Variance])])),
            input
        );
        Signals.AssertNear([4.5], row.EpochFeatures, 1e-3);
    }

    // Of the 29 windows, the five that lie wholly within the six seconds of zeros are flat.
    [Fact]
    public void Flat_windows_are_left_out()
    {
        Input input = new()
        {
            Channels = ["Cz"],
            Samples = [.. Signals.Noise(6000, 1).Select((value, i) => i is >= 2000 and < 3200 ? 0 : value)],
        };
        Output row = Output.Of(eeg => eeg.Conform().Append(eeg.Whole()).Append(eeg.FusionViews("spectrum")), input);
        Assert.Contains(row.Notices, notice => notice.StartsWith("spectrum: 5 of its 29 windows", StringComparison.Ordinal));
    }

    // A sine of amplitude a has a variance of a² / 2, so the median of amplitudes 1, 50 and 3 gives 4.5.
    [Fact]
    public void A_view_of_other_stages_holds_their_medians_under_its_own_name()
    {
        MLContext ml = new();
        EegCatalog eeg = ml.Transforms.Eeg();
        Input input = new()
        {
            Channels = ["my.lead"],
            Samples = [.. ((double[])[1, 50, 3]).SelectMany(amplitude => Signals.Sine(2 * Input.Rate, Input.Rate, 10, amplitude))],
        };
        IDataView data = ml.Data.LoadFromEnumerable([input]);
        TransformerChain<ITransformer> model = eeg.Conform()
            .Append(eeg.Whole())
            .Append(eeg.View("mine", [eeg.Statistics([Statistic.Variance])], 2))
            .Fit(data);

        Assert.Equal(["my.lead.mine.statistics.variance"], Output.SlotsOf(model.GetOutputSchema(data.Schema)["EpochFeatures"]));
        Signals.AssertNear([4.5], Output.Of(ml, model, input)[0].EpochFeatures, 1e-3);
    }

    [Theory]
    [InlineData("view: { features: [scale] }", "Put `scale` after it")]
    [InlineData("view: { name: a.b }", "`name` must begin with a letter")]
    [InlineData("view: []", "`features` is empty")]
    [InlineData("view: [{ entropy: { dimension: 99 } }]", "`dimension` must be")]
    public void A_wrong_view_is_refused_with_its_line(string stage, string message)
    {
        string refusal = Assert.Throws<InvalidInputException>(() => Pipeline.Parse($"features:\n  - {stage}")).Message;
        Assert.Contains("line 2", refusal);
        Assert.Contains(message, refusal);
    }

    [Fact]
    public void A_program_is_told_which_views_and_stages_it_may_use()
    {
        EegCatalog eeg = new MLContext().Transforms.Eeg();
        Assert.Contains("classic, spectrum", Assert.Throws<InvalidInputException>(() => eeg.FusionViews("spectra")).Message);
        Assert.Contains("single stages", Assert.Throws<InvalidInputException>(() => eeg.View("mine", [eeg.Scale()])).Message);
    }

    [Fact]
    public void A_dense_cap_keeps_the_ten_twenty_electrodes_and_leaves_no_wide_gap()
    {
        string[] grid = [.. "Fp AF F FC FT C T CP TP P PO O".Split(' ').SelectMany(row => "z12345678".Select(column => $"{row}{column}"))];
        string[] names = [.. grid.Where(name => Electrodes.Locate([name])[0] is not null && Electrodes.Name([name])[0] == name)];
        SignalLayout layout = new(names, 100, Electrodes.Locate(names));
        int[] chosen = SpreadChannelsStage.Choose(layout, 32);

        Assert.Equal(32, chosen.Distinct().Count());
        Assert.Subset(chosen.Select(channel => names[channel]).ToHashSet(), new HashSet<string> { "Fp1", "T7", "Cz", "P8", "O2" });

        // Neighbours of the 10-20 system are 36° apart, which is 0.62 on the unit sphere.
        Assert.All(
            layout.Positions,
            position =>
                Assert.InRange(
                    chosen.Min(channel => System.Numerics.Vector3.Distance(position!.Value, layout.Positions[channel]!.Value)),
                    0,
                    0.62
                )
        );
    }

    [Theory]
    [InlineData(40, new[] { 4.0, 12, 24, 32 }, 4)]
    [InlineData(9, new[] { 0.0, 4 }, 4)]
    [InlineData(3, new[] { 0.0 }, 3)]
    public void Excerpts_are_spread_over_the_recording(double seconds, double[] onsets, int excerptSeconds)
    {
        double[][] epochs = [.. Output.Of(eeg => eeg.Conform().Append(eeg.Excerpts(4, 4)), Input.Person(0, seconds)).Epochs.Chunk(4)];
        Assert.Equal(onsets, epochs.Select(epoch => epoch[3]));
        Assert.All(epochs, epoch => Assert.Equal(excerptSeconds * Input.Rate, epoch[2]));
    }

    private static float[] Features(Input input, string[] views) =>
        Output.Of(eeg => eeg.Conform().Append(eeg.Whole()).Append(eeg.FusionViews(views)), input).EpochFeatures is [_, ..] features
            ? features
            : [float.NaN];

    // tests/reference/make_fusion.py builds the same.
    private static Input WithBurst(double rate)
    {
        int count = (int)(14 * rate);
        float[] shared = Signals.Noise(count + 4, 9);
        float[] samples =
        [
            .. Enumerable
                .Range(0, 3)
                .SelectMany(c => Signals.Mixture(count, rate, c + 1).Select((value, i) => value + (40 * shared[(2 * c) + i]))),
        ];
        foreach ((int i, float burst) in Signals.Noise((int)(6 * rate) - (int)(5 * rate), 5).Index())
        {
            samples[count + (int)(5 * rate) + i] += 900 * burst;
        }

        return new Input
        {
            Samples = samples,
            SampleRate = rate,
            Channels = ["C3", "Cz", "C4"],
        };
    }
}
