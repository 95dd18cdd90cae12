using NeuroML.Signal;

namespace NeuroML;

/// <summary>A feature stage that works on the power in bands of the spectrum.</summary>
internal abstract record BandStage : SpectralStage
{
    private const double UsualAlphaHz = 10;
    private const double LeastProminence = 0.15;

    [Option("bands", CarriedBands.Summary)]
    public IReadOnlyList<FrequencyBand> Bands { get; init; } = FrequencyBand.Classical;

    [Option("alpha-anchored", "Whether to multiply every edge by the recording's own alpha peak over 10 Hz.")]
    public bool AlphaAnchored { get; init; }

    /// <summary>The bands that the stage reads.</summary>
    protected virtual IEnumerable<FrequencyBand> Used => Bands;

    protected internal override string? FindFault() => CarriedBands.Validate(Bands) ?? base.FindFault();

    protected double Power(StageRow row, int epoch, int channel, FrequencyBand band)
    {
        (double lowHz, double highHz) = Own(row, band);
        return Math.Max(Spectra(row)[epoch, channel].Power(lowHz, highHz), Floors.Power);
    }

    /// <summary>A band's edges for one recording.</summary>
    protected (double LowHz, double HighHz) Own(StageRow row, FrequencyBand band)
    {
        double scale = AlphaAnchored ? row.Once(AlphaPeakHz) / UsualAlphaHz : 1;
        return (scale * band.LowHz, scale * band.HighHz);
    }

    protected sealed override FeaturePlan Plan(SignalLayout input)
    {
        CarriedBands carried = CarriedBands.Of(Used, input.SampleRate, WindowSeconds, Id);
        return carried.Noted(Plan(input, carried.Bands));
    }

    protected abstract FeaturePlan Plan(SignalLayout input, FrequencyBand[] carried);

    // From the mean spectrum of all kept epochs and all channels.
    private static double AlphaPeakHz(StageRow row)
    {
        const double WindowSeconds = 2;
        Welch welch = new(row.Recording.SampleRate, WindowSeconds);
        EpochSpectra spectra = row.Spectra(WindowSeconds);
        float[] sum = new float[welch.Bins];
        for (int i = 0, channels = row.Recording.Channels.Count; i < row.Epochs.Count * channels; i++)
        {
            System.Numerics.Tensors.TensorPrimitives.Add(sum, spectra[i / channels, i % channels].Density, sum);
        }

        SpectralShape shape = SpectralShape.Of(sum, welch.BinHz, 2, Math.Min(30, 0.45 * row.Recording.SampleRate));
        bool clear = shape.AlphaProminence >= LeastProminence;
        row.Notice(
            clear ? Say($"its alpha peak is at {shape.AlphaPeakHz:0.0} Hz.") : "it shows no alpha peak, so the bands are not moved."
        );
        return clear ? shape.AlphaPeakHz : UsualAlphaHz;
    }
}
