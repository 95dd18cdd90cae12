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

    // Rounding and a filter's ringing leave a constant not quite flat.
    private const double FlatEpochShare = 1e-6;
    private const double FlatStepShare = 0.01;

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

    protected internal override string? FindFault() =>
        Rules.Count == 0
            ? "`rules` is empty."
            : Enum.GetValues<RejectionRule>()
                .Except(Rules)
                .Where(rule => (Fixed(rule) ?? (rule == RejectionRule.HighFrequency ? HighFrequencyFromHz : null)) is not null)
                .Select(rule => $"an option of `{OptionType.Serialize(rule)}` is set, and that is not among its `rules`.")
                .FirstOrDefault()
                ?? (
                    Deviations is not null && Rules.All(rule => rule == RejectionRule.Flat || Fixed(rule) is not null)
                        ? "every limit is fixed, so leave out `deviations`."
                        : null
                );

    protected override IEnumerable<Epoch> Keep(StageRow row)
    {
        double[] peaks = Worst(row, (epoch, channel) => Amplitude.Peak(row.Samples(epoch, channel)));
        double floor = FlatEpochShare * peaks.UpperQuartile();
        RejectionRule?[] reasons = Array.ConvertAll(peaks, peak => peak > floor ? null : (RejectionRule?)RejectionRule.Flat);
        if (!reasons.Contains(null))
        {
            throw new NoAnswerException("every channel is flat, or the same as all the others. Check that the amplifier was connected.");
        }

        Dictionary<RejectionRule, string> limits = new() { [RejectionRule.Flat] = "flat" };
        foreach (RejectionRule rule in Rules.Distinct().Order())
        {
            double[] values = rule == RejectionRule.Amplitude ? peaks : Measure(row, rule);
            double[] live = [.. values.Where((_, e) => peaks[e] > floor)];
            double limit = rule == RejectionRule.Flat ? 0 : Fixed(rule) ?? Robust.UpperLimit(live, Deviations ?? DefaultDeviations);
            reasons = [.. reasons.Select((earlier, e) => earlier ?? (values[e] > limit ? rule : null))];
            string unit =
                rule == RejectionRule.Jump ? "µV/ms"
                : rule == RejectionRule.Amplitude ? "µV"
                : "µV at high frequencies";
            limits.TryAdd(
                rule,
                Say($"above {limit:#,0.##} {unit}") + (live.Median() > limit ? Say($" where {live.Median():#,0.##} is usual") : "")
            );
        }

        Epoch[] kept = [.. row.Epochs.Where((_, e) => reasons[e] is null)];
        string tally = Listed(
            reasons.OfType<RejectionRule>().Order().CountBy(rule => rule).Select(count => Say($"{count.Value} {limits[count.Key]}"))
        );
        foreach ((Epoch epoch, RejectionRule? reason) in row.Epochs.Zip(reasons).Where(pair => pair.Second is not null))
        {
            row.Record(
                new RejectedEpoch(
                    epoch.Number,
                    Math.Round(epoch.OnsetSeconds, 9),
                    Math.Round(epoch.Length / row.Recording.SampleRate, 9),
                    OptionType.Serialize(reason!)
                )
            );
        }

        if (kept.Length == 0)
        {
            throw new NoAnswerException(
                $"every one of its {Counted(peaks.Length, "epoch")} was rejected ({tally}). "
                    + "Check the file and its units, or leave out any fixed limit to set it from the recording."
            );
        }

        if (kept.Length < peaks.Length)
        {
            Action<string> report = 2 * kept.Length < peaks.Length ? row.Warn : row.Notice;
            report(Say($"{peaks.Length - kept.Length} of {peaks.Length} epochs were rejected ({tally})."));
        }

        return kept;
    }

    private static double[] Worst(StageRow row, Func<int, int, double> measure) =>
        [
            .. Enumerable
                .Range(0, row.Epochs.Count)
                .Select(epoch => Enumerable.Range(0, row.Recording.Channels.Count).Max(channel => measure(epoch, channel))),
        ];

    private double? Fixed(RejectionRule rule) =>
        rule switch
        {
            RejectionRule.Flat => FlatSeconds,
            RejectionRule.Amplitude => MaxMicrovolts,
            RejectionRule.Jump => MaxJump,
            _ => MaxHighFrequency,
        };

    private double[] Measure(StageRow row, RejectionRule rule)
    {
        Recording recording = row.Recording;
        double rate = recording.SampleRate;
        if (rule == RejectionRule.Jump)
        {
            return Worst(row, (epoch, channel) => Amplitude.LargestStep(row.Samples(epoch, channel)) * rate / 1000);
        }

        if (rule == RejectionRule.Flat)
        {
            // A channel that is dead throughout has no usual step. It is for `repair-channels`, and must not cost every epoch.
            double[] steps =
            [
                .. recording.Channels.Select(
                    (_, c) =>
                        Enumerable.Range(0, row.Epochs.Count).Select(epoch => Amplitude.LineLength(row.Samples(epoch, c))).UpperQuartile()
                ),
            ];
            return Worst(row, (epoch, channel) =>
                steps[channel] > FlatStepShare * steps.Median()
                && Amplitude.LongestStill(row.Samples(epoch, channel), FlatStepShare * steps[channel])
                    >= Math.Min(row.Epochs[epoch].Length, (FlatSeconds ?? DefaultFlatSeconds) * rate)
                    ? 1
                    : 0
            );
        }

        double edge = HighFrequencyFromHz ?? Math.Min(DefaultHighHz, rate / 3);
        if (edge >= 0.49 * rate)
        {
            row.Notice(Say($"a rate of {rate} Hz cannot carry {edge} Hz, so high frequencies begin at {rate / 3:0.#} Hz."));
            edge = rate / 3;
        }

        Recording fast = recording.Change(samples =>
            IirDesign.Butterworth(4, edge, null, rate).ApplyZeroPhase(samples, recording.Channels.Count)
        );
        return Worst(row, (epoch, channel) =>
            Math.Sqrt(Moments.Of(fast.Channel(channel).Slice(row.Epochs[epoch].Start, row.Epochs[epoch].Length)).Variance)
        );
    }
}
