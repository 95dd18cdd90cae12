using MathNet.Numerics.Statistics;

namespace NeuroML.Signal;

/// <summary>Finds how much of a raw recording is flat, clipped, bridged or plain noise, whatever its unit.</summary>
/// <remarks>
/// It judges each channel in up to 16 evenly spread blocks of 2 s, so its cost does not grow with the recording's length. A stretch is one
/// channel of one block. Noise that has both the spectrum of EEG and its correlation between channels is not found.
/// </remarks>
internal sealed class SignalSurvey
{
    private const double BlockSeconds = 2;
    private const int MostBlocks = 16;
    private const int FewestSamples = 16;

    // Coarsely quantized EEG repeats its extreme value in up to 3% of a block.
    private const double ClippedShare = 0.1;
    private const double LeastInBandShare = 1e-5;
    private const double LeastShareOfOtherChannels = 1e-4;

    // Sound neighbours reach a correlation of 0.999 where the reference is far away, so what sets a pair apart decides.
    private const double BridgedCorrelation = 0.99;
    private const double IdenticalCorrelation = 0.999995;

    // A muscle under one electrode is white too. An amplifier's noise stays below this share of the channel's density in the alpha band.
    private const double MostAmplifierNoise = 0.1;

    // Volume conduction ties the channels of EEG together. Independent ones have a mean squared correlation of about 1.5 over the steps.
    private const int FewestChannelsForIndependence = 6;
    private const double MostIndependentSquares = 4;
    private const double StepSeconds = 0.01;

    // With fewer stretches than this, a muscle could pass for white noise, unless its neighbouring samples must be unrelated too.
    private const int FewStretches = 4;
    private const double UnrelatedDeviations = 3.5;

    private readonly int _size;
    private readonly int _step;
    private readonly bool _hasFewStretches;
    private readonly Welch _welch;
    private readonly EegBands _bands;
    private readonly NoiseSuspects _white;
    private readonly NoiseSuspects _independent;
    private readonly NoiseSuspects _differences;
    private readonly List<float>[] _densities;
    private int _stretches;
    private int _constant;
    private int _flat;
    private int _clipped;
    private int _identical;

    private SignalSurvey(double sampleRate, int size, int blocks, int channels)
    {
        _size = size;
        _step = Math.Max(1, (int)(StepSeconds * sampleRate));
        _hasFewStretches = blocks * channels < FewStretches;
        _welch = new Welch(sampleRate, size / sampleRate);
        _bands = new EegBands(sampleRate, size);
        _white = new NoiseSuspects(_bands, _welch.Bins, channels);
        _independent = new NoiseSuspects(_bands, _welch.Bins, channels);
        _differences = new NoiseSuspects(_bands, _welch.Bins, channels);
        _densities = [.. Enumerable.Range(0, _bands.Count).Select(_ => new List<float>())];
    }

    /// <param name="samples">Channels × time. A stretch with a value that is not finite is passed over.</param>
    /// <param name="length">The number of samples in each channel.</param>
    /// <param name="channels">The channels to look at.</param>
    /// <param name="sampleRate">The sample rate in Hz.</param>
    public static SignalHealth Of(ReadOnlySpan<float> samples, int length, IReadOnlyList<int> channels, double sampleRate)
    {
        if (length < 2)
        {
            return new SignalHealth(SignalFault.None, 0, []);
        }

        int size = (int)Math.Min(length, Math.Max(FewestSamples, Math.Round(BlockSeconds * sampleRate)));
        int blocks = Math.Min(MostBlocks, (int)Math.Round((double)length / size, MidpointRounding.AwayFromZero));
        SignalSurvey survey = new(sampleRate, size, blocks, channels.Count);
        float[] block = new float[channels.Count * size];
        for (int b = 0; b < blocks; b++)
        {
            int start = (int)((long)b * (length - size) / Math.Max(1, blocks - 1));
            int moving = 0;
            foreach (int channel in channels)
            {
                ReadOnlySpan<float> stretch = samples.Slice((channel * length) + start, size);
                if (survey.Moves(stretch))
                {
                    stretch.CopyTo(block.AsSpan(size * moving++));
                }
            }

            if (moving > 0 && size >= FewestSamples)
            {
                survey.Examine(block.AsSpan(0, moving * size), moving);
            }
        }

        return survey.Conclude();
    }

    private static float[] UnitLength(float[] values)
    {
        TensorPrimitives.Divide(values, Sums.Norm<float>(values), values);
        return values;
    }

    private static int RepeatsOfExtremes(ReadOnlySpan<float> stretch)
    {
        float low = TensorPrimitives.Min(stretch);
        float high = TensorPrimitives.Max(stretch);
        int repeats = 0;
        for (int i = 1; i < stretch.Length; i++)
        {
            if (stretch[i] == stretch[i - 1] && (stretch[i] == low || stretch[i] == high))
            {
                repeats++;
            }
        }

        return repeats;
    }

    /// <summary>Counts a stretch, and tells whether it is neither missing, flat nor clipped.</summary>
    private bool Moves(ReadOnlySpan<float> stretch)
    {
        double swing = Amplitude.PeakToPeak(stretch);
        if (!double.IsFinite(swing))
        {
            return false;
        }

        _stretches++;
        if (swing == 0)
        {
            _constant++;
            return false;
        }

        if (_size < FewestSamples)
        {
            return true;
        }

        if (2 * Amplitude.LongestStill(stretch, 0) >= _size)
        {
            _flat++;
            return false;
        }

        if (RepeatsOfExtremes(stretch) >= ClippedShare * _size)
        {
            _clipped++;
            return false;
        }

        return true;
    }

    private void Examine(Span<float> block, int channels)
    {
        double[] variances = new double[channels];
        for (int c = 0; c < channels; c++)
        {
            variances[c] = Moments.Of(block.Slice(c * _size, _size)).Variance;
        }

        Trend.Remove(block, channels, order: 1);
        float[] spectra = _welch.Estimate(block, channels);
        ReadOnlySpan<float> Spectrum(int c) => spectra.AsSpan(c * _welch.Bins, _welch.Bins);

        int[] live = [.. Enumerable.Range(0, channels)];
        if (_bands.Count > 0)
        {
            double[] powers = Array.ConvertAll(live, c => _bands.Power(Spectrum(c)));
            double least = LeastShareOfOtherChannels * powers.UpperQuartile();
            live = Array.FindAll(live, c => powers[c] > least && powers[c] > LeastInBandShare * variances[c]);
            _flat += channels - live.Length;
        }

        float[][] shapes = new float[live.Length][];
        for (int i = 0; i < live.Length; i++)
        {
            shapes[i] = UnitLength(block.Slice(live[i] * _size, _size).ToArray());
            for (int band = 0; band < _bands.Count; band++)
            {
                _densities[band].Add((float)_bands.Density(Spectrum(live[i]), band));
            }
        }

        bool[] bridged = FindBridged(shapes);
        if (_bands.Count == 0)
        {
            return;
        }

        bool areIndependent = AreIndependent(shapes);
        foreach (int i in Enumerable.Range(0, live.Length).Where(i => !bridged[i]))
        {
            if (areIndependent)
            {
                _independent.Add(Spectrum(live[i]));
            }
            else if (LooksWhite(shapes[i], Spectrum(live[i])))
            {
                _white.Add(Spectrum(live[i]));
            }
        }
    }

    /// <summary>A channel is bridged if it differs from another by nothing but gain and the amplifiers' own white noise.</summary>
    private bool[] FindBridged(float[][] shapes)
    {
        (int Channel, float Correlation)[] closest = new (int, float)[shapes.Length];
        for (int i = 0; i < shapes.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                float correlation = Sums.Dot<float>(shapes[i], shapes[j]);
                closest[i] = correlation > closest[i].Correlation ? (j, correlation) : closest[i];
                closest[j] = correlation > closest[j].Correlation ? (i, correlation) : closest[j];
            }
        }

        bool[] bridged = new bool[shapes.Length];
        float[] difference = new float[_size];
        foreach ((int i, (int twin, float correlation)) in closest.Index())
        {
            if (correlation > IdenticalCorrelation)
            {
                bridged[i] = true;
                _identical++;
            }
            else if (correlation > BridgedCorrelation && _bands.Count > 0)
            {
                TensorPrimitives.Subtract(shapes[i], shapes[twin], difference);
                float[] spectrum = _welch.Estimate(difference, 1);
                bridged[i] =
                    LooksWhite(difference, spectrum)
                    && _bands.Density(spectrum) < MostAmplifierNoise * _bands.Density(_welch.Estimate(shapes[i], 1), EegBands.Alpha);
                if (bridged[i])
                {
                    _differences.Add(spectrum);
                }
            }
        }

        return bridged;
    }

    // Steps over 10 ms take out the slow waves, which correlate by chance within a block.
    private bool AreIndependent(float[][] shapes)
    {
        if (shapes.Length < FewestChannelsForIndependence)
        {
            return false;
        }

        float[][] steps = new float[shapes.Length][];
        double limit = MostIndependentSquares * _step / _size * shapes.Length * (shapes.Length - 1) / 2;
        double squares = 0;
        for (int i = 0; i < shapes.Length && squares < limit; i++)
        {
            steps[i] = new float[_size - _step];
            TensorPrimitives.Subtract(shapes[i].AsSpan(_step), shapes[i].AsSpan(0, _size - _step), steps[i]);
            steps[i] = UnitLength(steps[i]);
            for (int j = 0; j < i; j++)
            {
                squares += Math.Pow(Sums.Dot<float>(steps[i], steps[j]), 2);
            }
        }

        return squares < limit;
    }

    private bool LooksWhite(ReadOnlySpan<float> stretch, ReadOnlySpan<float> spectrum)
    {
        if (!_bands.IsWhite(spectrum))
        {
            return false;
        }

        return !_hasFewStretches
            || Math.Abs(Sums.Dot(stretch[1..], stretch) / Sums.Dot(stretch, stretch)) < UnrelatedDeviations / Math.Sqrt(_size);
    }

    private SignalHealth Conclude()
    {
        if (_stretches > 0 && _constant == _stretches)
        {
            return new SignalHealth(SignalFault.Dead, 1, []);
        }

        (SignalFault Fault, int Stretches)[] counts =
        [
            (SignalFault.None, 0),
            (SignalFault.Flat, _constant + _flat),
            (SignalFault.Clipped, _clipped),
            (SignalFault.Bridged, _identical + (_differences.IsWhiteNoise ? _differences.Count : 0)),
            (SignalFault.Noise, (_white.IsWhiteNoise ? _white.Count : 0) + (_independent.HasNoRhythm ? _independent.Count : 0)),
        ];
        return new SignalHealth(
            counts.MaxBy(count => count.Stretches).Fault,
            counts.Sum(count => count.Stretches) / (double)Math.Max(1, _stretches),
            [.. _densities.Where(band => band.Count > 0).Select(band => 10 * MathF.Log10(band.Median()))]
        );
    }
}
