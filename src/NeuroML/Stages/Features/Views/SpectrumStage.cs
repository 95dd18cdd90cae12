using NeuroML.Signal;

namespace NeuroML;

[Stage("spectrum", "A view for `fusion`: each channel's log power in 24 log-spaced bands from 1 to 45 Hz, without the loudest windows.")]
internal sealed record SpectrumStage : FourierViewStage
{
    // All the Fourier views leave out the same windows, so one of them is enough to say so.
    protected override FeaturePlan Plan(SignalLayout input, ViewFrequencies frequencies) =>
        new(ForEachChannel(input, frequencies.NarrowBands.Select(BandName)), (row, epoch, output) =>
        {
            WindowSpectra spectra = SpectraOf(row, epoch, frequencies);
            SpectrumViews.Absolute(spectra, output);
            if (spectra.DroppedWindows > 0 && row.Epochs.Count == 1)
            {
                int all = spectra.Windows + spectra.DroppedWindows;
                row.Notice(Say($"{spectra.DroppedWindows} of its {all} windows are far louder than the rest or flat, and are left out."));
            }
        });
}
