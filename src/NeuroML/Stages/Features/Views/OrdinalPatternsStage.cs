using NeuroML.Signal;

namespace NeuroML;

[Stage(
    "ordinal-patterns",
    "A view for `fusion`: how often three samples, a lag apart, stand in each of their six orders, in each channel. No gain changes it."
)]
internal sealed record OrdinalPatternsStage : FeatureStage
{
    [Option(
        "lags",
        "The lags in milliseconds. Each is rounded to a whole number of samples, at least one.",
        Min = 0.1,
        Max = 1000,
        IsMain = true
    )]
    public IReadOnlyList<double> LagsMilliseconds { get; init; } = [8, 16, 32, 64];

    protected internal override string? FindFault() => LagsMilliseconds.Count == 0 ? "`lags` is empty." : null;

    protected override FeaturePlan Plan(SignalLayout input)
    {
        int patterns = OrdinalPatterns.Names.Count;
        int[] lags = [.. LagsMilliseconds.Select(lag => Math.Max(1, (int)Math.Round(lag / 1000 * input.SampleRate)))];
        string[] names = [.. LagsMilliseconds.SelectMany(lag => OrdinalPatterns.Names.Select(ranks => Say($"{Id}.{lag}ms.{ranks}")))];
        return FeaturePlan.PerChannel(input, names, (row, epoch, channel, output) =>
        {
            Range[] stretches = ContinuousStretches.Within(row.Recording, row.Epochs[epoch]);
            foreach ((int index, int lag) in lags.Index())
            {
                long[] counts = new long[patterns];
                foreach (Range stretch in stretches)
                {
                    OrdinalPatterns.Count(row.Recording.Channel(channel)[stretch], lag, counts);
                }

                double total = Math.Max(1, counts.Sum());
                for (int pattern = 0; pattern < patterns; pattern++)
                {
                    output[(index * patterns) + pattern] = (float)(counts[pattern] / total);
                }
            }
        });
    }
}
