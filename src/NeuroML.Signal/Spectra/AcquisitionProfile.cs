using MathNet.Numerics.Statistics;

namespace NeuroML.Signal;

/// <summary>What a recording shows of the equipment and the filters that it came through.</summary>
/// <remarks>
/// A level is a band's mean power density in dB of µV²/Hz, in the median channel. A value is NaN if the recording is too short, or its rate
/// too low, to show it.
/// </remarks>
internal readonly record struct AcquisitionProfile
{
    private const double WindowSeconds = 4;

    // Most anti-alias filters begin above this share of the Nyquist frequency.
    private const double UsableShare = 0.96;

    // The brain's own spectrum falls steeply after the alpha peak, so a low-pass filter is looked for only above it.
    private const int LowestCutOffHz = 23;

    // EEG falls by up to 5 dB in half an octave, and a fourth-order filter adds 12 dB.
    private const double CutOffFallDb = 10;
    private const double StopBandDb = 45;
    private const int SmoothingHz = 2;

    // A shallower dip is noise. How much deeper a notch goes depends on the mains' strength and on rounding, and not on the filter.
    private const float ShallowestNotchDb = 3;
    private const float DeepestNotchDb = 10;

    // The mean of the channels has less than this share of a channel's power only under an average reference.
    private const double AverageReferenceShare = 0.002;

    /// <summary>How far the stronger of 50 and 60 Hz stands above its surroundings, in dB, or 0 if neither stands out.</summary>
    public float MainsDb { get; init; }

    /// <summary>50 or 60, or NaN if neither stands out.</summary>
    public float MainsHz { get; init; }

    /// <summary>How far 50 Hz lies below its surroundings, in dB from 0 to 10.</summary>
    public float Notch50Db { get; init; }

    /// <summary>How far 60 Hz lies below its surroundings, in dB from 0 to 10.</summary>
    public float Notch60Db { get; init; }

    /// <summary>The frequency at which the spectrum falls as only a filter makes it fall, or infinity if there is none.</summary>
    public float CutOffHz { get; init; }

    /// <summary>The level from 0.25 to 0.5 Hz.</summary>
    public float DriftDb { get; init; }

    /// <summary>The level from 2 to 4 Hz.</summary>
    public float DeltaDb { get; init; }

    /// <summary>The level from 4 to 8 Hz.</summary>
    public float ThetaDb { get; init; }

    /// <summary>The level from 8 to 13 Hz.</summary>
    public float AlphaDb { get; init; }

    /// <summary>The level from 13 to 20 Hz.</summary>
    public float LowBetaDb { get; init; }

    /// <summary>The level from 20 to 30 Hz.</summary>
    public float HighBetaDb { get; init; }

    /// <summary>The level from 35 to 45 Hz.</summary>
    public float GammaDb { get; init; }

    /// <summary>The number of channels that never change.</summary>
    public int FlatChannels { get; init; }

    /// <summary>Whether the channels sum to zero.</summary>
    public bool IsAverageReferenced { get; init; }

    /// <summary>Measures channels × time.</summary>
    public static AcquisitionProfile Of(ReadOnlySpan<float> samples, int channels, double sampleRate)
    {
        int length = samples.Length / channels;
        Welch welch = new(sampleRate, Math.Max(WindowSeconds, 2 / sampleRate));
        float[][] all = [.. welch.Estimate(samples, channels).Chunk(welch.Bins)];
        float[][] live = Array.FindAll(all, density => TensorPrimitives.Sum(density) is > 0 and < float.PositiveInfinity);
        (double fifty, double sixty) = sampleRate >= Mains.MinSampleRate ? Mains.Prominences(samples, channels, sampleRate) : (0, 0);
        double? mainsHz = Mains.StrongerHz(fifty, sixty);
        return new AcquisitionProfile
        {
            MainsDb = mainsHz is null && Math.Max(fifty, sixty) > 0 ? 0 : Decibels(Math.Max(fifty, sixty)),
            MainsHz = (float)(mainsHz ?? double.NaN),
            Notch50Db = NotchDepth(50),
            Notch60Db = NotchDepth(60),
            CutOffHz = CutOff(),
            DriftDb = length >= WindowSeconds * sampleRate ? (Level(0.25, 0.25) + Level(0.5, 0.5)) / 2 : float.NaN,
            DeltaDb = Level(2, 4),
            ThetaDb = Level(4, 8),
            AlphaDb = Level(8, 13),
            LowBetaDb = Level(13, 20),
            HighBetaDb = Level(20, 30),
            GammaDb = Level(35, 45),
            FlatChannels = CountFlat(samples, channels),
            IsAverageReferenced = SumsToZero(samples, channels),
        };

        float Level(double lowHz, double highHz)
        {
            if (highHz > UsableShare * sampleRate / 2)
            {
                return float.NaN;
            }

            // The nearest bins are taken, since a window of a whole number of samples may miss the edges by a little.
            int first = (int)Math.Round(lowHz / welch.BinHz);
            int count = (int)Math.Round(highHz / welch.BinHz) - first + 1;
            return Decibels(live.Select(density => (double)TensorPrimitives.Sum(density.AsSpan(first, count)) / count).Median());
        }

        // The lower side is the yardstick, so that the slope of a low-pass filter is not taken for a notch.
        float NotchDepth(double hz)
        {
            float depth = Math.Min(Level(hz - 6, hz - 3), Level(hz + 3, hz + 6)) - Level(hz - 0.25, hz + 0.25);
            return depth < ShallowestNotchDb ? 0 : Math.Min(depth, DeepestNotchDb);
        }

        float CutOff()
        {
            const double HighestHz = 250;
            int count = (int)Math.Min(HighestHz, (UsableShare * sampleRate / 2) - 0.5);
            if (count <= LowestCutOffHz || live.Length == 0)
            {
                return float.NaN;
            }

            // A running median removes mains lines. Taking the highest level from each frequency upward then fills in notches.
            float[] byHz = [.. Enumerable.Range(0, count + 1).Select(hz => Level(Math.Max(0, hz - 0.5), hz + 0.5))];
            float[] envelope = new float[byHz.Length];
            float highest = float.NegativeInfinity;
            for (int hz = count; hz >= 0; hz--)
            {
                int reach = Math.Min(SmoothingHz, hz);
                highest = Math.Max(highest, byHz[(hz - reach)..Math.Min(byHz.Length, hz + reach + 1)].Median());
                envelope[hz] = highest;
            }

            if (envelope[LowestCutOffHz] < Level(4, 8) - StopBandDb)
            {
                return LowestCutOffHz;
            }

            for (int hz = LowestCutOffHz; hz <= count; hz++)
            {
                if (envelope[(int)Math.Round(hz / Math.Sqrt(2))] - envelope[hz] >= CutOffFallDb)
                {
                    return hz;
                }
            }

            return float.PositiveInfinity;
        }
    }

    private static float Decibels(double power) => power > 0 && double.IsFinite(power) ? (float)(10 * Math.Log10(power)) : float.NaN;

    private static int CountFlat(ReadOnlySpan<float> samples, int channels)
    {
        int length = samples.Length / channels;
        int flat = 0;
        for (int c = 0; c < channels && length > 0; c++)
        {
            flat += samples.Slice(c * length, length).ContainsAnyExcept(samples[c * length]) ? 0 : 1;
        }

        return flat;
    }

    private static bool SumsToZero(ReadOnlySpan<float> samples, int channels)
    {
        int length = samples.Length / channels;
        if (channels < 2 || length < 2)
        {
            return false;
        }

        float[] sum = new float[length];
        double power = 0;
        for (int c = 0; c < channels; c++)
        {
            ReadOnlySpan<float> channel = samples.Slice(c * length, length);
            TensorPrimitives.Add(sum, channel, sum);
            power += Math.Pow(TensorPrimitives.StdDev(channel), 2);
        }

        return Math.Pow(TensorPrimitives.StdDev<float>(sum), 2) < AverageReferenceShare * power;
    }
}
