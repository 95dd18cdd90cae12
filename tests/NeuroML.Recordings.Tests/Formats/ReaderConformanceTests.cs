using CsCheck;

namespace NeuroML.Recordings.Tests;

/// <summary>What every reader must do, on each of <see cref="FormatVariant.All"/>.</summary>
public sealed class ReaderConformanceTests : Scratch
{
    // FIF keeps its gain in volts as a float, which rounds the last bit.
    private const double RelativeTolerance = 2e-7;

    private static readonly TestSignal Signal = TestSignal.Of(["Fz", "Cz", "Pz"], rate: 100, seconds: 4);
    private static readonly TestSignal Short = TestSignal.Of(["Fz", "Cz", "Pz"], rate: 50, seconds: 2);

    public static TheoryData<string> Variants => [.. FormatVariant.All.Keys];

    // A text has no offsets, so it must be parsed up to the span.
    public static TheoryData<string> BinaryVariants =>
        [.. FormatVariant.All.Keys.Where(name => !name.EndsWith("text", StringComparison.Ordinal))];

    [Fact]
    public void Every_reader_has_a_variant()
    {
        string[] names = [.. FormatVariant.All.Values.Select(variant => variant.Write(Short).Keys.First())];
        Assert.All(FileFormats.All, format => Assert.Contains(names, name => format.Endings.Contains(FileFormats.Ending(name))));
    }

    [Theory]
    [MemberData(nameof(Variants))]
    public void It_gives_the_names_values_pauses_events_and_date_that_were_written(string name)
    {
        FormatVariant variant = FormatVariant.All[name];
        RecordingFile file = Open(variant, Signal);

        Assert.StartsWith(variant.Format, file.Format, StringComparison.Ordinal);
        Assert.Equal(Signal.Names, file.EegNames);
        Assert.Equal(Signal.Rate, file.SampleRate);
        Assert.Equal(variant.HasDate ? TestSignal.Start : null, file.StartTime);
        Assert.Equal(
            variant.PauseSeconds is { } pause ? [(0, 2), (2 + pause, 2)] : [(0, 4)],
            file.Segments.Select(segment => (Math.Round(segment.OnsetSeconds, 6), segment.Seconds))
        );
        Assert.Equal(
            ExpectedAnnotations(variant),
            file.Annotations.Select(item => item with { OnsetSeconds = Math.Round(item.OnsetSeconds, 6) })
        );
        Assert.All(file.Warnings, warning => Assert.Contains("no unit", warning, StringComparison.Ordinal));
        Signals.AssertNear(Signal.ByChannel().Select(TestSignal.Microvolts), file.Read().Samples.ToArray(), 0, RelativeTolerance);
    }

    [Theory]
    [MemberData(nameof(Variants))]
    public void Any_span_of_any_channels_is_that_part_of_the_whole(string name)
    {
        FormatVariant variant = FormatVariant.All[name];
        RecordingFile file = Open(variant, Signal);
        Gen.Select(Gen.Int[0, Signal.Length - 1], Gen.Int[1, Signal.Length], Gen.Shuffle(Enumerable.Range(0, 3).ToArray()), Gen.Int[1, 3])
            .ForAll(
                25,
                draw =>
                {
                    (int first, int length, int[] order, int channels) = draw;
                    int count = Math.Min(length, Signal.Length - first);
                    int[] picked = order[..channels];
                    bool hasPause = variant.PauseSeconds > 0;

                    Recording span = file.Read(
                        Signal.SecondsAt(first, hasPause),
                        Signal.SecondsAt(first + count, hasPause),
                        [.. picked.Select(c => Signal.Names[c])]
                    );

                    IEnumerable<float> expected = picked
                        .SelectMany(c => Signal.Counts[c].Skip(first).Take(count))
                        .Select(TestSignal.Microvolts);
                    Signals.AssertNear(expected, span.Samples.ToArray(), 0, RelativeTolerance);
                }
            );
    }

    [Theory]
    [MemberData(nameof(BinaryVariants))]
    public void A_short_span_of_a_long_recording_takes_little_memory(string name)
    {
        TestSignal longer = TestSignal.Of(Signal.Names, rate: 500, seconds: 240);
        RecordingFile file = Open(FormatVariant.All[name], longer);
        file.Read(100, 101);

        long before = GC.GetAllocatedBytesForCurrentThread();
        Recording span = new Compute(1, 0, default).Run(() => file.Read(100, 101));
        long allocated = GC.GetAllocatedBytesForCurrentThread() - before;

        Assert.InRange(allocated, 0, longer.Channels * longer.Length * sizeof(float) / 2);
        Signals.AssertNear(longer.ByChannel(50_000, 500).Select(TestSignal.Microvolts), span.Samples.ToArray(), 0, RelativeTolerance);
    }

    [Theory]
    [MemberData(nameof(Variants))]
    public void A_folder_lists_it_once_and_none_of_its_partners(string name)
    {
        FormatVariant variant = FormatVariant.All[name];
        string path = variant.Save(PathOf("patient"), Signal);

        Cohort cohort = Cohort.Load(Folder, new() { Read = variant.Options(Signal) });

        Assert.Equal($"patient/{Path.GetFileName(path)}", Assert.Single(cohort.Entries).File);
        Assert.All(cohort.Warnings, warning => Assert.Matches("^No subjects are given|no unit", warning));
        Assert.False(Cohort.IsCohort(path));
    }

    [Theory]
    [MemberData(nameof(Variants))]
    public void The_cache_sees_a_change_in_any_file_that_is_used(string name)
    {
        FormatVariant variant = FormatVariant.All[name];
        RecordingFile file = Open(variant, Signal);
        HashSet<UInt128> keys = [file.ContentKey()];

        foreach (
            (string part, byte[] bytes) in variant
                .Write(Signal)
                .Where(part => !part.Key.EndsWith("sensorLayout.xml", StringComparison.Ordinal))
        )
        {
            Write(part, [.. bytes, (byte)'\n']);
            Assert.True(keys.Add(file.ContentKey()), part);
        }
    }

    [Theory(Timeout = 600_000)]
    [MemberData(nameof(Variants))]
    public Task A_mutated_or_cut_file_gives_its_content_or_a_message(string name) =>
        Task.Run(() => Mutate(FormatVariant.All[name]), TestContext.Current.CancellationToken);

    private static IEnumerable<Annotation> ExpectedAnnotations(FormatVariant variant) =>
        variant.HasEvents
            ? Signal.Events.Select(item => new Annotation(
                Signal.SecondsAt(item.Frame, variant.PauseSeconds > 0),
                0,
                Invariant($"{item.Code}")
            ))
            : variant.EpochNames.Select((text, epoch) => new Annotation(2 * epoch, 2, text));

    // Most bytes are samples or padding. Those that stay the same for other samples, and lie near a byte other than 0, are structure.
    private static Gen<int> Offsets(byte[] bytes, byte[] withOtherSamples)
    {
        int[] structure = [.. Enumerable.Range(0, bytes.Length).Where(IsStructure).DefaultIfEmpty()];
        Gen<int> inStructure = Gen.Int[0, structure.Length - 1].Select(index => structure[index]);
        return Gen.OneOf(inStructure, inStructure, inStructure, Gen.Int[0, bytes.Length - 1]);

        bool IsStructure(int at) =>
            bytes[at] == withOtherSamples.ElementAtOrDefault(at)
            && bytes.AsSpan(Math.Max(0, at - 3)..Math.Min(bytes.Length, at + 4)).ContainsAnyExcept((byte)0);
    }

    private void Mutate(FormatVariant variant)
    {
        string path = variant.Save(Folder, Short);
        Dictionary<string, byte[]> files = variant.Write(Short);
        Dictionary<string, byte[]> others = variant.Write(
            Short with
            {
                Counts = [.. Short.Counts.Select(channel => Array.ConvertAll(channel, count => (short)~count))],
            }
        );
        foreach ((string name, byte[] bytes) in files)
        {
            Mutations.Survive(this, name, Offsets(bytes, others[name]), Mutations.Cases / files.Count, Use);
        }

        object Use()
        {
            FileFormats.MayBeRecording(path);
            RecordingFile file = RecordingFile.Open(path, variant.Options(Short));
            return (new FileInspection(file).ToJson(), file.Positions, file.Events, file.Problem is null ? file.Read() : null);
        }
    }

    private RecordingFile Open(FormatVariant variant, TestSignal signal) =>
        RecordingFile.Open(variant.Save(Folder, signal), variant.Options(signal));
}
