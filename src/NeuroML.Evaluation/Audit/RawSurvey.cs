using System.Runtime.InteropServices;
using NeuroML.Signal;

namespace NeuroML.Evaluation;

/// <summary>What the audit measures in one recording before any stage has changed it.</summary>
/// <param name="Landmarks">
/// The least of its landmarks' hashes, from the least up, each with its channel and sample. Of ready-made features, one hash of their
/// values.
/// </param>
/// <param name="MainsNoise">log₁₀ of how far 50 or 60 Hz stands above its surroundings; null if the rate cannot show it.</param>
internal sealed record RawSurvey((ulong Hash, int Channel, int Place)[] Landmarks, double? MainsNoise)
{
    private const int MostLandmarks = 512;

    private static readonly UInt128 Key = RowKeys.Of([], $"{Product.Version} survey");

    public static RawSurvey[] Of(MLContext ml, Cohort cohort, IProgress<double>? progress)
    {
        Tally done = new(progress, cohort.Entries.Count);
        return Compute.Current.Map(cohort.Entries.Count, index =>
        {
            RawSurvey survey = Of(ml, cohort.Entries[index]);
            done.Add();
            return survey;
        });
    }

    /// <summary>An entry without a label is not read.</summary>
    public static RawSurvey Of(MLContext ml, CohortEntry entry)
    {
        if (entry.Label is null || entry.Source is null)
        {
            return new(entry.Label is null ? [] : [((ulong)RowKeys.Of(entry.Features.Span, ""), 0, 0)], null);
        }

        // The cache holds floats: here the mains noise, and then the landmarks' bits.
        float[] packed = Workspace
            .Of(ml)
            .Cache.GetOrAdd(RowKeys.After(entry.ContentKey(), Key), "audit", () => new(RowNotes.None, [], 0, Of(entry.Read()).Pack()))
            .Features;
        return new([.. MemoryMarshal.Cast<float, (ulong, int, int)>(packed.AsSpan(1))], float.IsNaN(packed[0]) ? null : packed[0]);
    }

    /// <summary>
    /// The landmarks that stand in more than one place, by their hash. An archive has millions, so they are sorted and not grouped.
    /// </summary>
    public static IEnumerable<(ulong Hash, int Row, int Channel, int Place)[]> Shared(RawSurvey[] surveys)
    {
        ulong[] hashes = [.. surveys.SelectMany(survey => survey.Landmarks.Select(mark => mark.Hash))];
        Array.Sort(hashes);
        HashSet<ulong> repeated = [.. hashes.Where((hash, i) => i > 0 && hash == hashes[i - 1])];
        return surveys
            .SelectMany(
                (survey, row) =>
                    survey.Landmarks.Where(mark => repeated.Contains(mark.Hash)).Select(mark => (mark.Hash, row, mark.Channel, mark.Place))
            )
            .GroupBy(mark => mark.Hash)
            .Select(same => same.ToArray());
    }

    private static RawSurvey Of(Recording recording) =>
        new(
            [
                .. recording
                    .Channels.SelectMany(
                        (_, c) => Signal.Landmarks.Of(recording.Channel(c), recording.SampleRate).Select(mark => (mark.Hash, c, mark.Place))
                    )
                    .DistinctBy(mark => mark.Hash)
                    .OrderBy(mark => mark.Hash)
                    .Take(MostLandmarks),
            ],
            recording.SampleRate >= Mains.MinSampleRate
            && Mains.Prominences(recording.Samples.Span, recording.Channels.Count, recording.SampleRate) is var (fifty, sixty)
            && Math.Log10(Math.Max(fifty, sixty)) is var level
            && double.IsFinite(level)
                ? level
                : null
        );

    private float[] Pack() => [(float)(MainsNoise ?? double.NaN), .. MemoryMarshal.Cast<(ulong, int, int), float>(Landmarks)];
}
