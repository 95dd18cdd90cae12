using NeuroML.Signal;

namespace NeuroML.Recordings;

/// <summary>
/// Random time courses for simulated sources. How many numbers each draws depends on the length alone, or on its own draws.
/// </summary>
internal sealed class Waves(int length, SplitMix random)
{
    private const double Rate = SimulatedScalp.SampleRate;

    // Filters start from rest, and need this long to forget it.
    private const int RunIn = (int)(4 * Rate);

    /// <summary>
    /// Noise of unit spread whose power falls as 1 / f^exponent from about 0.5 Hz: a sum of relaxations two octaves apart.
    /// </summary>
    public float[] Background(double exponent)
    {
        float[] sum = new float[length];
        for (double cornerHz = 0.4; cornerHz < Rate / 2; cornerHz *= 4)
        {
            double keep = Math.Exp(-2 * Math.PI * cornerHz / Rate);
            double weight = Math.Pow(cornerHz, (1 - exponent) / 2) * Math.Sqrt(1 - (keep * keep));
            double state = 0;
            for (int i = -RunIn; i < length; i++)
            {
                state = (keep * state) + random.NextDouble() - 0.5;
                if (i >= 0)
                {
                    sum[i] += (float)(weight * state);
                }
            }
        }

        return Normalised(sum);
    }

    /// <summary>A rhythm of unit spread that waxes and wanes.</summary>
    public float[] Rhythm(double hz, double widthHz)
    {
        (double sin, double cos) = double.SinCosPi(2 * hz / Rate);
        double keep = Math.Exp(-Math.PI * widthHz / Rate);
        double real = 0;
        double imaginary = 0;
        float[] wave = new float[length];
        for (int i = -RunIn; i < length; i++)
        {
            (real, imaginary) = (
                (keep * ((cos * real) - (sin * imaginary))) + random.NextDouble() - 0.5,
                keep * ((sin * real) + (cos * imaginary))
            );
            wave[Math.Max(i, 0)] = (float)imaginary;
        }

        return Normalised(wave);
    }

    public float[] White() => Normalised([.. Enumerable.Range(0, length).Select(_ => (float)(random.NextDouble() - 0.5))]);

    public float[] Tone(double hz)
    {
        double phase = random.Uniform(0, 2);
        return [.. Enumerable.Range(0, length).Select(i => (float)double.SinPi((2 * hz * i / Rate) + phase))];
    }

    /// <summary>Smooth bumps about 1 high, at random moments.</summary>
    public float[] Bumps(double perMinute, double shortestSeconds, double longestSeconds)
    {
        float[] wave = new float[length];
        for (double time = Wait(); time * Rate < length; time += Wait() + longestSeconds)
        {
            int start = (int)(time * Rate);
            int count = (int)(Rate * random.Uniform(shortestSeconds, longestSeconds));
            double height = random.Uniform(0.7, 1.3);
            for (int i = 0; i < count && start + i < length; i++)
            {
                wave[start + i] = (float)(height * Math.Pow(double.SinPi(Math.Pow((double)i / count, 0.75)), 2));
            }
        }

        return wave;

        double Wait() => -Math.Log(1 - random.NextDouble()) * 60 / perMinute;
    }

    /// <summary>Bursts of noise above 20 Hz, over a faint steady tension.</summary>
    public float[] Muscle(double perMinute)
    {
        float[] noise = White();
        float[] bursts = Bumps(perMinute, 0.5, 2);
        IirDesign.Butterworth(2, 20, 100, Rate).ApplyZeroPhase(noise, 1);
        return [.. noise.Zip(bursts, (value, burst) => value * (0.05f + burst))];
    }

    /// <summary>Heartbeats with an R wave of 1.</summary>
    public float[] Heart(double perMinute)
    {
        (double At, double Width, double Height)[] shape =
        [
            (-0.17, 0.025, 0.12),
            (-0.03, 0.01, -0.1),
            (0, 0.011, 1),
            (0.03, 0.01, -0.2),
            (0.27, 0.05, 0.28),
        ];
        float[] wave = new float[length];
        for (double beat = random.NextDouble(); beat * Rate < length; beat += 60 / perMinute * random.Uniform(0.94, 1.06))
        {
            for (int i = Math.Max(0, (int)((beat - 0.3) * Rate)); i < Math.Min(length, (beat + 0.5) * Rate); i++)
            {
                foreach ((double at, double width, double height) in shape)
                {
                    wave[i] += (float)(height * Math.Exp(-0.5 * Math.Pow(((i / Rate) - beat - at) / width, 2)));
                }
            }
        }

        return wave;
    }

    private static float[] Normalised(float[] wave)
    {
        Moments moments = Moments.Of(wave);
        float mean = (float)moments.Mean;
        float scale = (float)(1 / Math.Sqrt(moments.Variance));
        return Array.ConvertAll(wave, value => (value - mean) * scale);
    }
}
