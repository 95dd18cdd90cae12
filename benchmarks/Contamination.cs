using System.Numerics;

namespace NeuroML.Benchmarks;

/// <summary>A real, clean recording with artifacts added: simulated blinks, muscle and mains, and another person's real ECG.</summary>
internal sealed class Contamination
{
    private readonly Random _random;
    private readonly Vector3[] _places;
    private readonly float[] _dirty;

    /// <param name="cohort">The folder of the stress cohort.</param>
    /// <param name="person">From 0 to 35. It also seeds the artifacts.</param>
    /// <param name="strength">At 1, blinks are about 150 µV, muscle bursts 30 µV RMS, R waves 40 µV and mains 15 µV.</param>
    /// <remarks>
    /// It takes the recording made during the task. The rules of cleaning were set on those made at rest, with other artifacts.
    /// </remarks>
    public Contamination(string cohort, int person, double strength)
    {
        Clean = RecordingFile.Open(Path.Combine(cohort, $"Subject{person:00}_2.edf")).Read();
        _random = new Random(1000 + person);
        _places = [.. Electrodes.Locate(Clean.Channels).Select(place => place!.Value)];
        _dirty = Clean.Samples.ToArray();

        // In a few recordings the ECG lead was loose, and shows no beats.
        Ecg = Enumerable
            .Range(person + 11, 36)
            .Select(donor =>
                RecordingFile
                    .Open(Path.Combine(cohort, $"Subject{donor % 36:00}_1.edf"))
                    .Read()
                    .Auxiliary!.Change(lead => IirDesign.Butterworth(2, 1, null, Clean.SampleRate).ApplyZeroPhase(lead, 1))
                    .Channel(0)
                    .ToArray()
            )
            .First(lead => Moments.Of(lead).Kurtosis > 2);
        float beat = Ecg.Select(Math.Abs).Order().ElementAt((int)(0.995 * Ecg.Length));
        Vector3 axis = Vector3.Normalize(new((float)Between(0.6, 1), (float)Between(-0.6, 0.6), (float)Between(-0.4, 0.4)));

        // The eyes are two dipoles that point up and forward, and the heart is so far off that its field is a gradient.
        float depth = (float)Between(0.5, 0.75);
        Add(ComponentKind.Eye, Pulses(Between(8, 25), 0.2, 0.45), 150 * strength, place =>
            Eye(place, new(-0.3f, 0.75f, -depth)) + Eye(place, new(0.3f, 0.75f, -depth))
        );
        Add(ComponentKind.Heart, [.. Ecg.Select(value => value / beat)], 40 * strength, place => Vector3.Dot(place, axis));
        Add(
            ComponentKind.LineNoise,
            [.. _dirty.Take(Clean.Length).Select((_, i) => (float)double.SinPi(100 * i / Clean.SampleRate))],
            15 * strength,
            _ => Between(0.2, 1)
        );
        foreach (float side in (float[])[-1, 1])
        {
            Vector3 muscle = Vector3.Normalize(new(side, (float)Between(-0.6, 0.6), -0.15f));
            double reach = Between(0.3, 0.55);
            float[] noise = [.. Enumerable.Range(0, Clean.Length).Select(_ => (float)Between(-3, 3))];
            IirDesign.Butterworth(2, Between(15, 25), 120, Clean.SampleRate).ApplyZeroPhase(noise, 1);
            Add(
                ComponentKind.Muscle,
                [.. noise.Zip(Pulses(Between(6, 14), 1, 3), (value, burst) => value * (0.1f + burst))],
                30 * strength,
                place => Math.Exp(-Vector3.DistanceSquared(place, muscle) / (2 * reach * reach))
            );
        }
    }

    public Recording Clean { get; }

    public Recording Dirty => new(_dirty.ToArray(), Clean.SampleRate, Clean.Channels);

    /// <summary>The ECG that was added, as its lead would show it.</summary>
    public float[] Ecg { get; }

    public List<(ComponentKind Kind, float[] Course)> Sources { get; } = [];

    /// <summary>Adds an electrode that pops, which is not among the usual artifacts.</summary>
    public void AddLooseElectrode()
    {
        Vector3 loose = _places[_random.Next(_places.Length)];
        float[] pops = [.. Pulses(20, 0.1, 0.6).Zip(Pulses(20, 0.1, 0.6), (up, down) => up - down)];
        Add(ComponentKind.ChannelNoise, pops, 120, place => place == loose ? 1 : 0);
    }

    private static double Eye(Vector3 place, Vector3 eye) =>
        Vector3.Dot(place - eye, new(0, 0.4f, 1)) / Math.Pow(Vector3.Distance(place, eye), 3);

    private double Between(double low, double high) => low + ((high - low) * _random.NextDouble());

    // A quick rise and a slower fall.
    private float[] Pulses(double perMinute, double shortestSeconds, double longestSeconds)
    {
        float[] wave = new float[Clean.Length];
        for (double time = Between(0, 30 / perMinute); time < Clean.Seconds; time += Between(0.3, 1.7) * 60 / perMinute)
        {
            int start = (int)(time * Clean.SampleRate);
            double width = Between(shortestSeconds, longestSeconds) * Clean.SampleRate / 4;
            double height = Between(0.6, 1.4);
            for (int i = 0; i < 8 * width && start + i < wave.Length; i++)
            {
                wave[start + i] += (float)(height * Math.Pow(i / width * Math.Exp(1 - (i / width)), 3));
            }
        }

        return wave;
    }

    private void Add(ComponentKind kind, float[] course, double microvolts, Func<Vector3, double> field)
    {
        double[] map = [.. _places.Select(field)];
        double gain = microvolts / map.Max(Math.Abs);
        for (int i = 0; i < _dirty.Length; i++)
        {
            _dirty[i] += (float)(gain * map[i / course.Length] * course[i % course.Length]);
        }

        Sources.Add((kind, course));
    }
}
