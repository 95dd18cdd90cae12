using MathNet.Numerics.Statistics;
using NeuroML.Signal;

namespace NeuroML;

/// <summary>An epoch's peak is the greatest distance of any channel from its own mean in that epoch.</summary>
[Stage("reject-epochs", "Drops epochs that are flat, or whose peak amplitude is too high.")]
internal sealed record RejectEpochsStage : EpochStage
{
    private const double DefaultDeviations = 4, MadToDeviation = 1.4826;

    // Peaks of a very steady recording barely vary, and its ordinary epochs must not pass for outliers.
    private const double LeastRelativeSpread = 0.1;

    // Rounding leaves a filtered or re-referenced constant not quite flat.
    private const double FlatShare = 1e-6;

    [Option("max-microvolts", "A fixed limit. By default each recording sets its own, which suits any gain.", Min = 0.001, IsMain = true)]
    public double? MaxMicrovolts { get; init; }

    [Option("deviations", "How many robust standard deviations above its median peak a recording's own limit lies. By default 4.", Min = 0.5)]
    public double? Deviations { get; init; }

    protected internal override string? FindFault() =>
        MaxMicrovolts is not null && Deviations is not null ? "give either `max-microvolts` or `deviations`, not both." : null;

    protected override IEnumerable<Epoch> Keep(StageRow row)
    {
        int count = row.Epochs.Count;
        double[] peaks = [.. Enumerable.Range(0, count).Select(e => Enumerable.Range(0, row.Recording.Channels.Count).Max(c => Amplitude.Peak(row.Samples(e, c))))];
        double floor = FlatShare * peaks.UpperQuartile();
        double[] live = [.. peaks.Where(peak => peak > floor)];
        if (live.Length == 0)
        {
            throw new NoAnswerException("every channel is flat, or the same as all the others. Check that the amplifier was connected.");
        }

        double median = live.Median(), spread = Math.Max(MadToDeviation * live.Select(peak => Math.Abs(peak - median)).Median(), LeastRelativeSpread * median);
        double limit = MaxMicrovolts ?? median + ((Deviations ?? DefaultDeviations) * spread);
        Epoch[] kept = [.. row.Epochs.Where((_, e) => peaks[e] > floor && peaks[e] <= limit)];
        if (kept.Length == 0)
        {
            throw new NoAnswerException(Say($"every one of its {Counted(count, "epoch")} exceeds the {limit} µV limit (median peak {median:N0} µV). " +
                $"Check the file's units, or leave out `max-microvolts` to set the limit from the recording."));
        }

        if (kept.Length < count)
        {
            Action<string> report = 2 * kept.Length < count ? row.Warn : row.Notice;
            report(Say($"{count - kept.Length} of {count} epochs were rejected ({live.Length - kept.Length} above {limit:#,0.#} µV, {count - live.Length} flat)."));
        }

        return kept;
    }
}
