using System.Numerics.Tensors;
using NeuroML.Signal;

namespace NeuroML;

/// <summary>The base of the two wavelet stages. Both continue an epoch periodically, which keeps its energy.</summary>
internal abstract record WaveletBaseStage : FeatureStage
{
    [Option("wavelet", "`db1` to `db10`, or `sym2` to `sym10`.", IsMain = true)]
    public string Name { get; init; } = "db4";

    [Option("levels", "How often the band is halved.", Min = 1, Max = 10)]
    public int Levels { get; init; } = 5;

    protected internal override string? FindFault() =>
        Wavelet.Names.Contains(Name) ? null : $"there is no wavelet {Quoted(Name)}. Use db1 to db10, or sym2 to sym10.";

    protected static string Range(double lowHz, double highHz) => Say($"{lowHz:0.##}-{highHz:0.##}Hz");

    /// <summary>Writes the log₁₀ of each part's energy for each sample of the epoch, and then each one's entropy, from 0 to 1.</summary>
    protected static void Describe(float[][] parts, int samples, Span<float> output, int steps = 1)
    {
        for (int i = 0; i < parts.Length * steps; i++)
        {
            float[] whole = parts[i / steps];
            float[] part = TimeSteps.Part(whole, i % steps, steps).ToArray();
            double[] energies = Array.ConvertAll(part, value => (double)value * value);
            double energy = energies.Sum() / samples * whole.Length / part.Length;
            output[i] = Floors.Log(energy);
            bool hasEntropy = part.Length >= 2 && !(energy <= Floors.Power);
            output[(parts.Length * steps) + i] = hasEntropy ? (float)(Entropy.Shannon(energies) / Math.Log(part.Length)) : 0;
        }
    }

    /// <summary>Subtracts the mean, since an offset would swamp the slowest part and leave rounding noise in the others.</summary>
    protected static float[] Centred(ReadOnlySpan<float> signal)
    {
        float[] centred = new float[signal.Length];
        TensorPrimitives.Subtract(signal, (float)Moments.Of(signal).Mean, centred);
        return centred;
    }
}
