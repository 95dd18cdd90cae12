using NeuroML.Signal;

namespace NeuroML.Evaluation;

/// <summary>What the audit measures in one recording before any stage has changed it.</summary>
/// <param name="Landmarks">The least of its landmarks' hashes, from the least up, each with its channel and sample. Of ready-made features, one hash of their values.</param>
/// <param name="MainsNoise">log₁₀ of how far 50 or 60 Hz stands above its surroundings; null if the rate cannot show it.</param>
internal sealed record RawSurvey((ulong Hash, int Channel, int Place)[] Landmarks, double? MainsNoise)
{
    private const int MostLandmarks = 512;

    /// <summary>One for each entry. One without a label is not read.</summary>
    public static RawSurvey[] Of(Cohort cohort, IProgress<double>? progress)
    {
        int done = 0;
        return Compute.Current.Map(cohort.Entries.Count, index =>
        {
            CohortEntry entry = cohort.Entries[index];
            RawSurvey survey = entry.Label is null ? new([], null) : entry.Source is null ? new([((ulong)RowKeys.Of(entry.Features.Span, ""), 0, 0)], null) : Of(entry.Read());
            progress?.Report((double)Interlocked.Increment(ref done) / cohort.Entries.Count);
            return survey;
        });
    }

    private static RawSurvey Of(Recording recording) => new(
        [.. recording.Channels.SelectMany((_, c) => Signal.Landmarks.Of(recording.Channel(c), recording.SampleRate).Select(mark => (mark.Hash, c, mark.Place)))
            .DistinctBy(mark => mark.Hash).OrderBy(mark => mark.Hash).Take(MostLandmarks)],
        recording.SampleRate >= Mains.MinSampleRate && Mains.Prominences(recording.Samples.Span, recording.Channels.Count, recording.SampleRate) is var (fifty, sixty)
            && Math.Log10(Math.Max(fifty, sixty)) is var level && double.IsFinite(level) ? level : null);
}
