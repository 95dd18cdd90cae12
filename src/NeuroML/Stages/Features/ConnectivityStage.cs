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
        int n = input.Channels.Count;
        int window = Math.Max(2, (int)Math.Round(input.SampleRate * WindowSeconds));
        (int A, int B)[] pairs = [.. Enumerable.Range(0, n).SelectMany(a => Enumerable.Range(a + 1, n - a - 1).Select(b => (a, b)))];
        (int First, int Count)[] bins =
        [
            .. carried.Bands.Select(band => Spectrum.BinsOf(band.LowHz, band.HighHz, input.SampleRate / window, (window / 2) + 1)),
        ];
        IEnumerable<string> owners = Pairs ? pairs.Select(pair => $"{input.Channels[pair.A]}/{input.Channels[pair.B]}") : input.Channels;
        string[] names = [.. Measures.SelectMany(measure => carried.Bands.Select(band => $"{OptionType.Serialize(measure)}.{band.Name}"))];
        return n < 2
            ? FeaturePlan.StepAside("it needs two channels")
            : carried.Noted(
                new FeaturePlan([.. owners.SelectMany(owner => names.Select(name => $"{owner}.{name}"))], (row, epoch, output) =>
                {
                    CrossSpectra spectra = new(row.Recording.Block(row.Epochs[epoch].Start, row.Epochs[epoch].Length), n, window);
                    float[] values = new float[bins.Select(band => band.First + band.Count).DefaultIfEmpty().Max()];
                    output.Clear();
                    foreach ((int pair, (int a, int b)) in pairs.Index())
                    {
                        for (int slot = 0; slot < names.Length; slot++)
                        {
                            if (slot % bins.Length == 0)
                            {
                                spectra.Measure(Measures[slot / bins.Length], a, b, values);
                            }

                            (int first, int count) = bins[slot % bins.Length];
                            float mean = (float)Sums.Of(values.AsSpan(first, count)) / count;
                            output[((Pairs ? pair : a) * names.Length) + slot] += Pairs ? mean : mean / (n - 1);
                            output[((Pairs ? pair : b) * names.Length) + slot] += Pairs ? 0 : mean / (n - 1);
                        }
                    }
                })
            );
    }
}
