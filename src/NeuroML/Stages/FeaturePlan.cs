namespace NeuroML;

/// <summary>What a <see cref="FeatureStage"/> computes from recordings of one layout.</summary>
/// <param name="Slots">The features' names, as <c>Channel.feature[.detail]</c>.</param>
/// <param name="Compute">Writes one value for each slot, for one epoch of a row. It is called from several threads.</param>
public sealed record FeaturePlan(IReadOnlyList<string> Slots, Action<StageRow, int, Span<float>> Compute)
{
    /// <summary>Something to record for every row, such as a dropped band.</summary>
    public string? Notice { get; init; }

    /// <summary>The same features for each channel.</summary>
    /// <param name="layout">The channels.</param>
    /// <param name="features">Each as <c>feature[.detail]</c>.</param>
    /// <param name="compute">Takes the row, the epoch and the channel, and writes one value for each feature.</param>
    public static FeaturePlan PerChannel(
        SignalLayout layout,
        IReadOnlyList<string> features,
        Action<StageRow, int, int, Span<float>> compute
    ) => new([.. layout.Channels.SelectMany(channel => features.Select(feature => $"{channel}.{feature}"))], (row, epoch, output) =>
        {
            for (int channel = 0; channel < layout.Channels.Count; channel++)
            {
                compute(row, epoch, channel, output.Slice(channel * features.Count, features.Count));
            }
        });

    /// <summary>Adds no feature, and says why.</summary>
    public static FeaturePlan StepAside(string reason) => new([], (_, _, _) => { }) { Notice = $"skipped, since {reason}." };
}
