using NeuroML.Signal;

namespace NeuroML;

[Stage(
    "connectivity",
    "Coherence, phase locking and weighted phase lag between channels, as the mean over each band's bins. "
        + "A flat channel, or an epoch of under two windows, gives 0."
)]
internal sealed record ConnectivityStage : FeatureStage
{
    [Option("measures", "What to measure.", IsMain = true)]
    public IReadOnlyList<ConnectivityMeasure> Measures { get; init; } = Enum.GetValues<ConnectivityMeasure>();

    [Option("bands", CarriedBands.Summary)]
    public IReadOnlyList<FrequencyBand> Bands { get; init; } = FrequencyBand.Classical;

    [Option("window", "The length of the windows in seconds, which overlap by half. An epoch should hold several.", Min = 0.05, Max = 60)]
    public double WindowSeconds { get; init; } = 1;

    [Option("pairs", "Whether every pair is a feature. Otherwise each channel has its mean with all the others.")]
    public bool Pairs { get; init; }

    protected internal override string? FindFault() => Measures.Count == 0 ? "`measures` is empty." : CarriedBands.Validate(Bands);

    protected override FeaturePlan Plan(SignalLayout input)
    {
        CarriedBands carried = CarriedBands.Of(Bands, input.SampleRate, WindowSeconds, Id);
        int channels = input.Channels.Count;
        if (channels < 2)
        {
            return FeaturePlan.StepAside("it needs two channels");
        }

        int window = Math.Max(2, (int)Math.Round(input.SampleRate * WindowSeconds));
        (int A, int B)[] pairs =
        [
            .. Enumerable.Range(0, channels).SelectMany(a => Enumerable.Range(a + 1, channels - a - 1).Select(b => (a, b))),
        ];
        (int First, int Count)[] bandBins =
        [
            .. carried.Bands.Select(band => Spectrum.BinsOf(band.LowHz, band.HighHz, input.SampleRate / window, (window / 2) + 1)),
        ];
        IEnumerable<string> owners = Pairs ? pairs.Select(pair => $"{input.Channels[pair.A]}/{input.Channels[pair.B]}") : input.Channels;
        string[] names = [.. Measures.SelectMany(measure => carried.Bands.Select(band => $"{OptionType.Serialize(measure)}.{band.Name}"))];
        string[] slots = [.. owners.SelectMany(owner => names.Select(name => $"{owner}.{name}"))];
        return carried.AddNotice(new FeaturePlan(slots, Compute));

        void Compute(StageRow row, int epoch, Span<float> output)
        {
            CrossSpectra spectra = new(row.Recording.Block(row.Epochs[epoch].Start, row.Epochs[epoch].Length), channels, window);
            float[] byBin = new float[bandBins.Select(band => band.First + band.Count).DefaultIfEmpty().Max()];
            output.Clear();
            foreach ((int pair, (int a, int b)) in pairs.Index())
            {
                for (int m = 0; m < Measures.Count; m++)
                {
                    spectra.Measure(Measures[m], a, b, byBin);
                    for (int band = 0; band < bandBins.Length; band++)
                    {
                        (int first, int count) = bandBins[band];
                        float mean = (float)Sums.Of(byBin.AsSpan(first, count)) / count;
                        int slot = (m * bandBins.Length) + band;
                        if (Pairs)
                        {
                            output[(pair * names.Length) + slot] += mean;
                        }
                        else
                        {
                            output[(a * names.Length) + slot] += mean / (channels - 1);
                            output[(b * names.Length) + slot] += mean / (channels - 1);
                        }
                    }
                }
            }
        }
    }
}
