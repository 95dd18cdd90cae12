using System.Numerics;

namespace NeuroML.Recordings;

/// <summary>Simulates one person at rest. Every trait and noise is drawn alike for all classes, and a stroke only scales them.</summary>
internal sealed class RestingEeg
{
    private const int Patches = 30;

    private readonly SplitMix _random;
    private readonly SimulatedScalp _scalp;
    private readonly Waves _waves;
    private readonly double _gain;

    private RestingEeg(int seed, int seconds)
    {
        int length = (int)(seconds * SimulatedScalp.SampleRate);
        _random = new SplitMix(seed);
        _scalp = new SimulatedScalp(length, _random);
        _waves = new Waves(length, _random);
        _gain = Spread(0.25);
    }

    /// <param name="seed">The person.</param>
    /// <param name="seconds">The length.</param>
    /// <param name="side">−1 for a lesion on the left, 1 on the right.</param>
    /// <param name="focal">The strength of slowing over the lesion, and of the loss of faster rhythms there. 0 for none.</param>
    /// <param name="diffuse">The strength of slowing on both sides. 0 for none.</param>
    public static Recording Simulate(int seed, int seconds, int side, double focal, double diffuse)
    {
        RestingEeg person = new(seed, seconds);
        Vector3 lesion = TenFiveSystem.At(person._random.Uniform(50, 75), side * person._random.Uniform(70, 110));
        person.AddBackground();
        person.AddRhythms(lesion, focal, diffuse);
        person.AddSlowing(lesion, focal, diffuse);
        person.AddArtifacts();
        return new Recording(
            person._scalp.Samples,
            SimulatedScalp.SampleRate,
            [.. SimulatedScalp.Names.Select(name => $"EEG {name}"), "ECG"]
        );
    }

    private double Spread(double logSigma) => Math.Exp(logSigma * _random.Normal());

    // Patches lie on a golden-angle spiral, which covers the scalp evenly.
    private void AddBackground()
    {
        double exponent = _random.Uniform(1.2, 1.7);
        for (int patch = 0; patch < Patches; patch++)
        {
            Vector3 place = TenFiveSystem.At(double.RadiansToDegrees(Math.Acos(1 - (1.25 * (patch + 0.5) / Patches))), 137.508 * patch);
            _scalp.AddSource(_waves.Background(exponent + (0.08 * _random.Normal())), 5 * _gain * Spread(0.2), place, 25);
        }
    }

    private void AddRhythms(Vector3 lesion, double focal, double diffuse)
    {
        double alphaHz = Math.Max(6, Math.Clamp(10 + (0.8 * _random.Normal()), 8, 12.5) - (0.3 * focal) - (0.9 * diffuse));
        double alpha = 12 * Spread(0.35);
        double mu = 3.5 * Spread(0.4);
        double beta = 2 * Spread(0.35);
        double betaHz = _random.Uniform(17, 24);
        foreach (int side in (int[])[-1, 1])
        {
            Add(alphaHz, 1.2, alpha, TenFiveSystem.At(80, side * 157), 28);
            Add(alphaHz, 1.5, alpha / 2, TenFiveSystem.At(55, side * 140), 25);
            Add(alphaHz + 0.7, 2, mu, TenFiveSystem.At(45, side * 92), 20);
            Add(betaHz, 7, beta, TenFiveSystem.At(48, side * 60), 30);
        }

        Add(_random.Uniform(5.5, 6.5), 2, 2.5 * Spread(0.4), TenFiveSystem.At(40, 0), 28);

        void Add(double hz, double widthHz, double microvolts, Vector3 place, double widthDegrees) =>
            _scalp.AddSource(
                _waves.Rhythm(hz, widthHz),
                _gain * microvolts * Spread(0.12) / (1 + (0.9 * focal * SimulatedScalp.Reach(lesion, place, 50))),
                place,
                widthDegrees
            );
    }

    private void AddSlowing(Vector3 lesion, double focal, double diffuse)
    {
        _scalp.AddSource(_waves.Rhythm(_random.Uniform(1.5, 2.5), 1.6), 8 * _gain * focal * Spread(0.25), lesion, 28);
        _scalp.AddSource(_waves.Rhythm(_random.Uniform(4.5, 6), 2), 3.5 * _gain * focal * Spread(0.25), lesion, 33);
        double strength = _gain * diffuse * Spread(0.25);
        foreach (double azimuth in (double[])[-135, -40, 40, 135])
        {
            _scalp.AddSource(_waves.Rhythm(_random.Uniform(1.2, 2.2), 1.5), 4 * strength, TenFiveSystem.At(55, azimuth), 35);
            _scalp.AddSource(_waves.Rhythm(_random.Uniform(5, 6.5), 2), 3.5 * strength, TenFiveSystem.At(55, azimuth), 35);
        }
    }

    private void AddArtifacts()
    {
        _scalp.AddSource(_waves.Bumps(_random.Uniform(2, 12), 0.25, 0.4), 150 * Spread(0.25), TenFiveSystem.At(105, 0), 27);
        foreach (int side in (int[])[-1, 1])
        {
            _scalp.AddSource(_waves.Muscle(_random.Uniform(0.5, 3)), 20 * Spread(0.4), TenFiveSystem.At(98, side * 82), 17);
        }

        float[] mains = _waves.Tone(50);
        float[] heart = _waves.Heart(_random.Uniform(55, 85));
        double hum = 2 * Spread(0.7);
        for (int channel = 0; channel < SimulatedScalp.Names.Length; channel++)
        {
            _scalp.AddToChannel(mains, hum * Spread(0.4), channel);
            _scalp.AddToChannel(_waves.White(), 0.8 * Spread(0.2), channel);
        }

        _scalp.AddSource(heart, 6 * Spread(0.4), TenFiveSystem.At(125, -115), 45);
        _scalp.AddToChannel(heart, 900 * Spread(0.2), SimulatedScalp.Names.Length);
        _scalp.AddToChannel(_waves.White(), 10, SimulatedScalp.Names.Length);
    }
}
