using System.Numerics;
using MathNet.Numerics.Statistics;

namespace NeuroML.Signal;

/// <summary>
/// Labels components by rules on their map, spectrum and time course. It is NeuroML's own, and is not ICLabel. docs/cleaning.md has the
/// rules.
/// </summary>
/// <param name="sampleRate">The sample rate in Hz.</param>
/// <param name="positions">
/// Each channel's place, or null. Without any near the eyes, only EOG shows an eye component with confidence.
/// </param>
/// <param name="eog">EOG channels, filtered as the components were.</param>
/// <param name="ecg">ECG channels, likewise.</param>
internal sealed class ComponentLabeller(
    double sampleRate,
    IReadOnlyList<Vector3?> positions,
    IReadOnlyList<float[]> eog,
    IReadOnlyList<float[]> ecg
)
{
    private const double Labelled = 0.5;

    private readonly Welch _welch = new(sampleRate, 1);

    // An ECG lead that has come loose shows EEG, and would condemn a brain component.
    private readonly float[][] _beating = [.. ecg.Where(lead => Heartbeats.Regularity(lead, sampleRate) > 0.4)];

    /// <summary>Whether the montage can tell an eye component by its map: it has electrodes both on the forehead and behind it.</summary>
    public static bool SeesEyes(IReadOnlyList<Vector3?> positions) =>
        positions.Any(IsForehead) && positions.Count(place => place is not null && !IsNearEyes(place)) >= 2;

    /// <summary>Labels one component.</summary>
    /// <param name="map">Its value in each channel.</param>
    /// <param name="course">Its time course, high-passed at about 1 Hz.</param>
    public ComponentLabel Label(IReadOnlyList<double> map, float[] course)
    {
        float[] density = _welch.Estimate(course, 1);
        double Level(double lowHz, double highHz) =>
            Spectrum.BinsOf(lowHz, highHz, _welch.BinHz, density.Length) is { Count: > 0 } bins
                ? Moments.MeanOf(density.AsSpan(bins.First, bins.Count))
                : 0;
        double total = Sums.Of(density) * _welch.BinHz;
        double slow = 5 * Level(1, 5) / total;
        double fast = Math.Min(Level(20, 30), 2 * Level(30, 40)) / Level(4, 14);
        double alpha = Level(8, 13) / Math.Max(Level(4, 7), Level(14, 18));

        // Less its median, a map is about the same under any reference.
        double middle = map.Median();
        double[] sizes = [.. map.Select(value => Math.Abs(value - middle))];
        double[] sorted = [.. sizes.OrderDescending()];
        double lone = sorted.Length < 8 ? 0 : Ramp(sorted[1] / sorted[0], 0.25, 0.12);
        double unrhythmic = Ramp(alpha, 1.6, 1.1);
        ComponentLabel[] fits =
        [
            new(ComponentKind.LineNoise, Ramp(3 * Math.Max(Level(49, 51), Level(59, 61)) / total, 0.3, 0.7)),
            new(
                ComponentKind.Heart,
                Math.Max(Ramp(Likeness(course, _beating), 0.35, 0.65), Ramp(Heartbeats.Regularity(course, sampleRate), 0.5, 0.8))
            ),
            new(ComponentKind.ChannelNoise, Math.Min(lone, unrhythmic)),
            new(
                ComponentKind.Eye,
                Math.Max(
                    Math.Min(Ramp(Likeness(course, eog), 0.5, 0.8), Ramp(slow, 0.2, 0.4)),
                    Math.Min(
                        Math.Min(Ramp(slow, 0.35, 0.6), unrhythmic),
                        SeesEyes(positions) ? EyeMap(sizes, course) : 0.6 * Ramp(Math.Abs(Moments.Of(course).Skewness), 1, 2)
                    )
                )
            ),
            new(
                ComponentKind.Muscle,
                Math.Max(Math.Min(Ramp(fast, 0.4, 1), Ramp(alpha, 2, 1.3)), Math.Min(Ramp(fast, 0.1, 0.3), Ramp(Burstiness(course), 2, 5)))
            ),
        ];

        // A sharp sign, such as a line or a beat, outranks a broad one that comes with it.
        ComponentLabel best = fits.Where(fit => fit.Confidence >= 0.8).DefaultIfEmpty(fits.MaxBy(fit => fit.Confidence)).First();
        double brain = Math.Min(1 - best.Confidence, Math.Max(Ramp(fast, 0.7, 0.3), Ramp(alpha, 1, 2)));
        if (best.Confidence > Labelled)
        {
            return best;
        }

        return brain >= Labelled ? new(ComponentKind.Brain, brain) : new(ComponentKind.Other, 1 - Math.Max(brain, best.Confidence));
    }

    // 0 at one value and 1 at another, and 0 for NaN.
    private static double Ramp(double value, double none, double full) =>
        double.IsNaN(value) ? 0 : Math.Clamp((value - none) / (full - none), 0, 1);

    private static bool IsForehead(Vector3? place) => place is { Y: > 0.75f, Z: < 0.3f };

    private static bool IsNearEyes(Vector3? place) => place is { Y: > 0.5f, Z: < 0.45f };

    private static double Likeness(float[] course, IReadOnlyList<float[]> leads) =>
        leads.Select(lead => Math.Abs(ChannelAlgebra.Correlation(course, lead))).DefaultIfEmpty().Max();

    // The excess kurtosis of what lies above 20 Hz, where muscle comes in bursts and the brain's activity is steady.
    private double Burstiness(float[] course)
    {
        float[] fast = [.. course];
        IirDesign.Butterworth(4, Math.Min(20, sampleRate / 3), null, sampleRate).ApplyZeroPhase(fast, 1);
        return Moments.Of(fast).Kurtosis;
    }

    // Frontal brain activity spreads back over the head, and the eyes' field falls off steeply. Rare large events allow a gentler fall.
    private double EyeMap(double[] sizes, float[] course)
    {
        double near = sizes.Where((_, c) => IsNearEyes(positions[c])).Max();
        double far = sizes.Where((_, c) => positions[c] is not null && !IsNearEyes(positions[c])).Max();
        return Math.Max(Ramp(far / near, 0.5, 0.3), Math.Min(Ramp(far / near, 0.85, 0.6), Ramp(Moments.Of(course).Kurtosis, 1.5, 4)));
    }
}
