using System.Numerics.Tensors;
using NeuroML.Signal;

namespace NeuroML;

/// <summary>A feature stage that works on the power in bands of the spectrum.</summary>
internal abstract record BandStage : SpectralStage
{
    // The classical bands are laid out around an alpha peak at this frequency.
    private const double UsualAlphaHz = 10;

    // A peak that rises less above the aperiodic fit, in log₁₀ of power, may be noise, and does not move the bands.
    private const double LeastProminence = 0.15;

    // The aperiodic fit avoids drift below and muscle above.
    private const double FitLowHz = 2;
    private const double FitHighHz = 30;

    [Option("bands", CarriedBands.Summary)]
    public IReadOnlyList<FrequencyBand> Bands { get; init; } = FrequencyBand.Classical;

    [Option("alpha-anchored", "Whether to multiply every edge by the recording's own alpha peak over 10 Hz.")]
    public bool AlphaAnchored { get; init; }

    /// <summary>The bands that the stage reads.</summary>
    protected virtual IEnumerable<FrequencyBand> Used => Bands;

    protected internal override string? FindFault() => CarriedBands.Validate(Bands) ?? base.FindFault();

    /// <summary>Returns the power in a band, raised to a floor so that it can stand under a logarithm or in a ratio.</summary>
    protected double Power(StageRow row, int epoch, int channel, FrequencyBand band)
    {
        (double lowHz, double highHz) = EdgesFor(row, band);
        return Math.Max(Spectra(row)[epoch, channel].Power(lowHz, highHz), Floors.Power);
    }

    /// <summary>Returns a band's edges for one recording, which follow its alpha peak if the bands are anchored.</summary>
    protected (double LowHz, double HighHz) EdgesFor(StageRow row, FrequencyBand band)
    {
        double scale = AlphaAnchored ? row.Once(AlphaPeakHz) / UsualAlphaHz : 1;
        return (scale * band.LowHz, scale * band.HighHz);
    }

    protected sealed override FeaturePlan Plan(SignalLayout input)
    {
        CarriedBands carried = CarriedBands.Of(Used, input.SampleRate, WindowSeconds, Id);
        return carried.AddNotice(Plan(input, carried.Bands));
    }

    protected abstract FeaturePlan Plan(SignalLayout input, FrequencyBand[] carried);

    /// <summary>Finds the alpha peak in the mean spectrum of all kept epochs and all channels.</summary>
    private static double AlphaPeakHz(StageRow row)
    {
        const double WindowSeconds = 2;
        Welch welch = new(row.Recording.SampleRate, WindowSeconds);
        EpochSpectra spectra = row.Spectra(WindowSeconds);
        float[] sum = new float[welch.Bins];
        for (int epoch = 0; epoch < row.Epochs.Count; epoch++)
        {
            for (int channel = 0; channel < row.Recording.Channels.Count; channel++)
            {
                TensorPrimitives.Add(sum, spectra[epoch, channel].Density, sum);
            }
        }

        double highHz = Math.Min(FitHighHz, HighestFitShareOfRate * row.Recording.SampleRate);
        SpectralShape shape = SpectralShape.Of(sum, welch.BinHz, FitLowHz, highHz);
        if (shape.AlphaProminence >= LeastProminence)
        {
            row.Notice(Say($"its alpha peak is at {shape.AlphaPeakHz:0.0} Hz."));
            return shape.AlphaPeakHz;
        }

        row.Notice("it shows no alpha peak, so the bands are not moved.");
        return UsualAlphaHz;
    }
}
