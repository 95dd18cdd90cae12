using System.Numerics;

namespace NeuroML.Recordings;

/// <summary>The electrodes of a simulated head, onto which sources are mixed.</summary>
internal sealed class SimulatedScalp(int length, SplitMix random)
{
    public const double SampleRate = 250;

    public static readonly string[] Names =
    [
        "Fp1",
        "Fp2",
        "F7",
        "F3",
        "Fz",
        "F4",
        "F8",
        "T7",
        "C3",
        "Cz",
        "C4",
        "T8",
        "P7",
        "P3",
        "Pz",
        "P4",
        "P8",
        "O1",
        "O2",
    ];

    // No cap sits quite where it should.
    private readonly Vector3[] _places =
    [
        .. Names.Select(name =>
            Vector3.Normalize(
                TenFiveSystem.Positions[name]
                    + (0.03f * new Vector3((float)random.Normal(), (float)random.Normal(), (float)random.Normal()))
            )
        ),
    ];

    /// <summary>The electrodes' channels, and one more for the ECG.</summary>
    public float[] Samples { get; } = new float[(Names.Length + 1) * length];

    public int Length => length;

    /// <summary>How much of a source at one place reaches another: a bell curve of the angle between them.</summary>
    public static double Reach(Vector3 from, Vector3 to, double widthDegrees) =>
        Math.Exp(-0.5 * Math.Pow(double.RadiansToDegrees(Math.Acos(Math.Clamp(Vector3.Dot(from, to), -1, 1))) / widthDegrees, 2));

    public void AddSource(float[] wave, double microvolts, Vector3 place, double widthDegrees)
    {
        for (int c = 0; c < _places.Length; c++)
        {
            AddToChannel(wave, microvolts * Reach(place, _places[c], widthDegrees), c);
        }
    }

    public void AddToChannel(float[] wave, double microvolts, int channel)
    {
        Span<float> samples = Samples.AsSpan(channel * length, length);
        float gain = (float)microvolts;
        for (int i = 0; i < samples.Length; i++)
        {
            samples[i] += gain * wave[i];
        }
    }
}
