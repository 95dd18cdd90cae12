using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace NeuroML.Evaluation.Tests;

/// <summary>Writes simulated cohorts for the audit. Signals are shaped in the frequency domain, by none of the product's filters.</summary>
public abstract class PlantedCohort : Scratch
{
    protected const int Rate = 128;

    protected static readonly string[] Channels = ["Fz", "C3", "Cz", "C4", "Pz", "Oz"];

    /// <summary>A 1/f background with alpha. The same seed and length give the same signal at any rate that can hold it.</summary>
    /// <param name="seed">Decides the person.</param>
    /// <param name="response">A filter's gain at each frequency in Hz.</param>
    /// <param name="rate">In Hz.</param>
    /// <param name="seconds">The length.</param>
    protected static Recording Person(int seed, Func<double, double>? response = null, int rate = Rate, int seconds = 8)
    {
        SplitMix person = new(seed);
        double slope = 0.65 + (0.2 * person.NextDouble());
        double alphaHz = 9.5 + person.NextDouble();
        double gain = 0.9 + (0.2 * person.NextDouble());
        List<float> samples = [];
        foreach (string _ in Channels)
        {
            SplitMix channel = new(person.Next(int.MaxValue));
            Complex[] spectrum = new Complex[rate * seconds];
            for (int bin = 1; bin < spectrum.Length / 2; bin++)
            {
                double hz = (double)bin / seconds;
                double shape = Math.Pow(Math.Max(hz, 1), -slope) + Math.Exp(-Math.Pow(hz - alphaHz, 2) / 2);
                double size = 3 * gain * shape * (response?.Invoke(hz) ?? 1) * Math.Sqrt(-Math.Log(1 - channel.NextDouble()));
                spectrum[bin] = Complex.FromPolarCoordinates(size, Math.Tau * channel.NextDouble());
            }

            Fourier.Inverse(spectrum, FourierOptions.NoScaling);
            samples.AddRange(spectrum.Select(value => (float)value.Real));
        }

        return new Recording(samples.ToArray(), rate, Channels);
    }

    /// <summary>A copy in which each sample is replaced, given its channel, its index and its value.</summary>
    protected static Recording Mapped(Recording eeg, Func<int, int, float, double> change) =>
        new(
            eeg.Samples.ToArray().Select((value, i) => (float)change(i / eeg.Length, i % eeg.Length, value)).ToArray(),
            eeg.SampleRate,
            eeg.Channels
        );

    protected static Recording Cropped(Recording eeg, int start, int length) =>
        new(eeg.Block(start, length), eeg.SampleRate, eeg.Channels);

    /// <summary>The subjects are s0, s1 and so on, and their labels alternate between a and b.</summary>
    protected Cohort CohortOf(IEnumerable<Recording> recordings, string name = "cohort")
    {
        string table = "file,subject,label\n";
        foreach ((int i, Recording eeg) in recordings.Index())
        {
            using MemoryStream edf = new();
            EdfWriter.Write(edf, eeg, [], "X");
            Write($"{name}/s{i}.edf", edf.ToArray());
            table += $"s{i}.edf,s{i},{"ab"[i % 2]}\n";
        }

        return Cohort.Load(Write($"{name}/cohort.csv", table));
    }
}
