namespace NeuroML.Testing;

/// <summary>Test signals, and a comparison for them.</summary>
internal static class Signals
{
    /// <summary>Uniform from −0.5 to 0.5, by Park and Miller's generator. tests/reference/make.py draws the same numbers.</summary>
    public static float[] Noise(int count, int seed)
    {
        long state = (seed * 7919L) + 12345;
        return [.. Enumerable.Range(0, count).Select(_ => (float)(((state = state * 48271 % int.MaxValue) / (double)int.MaxValue) - 0.5))];
    }

    public static float[] Sine(int count, double sampleRate, double hz, double amplitude = 1) =>
        [.. Enumerable.Range(0, count).Select(i => (float)(amplitude * double.SinPi(2 * hz * i / sampleRate)))];

    /// <summary>An offset, alpha, mains and noise, in µV. tests/reference/make.py builds the same.</summary>
    public static float[] Mixture(int count, double sampleRate, int seed = 1) =>
        [
            .. Noise(count, seed)
                .Select(
                    (noise, i) =>
                        (float)(
                            100
                            + (20 * double.SinPi(2 * 10.3 * i / sampleRate))
                            + (5 * double.SinPi(2 * 50 * i / sampleRate))
                            + (30.0 * noise)
                        )
                ),
        ];

    public static void AssertNear(IEnumerable<double> expected, IEnumerable<float> actual, double absolute, double relative = 0)
    {
        double[] wanted = [.. expected];
        float[] found = [.. actual];
        Assert.Equal(wanted.Length, found.Length);
        for (int i = 0; i < wanted.Length; i++)
        {
            if (!(Math.Abs(wanted[i] - found[i]) <= absolute + (relative * Math.Abs(wanted[i]))))
            {
                Assert.Fail($"Value {i} is {found[i]}, and should be {wanted[i]}.");
            }
        }
    }

    public static void AssertNear(IEnumerable<float> expected, IEnumerable<float> actual, double absolute, double relative = 0) =>
        AssertNear(expected.Select(value => (double)value), actual, absolute, relative);
}
