namespace NeuroML.Recordings;

/// <summary>The ready-made features of one subject or one epoch, for <see cref="Cohort.OfFeatures"/>.</summary>
public sealed class FeatureRow(ReadOnlyMemory<float> values, string? subject, string? label = null) : CohortRow(subject, label)
{
    /// <summary>One value for each feature, with NaN for a missing one.</summary>
    public ReadOnlyMemory<float> Values { get; } = values;
}
