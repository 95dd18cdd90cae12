using MathNet.Numerics.Statistics;
using NeuroML.Signal;

namespace NeuroML;

[Stage(
    "reject-epochs",
    "Drops epochs with artifacts. By default each recording sets its own limits, which suits any gain. A wholly flat epoch always goes."
)]
internal sealed record RejectEpochsStage : EpochStage
{
    private const double DefaultDeviations = 4;
    private const double DefaultFlatSeconds = 2;
    private const double DefaultHighHz = 80;

    // Rounding and a filter's ringing leave a constant not quite flat. An epoch counts as flat below the first share of the usual peak,
    // and a step between two samples as none below the second share of the usual step.
    private const double FlatEpochShare = 1e-6;
    private const double FlatStepShare = 0.01;

    // A high-pass filter needs its edge below the Nyquist frequency, which is half the rate.
    private const double HighestEdgeShareOfRate = 0.49;

    [Option("rules", "The reasons to look for.")]
    public IReadOnlyList<RejectionRule> Rules { get; init; } = Enum.GetValues<RejectionRule>();

    [Option("max-microvolts", "A fixed limit for `amplitude`.", Min = 0.001, IsMain = true)]
    public double? MaxMicrovolts { get; init; }

    [Option("max-jump", "A fixed limit for `jump`, in µV/ms.", Min = 0.001)]
    public double? MaxJump { get; init; }

    [Option("max-high-frequency", "A fixed limit for `high-frequency`, in µV RMS.", Min = 0.001)]
    public double? MaxHighFrequency { get; init; }

    [Option("high-frequency-from", "Where high frequencies begin, in Hz. By default 80, or a third of the rate if that is lower.", Min = 1)]
    public double? HighFrequencyFromHz { get; init; }

    [Option("flat-seconds", "The length of a flat stretch. By default 2, or the epoch if that is shorter.", Min = 0.01)]
    public double? FlatSeconds { get; init; }

    [Option("deviations", "How many robust standard deviations above its median a recording's own limits lie. By default 4.", Min = 0.5)]
    public double? Deviations { get; init; }

    protected internal override string? FindFault()
    {
        if (Rules.Count == 0)
        {
            return "`rules` is empty.";
        }

        foreach (RejectionRule unused in Enum.GetValues<RejectionRule>().Except(Rules))
        {
            if (FixedLimit(unused) is not null || (unused == RejectionRule.HighFrequency && HighFrequencyFromHz is not null))
            {
                return $"an option of `{OptionType.Serialize(unused)}` is set, and that is not among its `rules`.";
            }
        }

        if (Deviations is not null && Rules.All(rule => rule == RejectionRule.Flat || FixedLimit(rule) is not null))
        {
            return "every limit is fixed, so leave out `deviations`.";
        }

        return null;
    }

    protected override IEnumerable<Epoch> Keep(StageRow row)
    {
        double[] peaks = WorstChannel(row, (epoch, channel) => Amplitude.Peak(row.Samples(epoch, channel)));
        double flatPeak = FlatEpochShare * peaks.UpperQuartile();
        RejectionRule?[] reasons = Array.ConvertAll(peaks, peak => peak > flatPeak ? null : (RejectionRule?)RejectionRule.Flat);
        if (!reasons.Contains(null))
        {
            throw new NoAnswerException("every channel is flat, or the same as all the others. Check that the amplifier was connected.");
        }

        Dictionary<RejectionRule, string> descriptions = new() { [RejectionRule.Flat] = "flat" };
        foreach (RejectionRule rule in Rules.Distinct().Order())
        {
            double[] values = rule switch
            {
                RejectionRule.Flat => FlatStretches(row),
                RejectionRule.Amplitude => peaks,
                RejectionRule.Jump => JumpsPerMillisecond(row),
                _ => HighFrequencyRms(row),
            };

            // Flat epochs would drag the recording's own limit down.
            double[] liveValues = [.. values.Where((_, epoch) => peaks[epoch] > flatPeak)];
            double limit = LimitOf(rule, liveValues);
            descriptions.TryAdd(rule, DescribeLimit(rule, limit, liveValues.Median()));
            for (int epoch = 0; epoch < reasons.Length; epoch++)
            {
                if (values[epoch] > limit)
                {
                    reasons[epoch] ??= rule;
                }
            }
        }

        return Reject(row, reasons, descriptions);
    }

    /// <summary>Records and reports the epochs that have a reason to go, and returns the others.</summary>
    private static List<Epoch> Reject(StageRow row, RejectionRule?[] reasons, Dictionary<RejectionRule, string> descriptions)
    {
        List<Epoch> kept = [];
        foreach ((Epoch epoch, RejectionRule? reason) in row.Epochs.Zip(reasons))
        {
            if (reason is null)
            {
                kept.Add(epoch);
            }
            else
            {
                row.Record(RejectedEpoch.Of(epoch, row.Recording.SampleRate, OptionType.Serialize(reason)));
            }
        }

        int total = reasons.Length;
        string counts = Listed(
            reasons.OfType<RejectionRule>().Order().CountBy(rule => rule).Select(count => Say($"{count.Value} {descriptions[count.Key]}"))
        );
        if (kept.Count == 0)
        {
            throw new NoAnswerException(
                $"every one of its {Counted(total, "epoch")} was rejected ({counts}). "
                    + "Check the file and its units, or leave out any fixed limit to set it from the recording."
            );
        }

        if (kept.Count < total)
        {
            row.Report(Say($"{total - kept.Count} of {total} epochs were rejected ({counts})."), asWarning: 2 * kept.Count < total);
        }

        return kept;
    }

    private static string DescribeLimit(RejectionRule rule, double limit, double median)
    {
        string unit = rule switch
        {
            RejectionRule.Amplitude => "µV",
            RejectionRule.Jump => "µV/ms",
            _ => "µV at high frequencies",
        };
        string description = Say($"above {limit:#,0.##} {unit}");
        return median > limit ? Say($"{description} where {median:#,0.##} is usual") : description;
    }

    /// <summary>Returns for each epoch the largest value that a measure of an epoch and a channel takes over the channels.</summary>
    private static double[] WorstChannel(StageRow row, Func<int, int, double> measure) =>
        [
            .. Enumerable
                .Range(0, row.Epochs.Count)
                .Select(epoch => Enumerable.Range(0, row.Recording.Channels.Count).Max(channel => measure(epoch, channel))),
        ];

    private static double[] JumpsPerMillisecond(StageRow row)
    {
        double rate = row.Recording.SampleRate;
        return WorstChannel(row, (epoch, channel) => Amplitude.LargestStep(row.Samples(epoch, channel)) * rate / 1000);
    }

    private double? FixedLimit(RejectionRule rule) =>
        rule switch
        {
            RejectionRule.Flat => FlatSeconds,
            RejectionRule.Amplitude => MaxMicrovolts,
            RejectionRule.Jump => MaxJump,
            _ => MaxHighFrequency,
        };

    private double LimitOf(RejectionRule rule, double[] values)
    {
        // The measure of this rule is already a verdict, 0 or 1.
        if (rule == RejectionRule.Flat)
        {
            return 0;
        }

        return FixedLimit(rule) ?? Robust.UpperLimit(values, Deviations ?? DefaultDeviations);
    }

    /// <summary>Returns 1 for each epoch in which a channel stands still for too long, and 0 for the others.</summary>
    private double[] FlatStretches(StageRow row)
    {
        IEnumerable<int> epochs = Enumerable.Range(0, row.Epochs.Count);
        double[] usualSteps = new double[row.Recording.Channels.Count];
        for (int channel = 0; channel < usualSteps.Length; channel++)
        {
            usualSteps[channel] = epochs.Select(epoch => Amplitude.LineLength(row.Samples(epoch, channel))).UpperQuartile();
        }

        double deadStep = FlatStepShare * usualSteps.Median();
        double flatSamples = (FlatSeconds ?? DefaultFlatSeconds) * row.Recording.SampleRate;
        return WorstChannel(row, (epoch, channel) => StandsStill(epoch, channel) ? 1 : 0);

        bool StandsStill(int epoch, int channel)
        {
            // A channel that is dead throughout is a case for `repair-channels`, and must not cost every epoch.
            if (usualSteps[channel] <= deadStep)
            {
                return false;
            }

            int stillSamples = Amplitude.LongestStill(row.Samples(epoch, channel), FlatStepShare * usualSteps[channel]);
            return stillSamples >= Math.Min(row.Epochs[epoch].Length, flatSamples);
        }
    }

    private double[] HighFrequencyRms(StageRow row)
    {
        double rate = row.Recording.SampleRate;
        double edgeHz = HighFrequencyFromHz ?? Math.Min(DefaultHighHz, rate / 3);
        if (edgeHz >= HighestEdgeShareOfRate * rate)
        {
            row.Notice(Say($"a rate of {rate} Hz cannot carry {edgeHz} Hz, so high frequencies begin at {rate / 3:0.#} Hz."));
            edgeHz = rate / 3;
        }

        IirFilter highPass = IirDesign.Butterworth(order: 4, lowHz: edgeHz, highHz: null, rate);
        Recording filtered = row.Recording.Change(samples => highPass.ApplyZeroPhase(samples, row.Recording.Channels.Count));
        return WorstChannel(row, (epoch, channel) =>
            Math.Sqrt(Moments.Of(filtered.Channel(channel).Slice(row.Epochs[epoch].Start, row.Epochs[epoch].Length)).Variance)
        );
    }
}
