using NeuroML.Signal;

namespace NeuroML;

/// <summary>A view that is computed from an epoch's <see cref="WindowSpectra"/>. All such stages of a pipeline share them.</summary>
internal abstract record FourierViewStage : FeatureStage
{
    /// <summary>Writes one value for each of a view's names.</summary>
    protected delegate void ViewKernel(WindowSpectra spectra, Span<float> output);

    protected static string BandName(BinRange band) => Say($"{band.LowHz}-{band.HighHz}Hz");

    protected sealed override FeaturePlan Plan(SignalLayout input)
    {
        ViewFrequencies frequencies = new(input.SampleRate);
        if (frequencies.Bands.Count < 2)
        {
            return FeaturePlan.StepAside(Say($"a rate of {input.SampleRate} Hz carries fewer than two of its bands"));
        }

        FeaturePlan plan = Plan(input, frequencies);
        if (plan.Notice is null && frequencies.All.HighHz < ViewFrequencies.HighHz)
        {
            return plan with { Notice = Say($"at a rate of {input.SampleRate} Hz, it ends at {frequencies.All.HighHz} Hz.") };
        }

        return plan;
    }

    protected abstract FeaturePlan Plan(SignalLayout input, ViewFrequencies frequencies);

    /// <summary>Names each channel's features as <c>Channel.stage.detail</c>.</summary>
    protected string[] ForEachChannel(SignalLayout input, IEnumerable<string> details)
    {
        string[] endings = [.. details.Select(detail => $".{Id}.{detail}")];
        return [.. input.Channels.SelectMany(channel => endings.Select(ending => channel + ending))];
    }

    protected static FeaturePlan Computing(IReadOnlyList<string> names, ViewFrequencies frequencies, ViewKernel kernel) =>
        new(names, (row, epoch, output) => kernel(SpectraOf(row, epoch, frequencies), output));

    protected static WindowSpectra SpectraOf(StageRow row, int epoch, ViewFrequencies frequencies)
    {
        return row.Shared((typeof(WindowSpectra), row.Epochs[epoch]), Transform, isBounded: row.Epochs.Count == 1);

        WindowSpectra Transform()
        {
            Recording recording = row.Recording;
            Range[] stretches = ContinuousStretches.Within(recording, row.Epochs[epoch]);
            int windowLength = ContinuousStretches.FittingLength(recording, stretches, ViewFrequencies.WindowSeconds);
            return new WindowSpectra(recording.Samples.Span, recording.Channels.Count, stretches, windowLength, frequencies);
        }
    }
}
