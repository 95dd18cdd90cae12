namespace NeuroML;

/// <summary>What a <see cref="FeatureStage"/> computes from recordings of one layout.</summary>
/// <param name="Slots">The features' names, as <c>Channel.feature[.detail]</c>.</param>
/// <param name="Compute">Writes one value for each slot, for one epoch of a row. It is called from several threads.</param>
public sealed record FeaturePlan(IReadOnlyList<string> Slots, Action<StageRow, int, Span<float>> Compute)
{
    /// <summary>A notice that is recorded for every row, such as that a band was dropped.</summary>
    public string? Notice { get; init; }

    /// <summary>Creates a plan that computes the same features for each channel.</summary>
    /// <param name="layout">The layout that names the channels.</param>
    /// <param name="features">The names of one channel's features, each as <c>feature[.detail]</c>.</param>
    /// <param name="compute">Takes the row, the epoch and the channel, and writes one value for each feature.</param>
    public static FeaturePlan PerChannel(
        SignalLayout layout,
        IReadOnlyList<string> features,
        Action<StageRow, int, int, Span<float>> compute
    )
    {
        string[] slots = [.. layout.Channels.SelectMany(channel => features.Select(feature => $"{channel}.{feature}"))];
        return new FeaturePlan(slots, (row, epoch, output) =>
        {
            for (int channel = 0; channel < layout.Channels.Count; channel++)
            {
                compute(row, epoch, channel, output.Slice(channel * features.Count, features.Count));
            }
        });
    }

    /// <summary>Creates a plan that skips the stage: it adds no feature, and records the reason as a notice.</summary>
    public static FeaturePlan StepAside(string reason) => new([], (_, _, _) => { }) { Notice = $"skipped, since {reason}." };
}
