using NeuroML.Signal;

namespace NeuroML;

/// <summary>The power spectra of one recording, by epoch and channel.</summary>
public sealed class EpochSpectra
{
    private readonly Welch _welch;
    private readonly int _channels;
    private readonly float[] _density;

    internal EpochSpectra(Recording recording, Epoch[] epochs, SpectrumOptions options)
    {
        _welch = new Welch(recording.SampleRate, options.WindowSeconds, options.Multitaper, options.Hamming);
        _channels = recording.Channels.Count;
        _density = new float[checked(epochs.Length * _channels * _welch.Bins)];

        // Consecutive epochs of one length go to the estimator together, which lets it fill its vector lanes.
        int first = 0;
        while (first < epochs.Length)
        {
            int length = epochs[first].Length;
            int end = first + 1;
            while (end < epochs.Length && epochs[end].Length == length)
            {
                end++;
            }

            int[] starts =
            [
                .. epochs[first..end].SelectMany(epoch => Enumerable.Range(0, _channels).Select(c => (c * recording.Length) + epoch.Start)),
            ];
            Span<float> density = _density.AsSpan(first * _channels * _welch.Bins, starts.Length * _welch.Bins);
            _welch.Estimate(recording.Samples.Span, starts, length, density);
            first = end;
        }
    }

    /// <summary>Gets the spectrum of one channel of one epoch.</summary>
    public Spectrum this[int epoch, int channel] =>
        new(_density.AsSpan(((epoch * _channels) + channel) * _welch.Bins, _welch.Bins), _welch.BinHz);
}
