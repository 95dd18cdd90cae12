namespace NeuroML.Testing;

/// <summary>Simulated resting EEG: a falling background that neighbouring channels share, and alpha. Patients also have theta.</summary>
internal static class SimulatedEeg
{
    public const int Rate = 160;

    public static string[] Channels => ["Fp1", "Fp2", "F3", "F4", "C3", "C4", "P3", "P4", "O1", "O2"];

    /// <summary>The first channels × time, in µV.</summary>
    public static float[] Person(int seed, bool isPatient, double seconds, int channels = 10)
    {
        Random random = new(seed);
        int length = (int)(seconds * Rate);
        double gain = 0.8 + (0.4 * random.NextDouble());
        double alphaHz = 9.5 + random.NextDouble();
        double[][] sources = [.. Enumerable.Range(0, channels + 2).Select(_ => Source())];
        return
        [
            .. Enumerable
                .Range(0, channels * length)
                .Select(i => (float)(gain * ((0.6 * At(i, 0)) + At(i, 1) + (0.6 * At(i, 2)) + Noise()))),
        ];

        double At(int index, int shift) => sources[(index / length) + shift][index % length];

        double Noise() => MathNet.Numerics.Distributions.Normal.Sample(random, 0, 1);

        double[] Source()
        {
            double[] background = Resonance(0, 0.9);
            double[] alpha = Resonance(alphaHz, 0.97);
            double[] theta = Resonance(6, 0.97);
            return [.. background.Select((value, i) => (4 * value) + (2 * alpha[i]) + ((isPatient ? 2.5 : 0.5) * theta[i]))];
        }

        double[] Resonance(double hz, double memory)
        {
            System.Numerics.Complex turn = System.Numerics.Complex.FromPolarCoordinates(memory, 2 * Math.PI * hz / Rate);
            System.Numerics.Complex state = 0;
            double[] wave = new double[length];

            // It starts from rest, and needs a second to forget that.
            for (int i = -Rate; i < length; i++)
            {
                state = (state * turn) + Noise();
                wave[Math.Max(i, 0)] = state.Real;
            }

            return wave;
        }
    }
}
