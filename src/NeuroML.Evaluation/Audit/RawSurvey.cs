using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using NeuroML.Signal;

namespace NeuroML.Evaluation;

/// <summary>What the audit measures in one recording before any stage has changed it.</summary>
/// <param name="ExactHash">The hash of its samples or ready-made features; null if they are too plain to tell people apart.</param>
/// <param name="Landmarks">Those with the least hashes, from the least up.</param>
/// <param name="Profile">Null for ready-made features, and for a row that was not read.</param>
internal sealed record RawSurvey(ulong? ExactHash, Landmark[] Landmarks, AcquisitionProfile? Profile)
{
    // About one landmark is kept for each second, so that a short excerpt of a long recording still shares some.
    private const int FewestLandmarks = 384;
    private const int MostLandmarks = 2048;

    // A few values can be equal by chance.
    private const int LeastDistinctValues = 8;

    // This is two hours of 19 channels at 250 Hz. Of a longer recording only the beginning is read, to bound the memory.
    private const long MostValues = 1 << 25;

    private static readonly UInt128 Key = RowKeys.Of([], $"{Product.Version} survey {typeof(RawSurvey).Module.ModuleVersionId}");
    private static readonly RawSurvey Unread = new(null, [], null);

    /// <summary>All that a copy may share with it: the exact hash, and then the landmarks.</summary>
    public IEnumerable<ulong> Hashes => Landmarks.Select(mark => mark.Hash).Prepend(ExactHash ?? 0).Where(hash => hash != 0);

    public static RawSurvey[] Of(MLContext ml, Cohort cohort, IProgress<double>? progress)
    {
        ProgressCounter done = new(progress, cohort.Entries.Count);
        return Compute.Current.Map(cohort.Entries.Count, row =>
        {
            RawSurvey survey = Of(ml, cohort, row);
            done.Add();
            return survey;
        });
    }

    /// <summary>A row that training would leave out, since it lacks a label, is not read.</summary>
    public static RawSurvey Of(MLContext ml, Cohort cohort, int row)
    {
        CohortEntry entry = cohort.Entries[row];
        if (entry.Label is null && cohort.LabelColumn is not null)
        {
            return Unread;
        }

        if (entry.Source is null)
        {
            return new RawSurvey(ExactHashOf(entry.Features.Span), [], null);
        }

        UInt128 key = RowKeys.After(entry.ContentKey(), Key);
        return Unpack(Workspace.Of(ml).Cache.GetOrAdd(key, "audit", () => new(RowNotes.None, [], 0, Of(Read(entry)).Pack())).Features);
    }

    /// <summary>Reads the part of a recording that the audit looks at.</summary>
    public static Recording Read(CohortEntry entry)
    {
        double mostSeconds = MostValues / (entry.Source!.SampleRate!.Value * Math.Max(1, entry.EegNames.Count()));
        if (entry.Seconds <= mostSeconds || entry.Further.Count > 0)
        {
            return entry.Read();
        }

        double start = Math.Max(entry.StartSeconds ?? 0, entry.Source.Segments[0].OnsetSeconds);
        return (entry with { StopSeconds = start + mostSeconds }).Read();
    }

    public static Fingerprint FingerprintOf(Recording recording) => new(recording.Samples.Span, recording.Channels, recording.SampleRate);

    /// <summary>The hashes that stand in more than one survey. An archive has millions, so they are sorted and not grouped.</summary>
    public static HashSet<ulong> Repeated(RawSurvey[] surveys)
    {
        List<ulong> hashes = new(surveys.Sum(survey => survey.Landmarks.Length + 1));
        hashes.AddRange(surveys.SelectMany(survey => survey.Hashes));
        hashes.Sort();
        return [.. hashes.Where((hash, i) => i > 0 && hash == hashes[i - 1])];
    }

    private static RawSurvey Of(Recording recording)
    {
        List<Landmark> all = recording.SampleRate >= Fingerprint.MinSampleRate ? FingerprintOf(recording).Landmarks() : [];
        int kept = (int)Math.Clamp(recording.Seconds, FewestLandmarks, MostLandmarks);
        return new RawSurvey(
            ExactHashOf(recording.Samples.Span),
            [.. all.DistinctBy(mark => mark.Hash).OrderBy(mark => mark.Hash).Take(kept)],
            AcquisitionProfile.Of(recording.Samples.Span, recording.Channels.Count, recording.SampleRate)
        );
    }

    private static ulong? ExactHashOf(ReadOnlySpan<float> values)
    {
        HashSet<float> distinct = [];
        foreach (float value in values)
        {
            if (distinct.Add(value) && distinct.Count == LeastDistinctValues)
            {
                return (ulong)RowKeys.Of(values, "");
            }
        }

        return null;
    }

    // The cache holds floats, so these are the bits of the exact hash, the profile and the landmarks.
    private float[] Pack() =>
        [
            .. MemoryMarshal.Cast<ulong, float>(new[] { ExactHash ?? 0 }),
            .. MemoryMarshal.Cast<AcquisitionProfile, float>(new[] { Profile!.Value }),
            .. MemoryMarshal.Cast<Landmark, float>(Landmarks),
        ];

    private static RawSurvey Unpack(float[] packed)
    {
        ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes(packed.AsSpan());
        ulong exact = MemoryMarshal.Read<ulong>(bytes);
        return new RawSurvey(
            exact == 0 ? null : exact,
            [.. MemoryMarshal.Cast<byte, Landmark>(bytes[(sizeof(ulong) + Unsafe.SizeOf<AcquisitionProfile>())..])],
            MemoryMarshal.Read<AcquisitionProfile>(bytes[sizeof(ulong)..])
        );
    }
}
