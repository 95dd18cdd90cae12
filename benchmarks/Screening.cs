using System.Diagnostics;
using NeuroML.Testing;

namespace NeuroML.Benchmarks;

/// <summary>What models say of held-out subjects of the real cohorts: as they are, in windows, on few channels, and broken.</summary>
internal static class Screening
{
    private const int Folds = 5;
    private const int SmallCohort = 8;
    private const int BrokenCopies = 2;
    private const double MostUnfamiliar = 0.05;
    private const double MostUnanswered = 0.01;
    private const double LeastCaught = 0.9;
    private const string BandPowers = "signal: { epoch: 2 }\nfeatures: band-power\nmodel: [pool, logistic]";

    private static readonly string[] Cohorts = ["dementia", "stress", "adhd", "depression", "alcohol", "alzheimer-florida"];
    private static readonly string[] PresetNames = ["fusion", "linear", "riemann"];
    private static readonly int[] WindowSeconds = [2, 5, 10, 30];
    private static readonly string[] Kinds = [.. Breakage.Ruinous.Keys, .. Breakage.Rescaling];

    public static IEnumerable<Measurement> Measure() =>
        PresetNames
            .Intersect(Pipeline.Presets)
            .Select(preset => new Setup(preset, Pipeline.Load(preset)))
            .Append(new Setup($"linear on {SmallCohort} subjects", Pipeline.Load("linear")) { Subjects = SmallCohort })
            .Concat(((int[])[1, 2]).Select(FewChannels))
            .SelectMany(Measure);

    private static Setup FewChannels(int count) =>
        new($"band powers of {count} of the channels", Pipeline.Parse(BandPowers)) { Channels = count };

    private static IEnumerable<Measurement> Measure(Setup setup)
    {
        long start = Stopwatch.GetTimestamp();
        Outcome[] outcomes = [.. Cohorts.SelectMany(cohort => Run(setup, cohort))];
        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        foreach (IGrouping<bool, Outcome> sound in outcomes.Where(outcome => outcome.Breakage is null).GroupBy(outcome => outcome.IsWindow))
        {
            yield return new Measurement(
                $"{setup.Name}: {sound.Count()} sound {(sound.Key ? "windows" : "recordings")}",
                seconds,
                Share(sound, outcome => outcome.IsUnfamiliar) <= MostUnfamiliar
                    && Share(sound, outcome => outcome.IsUnanswered) <= MostUnanswered,
                $"unfamiliar {Shares(sound, outcome => outcome.IsUnfamiliar, outcome => outcome.Cohort)}; "
                    + $"no answer {Shares(sound, outcome => outcome.IsUnanswered, outcome => outcome.Cohort)}"
            );
        }

        foreach (IGrouping<bool, Outcome> broken in outcomes.Where(one => one.Breakage is not null).GroupBy(one => one.IsWindow))
        {
            Outcome[] ruined = [.. broken.Where(outcome => Breakage.Ruinous.ContainsKey(outcome.Breakage!))];
            yield return new Measurement(
                $"{setup.Name}: {broken.Count()} broken {(broken.Key ? "windows" : "recordings")}",
                seconds,
                Share(broken, outcome => outcome.IsUnanswered || outcome.IsUnfamiliar) >= LeastCaught,
                $"missed {Shares(broken, outcome => !outcome.IsUnanswered && !outcome.IsUnfamiliar, outcome => outcome.Breakage!)}; "
                    + $"answered without EEG {Shares(ruined, outcome => !outcome.IsUnanswered, outcome => outcome.Breakage!)}"
            );
        }
    }

    private static IEnumerable<Outcome> Run(Setup setup, string name)
    {
        MLContext ml = new(seed: 1);
        Cohort cohort = Cohort.Load(Bench.Data($"cohorts/{name}"), new() { LabelColumn = name == "dementia" ? "Group" : null });
        EegInput[] inputs = [.. cohort.Entries.Select(entry => EegInput.From(entry.Read(), entry.Subject, entry.Label))];
        List<string?> labels = [.. inputs.Select(input => input.Label).Distinct()];
        int[] folds = SubjectFolds.Assign(
            [.. inputs.Select(input => input.Subject!)],
            [.. inputs.Select(input => labels.IndexOf(input.Label))],
            Folds,
            seed: 1
        );
        for (int fold = 0; fold < Folds; fold++)
        {
            // Each fold of a model of few channels has other ones, so that those with blinks and muscles have their turn.
            SplitMix random = new(fold);
            string[] channels = [.. cohort.Channels.OrderBy(_ => random.NextDouble()).Take(setup.Channels)];
            EegInput[] picked = Array.ConvertAll(inputs, input => Pick(input, channels));
            EegInput[] others = [.. picked.Where((_, i) => folds[i] != fold).OrderBy(_ => random.NextDouble())];
            EegInput[] training = FirstSubjects(others, setup.Subjects);
            ITransformer model = setup.Pipeline.CreateEstimator(ml).Fit(ml.Data.LoadFromEnumerable(training));
            using var engine = ml.Model.CreatePredictionEngine<EegInput, EegPrediction>(model);
            foreach ((int index, EegInput input) in picked.Index().Where(input => folds[input.Index] == fold))
            {
                foreach ((EegInput variant, bool isWindow, string? kind) in Variants(input, index))
                {
                    EegPrediction answer = engine.Predict(variant);
                    bool isFlagged = answer.Warnings.Any(OutOfDistributionCheck.IsWarning);
                    yield return new Outcome(name, isWindow, kind, answer.Label is null, isFlagged);
                }
            }
        }
    }

    /// <summary>The recording, a window of each length from a random place, and broken copies of it and of its windows.</summary>
    private static IEnumerable<(EegInput Input, bool IsWindow, string? Breakage)> Variants(EegInput whole, int index)
    {
        SplitMix random = new(index);
        int length = whole.Samples.Length / whole.Channels.Length;
        yield return (whole, false, null);
        for (int copy = 0; copy < BrokenCopies; copy++)
        {
            (EegInput broken, string kind) = Break(whole);
            yield return (broken, false, kind);
        }

        foreach (int size in WindowSeconds.Select(seconds => (int)(seconds * whole.SampleRate)).Where(size => size < length))
        {
            int start = random.Next(length - size);
            float[] samples = [.. whole.Samples.Chunk(length).SelectMany(channel => channel[start..(start + size)])];
            EegInput window = With(whole, samples, whole.Channels);
            (EegInput broken, string kind) = Break(window);
            yield return (window, true, null);
            yield return (broken, true, kind);
        }

        // One channel cannot be bridged.
        (EegInput, string) Break(EegInput input)
        {
            int channels = input.Channels.Length;
            string[] kinds = Array.FindAll(Kinds, kind => channels > 1 || Breakage.Ruinous.GetValueOrDefault(kind) != "bridged");
            string kind = kinds[random.Next(kinds.Length)];
            return (With(input, Breakage.Apply(kind, input.Samples, channels, input.SampleRate, random.Next()), input.Channels), kind);
        }
    }

    private static EegInput[] FirstSubjects(EegInput[] inputs, int count)
    {
        // The classes take turns, so that a small cohort has them all.
        HashSet<string?> subjects =
        [
            .. inputs
                .GroupBy(input => input.Label)
                .SelectMany(members => members.Index())
                .OrderBy(member => member.Index)
                .Select(member => member.Item.Subject)
                .Distinct()
                .Take(count),
        ];
        return Array.FindAll(inputs, input => subjects.Contains(input.Subject));
    }

    private static EegInput Pick(EegInput input, string[] channels)
    {
        float[][] rows = [.. input.Samples.Chunk(input.Samples.Length / input.Channels.Length)];
        return With(input, [.. channels.SelectMany(name => rows[Array.IndexOf(input.Channels, name)])], channels);
    }

    private static EegInput With(EegInput input, float[] samples, string[] channels) =>
        EegInput.From(new Recording(samples, input.SampleRate, channels), input.Subject, input.Label);

    private static double Share(IEnumerable<Outcome> outcomes, Func<Outcome, bool> counts) => outcomes.Average(one => counts(one) ? 1 : 0);

    /// <summary>The share overall, and the count in each group that has any.</summary>
    private static string Shares(IEnumerable<Outcome> outcomes, Func<Outcome, bool> counts, Func<Outcome, string> group) =>
        $"{100 * Share(outcomes, counts):0.0}%"
        + string.Concat(
            outcomes.GroupBy(group).Where(some => some.Any(counts)).Select(some => $", {some.Key} {some.Count(counts)}/{some.Count()}")
        );

    private sealed record Setup(string Name, Pipeline Pipeline)
    {
        public int Subjects { get; init; } = int.MaxValue;

        public int Channels { get; init; } = int.MaxValue;
    }

    private sealed record Outcome(string Cohort, bool IsWindow, string? Breakage, bool IsUnanswered, bool IsUnfamiliar);
}
