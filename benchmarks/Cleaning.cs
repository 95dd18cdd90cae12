using MathNet.Numerics.Statistics;

namespace NeuroML.Benchmarks;

/// <summary>Prints how well cleaning works on the stress cohort with artifacts added. It has no peer.</summary>
internal static class Cleaning
{
    private static readonly int[] People = [.. Enumerable.Range(0, 36)];

    private static string Cohort => Bench.Data("cohorts/stress");

    public static IEnumerable<Comparison> Report()
    {
        Console.WriteLine("\n| Stages | Strength | Before | Mean gain | Least gain |\n|---|---|---|---|---|");
        const string Ica = CleaningTrial.Base + ", ica";
        foreach (
            (string name, string stages, double strength, bool ecg) in new[]
            {
                ("`clean`", CleaningTrial.Whole, 0.5, false),
                ("`clean`", CleaningTrial.Whole, 1, false),
                ("`clean`", CleaningTrial.Whole, 2, false),
                ("`clean`, with the ECG lead", CleaningTrial.Whole, 1, true),
                ("`clean` without `ica`", CleaningTrial.Whole[..^5], 1, false),
                ("`ica` without filters", Ica, 1, false),
                ("`clean` with FastICA", CleaningTrial.Whole + ": { method: fast-ica }", 1, false),
                ("`clean` with `keep-brain`", CleaningTrial.Whole + ": keep-brain", 1, false),
                ("`clean` with `remove-whole`", CleaningTrial.Whole + ": remove-whole", 1, false),
                ("`clean` with `wavelet`", CleaningTrial.Whole + ": wavelet", 1, false),
            }
        )
        {
            (double Before, double After)[] ratios = ForEach(person =>
                CleaningTrial.Decibels(new Contamination(Cohort, person, strength), stages, ecg)
            );
            double[] gains = [.. ratios.Select(ratio => ratio.After - ratio.Before)];
            Console.WriteLine(
                $"| {name} | {strength} | {ratios.Average(ratio => ratio.Before):0.0} dB | {gains.Average():0.0} dB | "
                    + $"{gains.Min():0.0} dB |"
            );
        }

        double[] changes =
        [
            .. ForEach(person =>
                    ((int[])[1, 2])
                        .Select(task =>
                            Math.Abs(
                                CleaningTrial.AlphaChange(
                                    RecordingFile.Open(Path.Combine(Cohort, $"Subject{person:00}_{task}.edf")).Read(),
                                    CleaningTrial.Whole
                                )
                            )
                        )
                        .ToArray()
                )
                .SelectMany(own => own),
        ];
        Console.WriteLine(
            $"\nWith nothing added, posterior alpha power changes by {changes.Average():P1} on average, "
                + $"and by {changes.Max():P1} at most, in {changes.Length} recordings."
        );
        ILookup<string, ComponentKind> labels = ForEach(Labels).SelectMany(own => own).ToLookup(label => label.Truth, label => label.Kind);
        ComponentKind[] kinds = Enum.GetValues<ComponentKind>();
        Console.WriteLine($"\n| Source | {string.Join(" | ", kinds)} |\n|---|{string.Concat(kinds.Select(_ => "---|"))}");
        labels
            .OrderBy(truth => truth.Key)
            .ToList()
            .ForEach(truth =>
                Console.WriteLine($"| {truth.Key} | {string.Join(" | ", kinds.Select(kind => truth.Count(label => label == kind)))} |")
            );
        return [];
    }

    private static T[] ForEach<T>(Func<int, T> trial) => [.. People.AsParallel().AsOrdered().Select(trial)];

    // A component is of the source that it follows with a correlation above 0.7, and the recording's own if it follows none above 0.3.
    private static (string Truth, ComponentKind Kind)[] Labels(int person)
    {
        Contamination mixture = new(Cohort, person, 1);
        mixture.AddLooseElectrode();
        Recording eeg = CleaningTrial.Run("high-pass: 1, average-reference", mixture.Dirty);
        mixture.Sources.ForEach(source => IirDesign.Butterworth(4, 1, null, eeg.SampleRate).ApplyZeroPhase(source.Course, 1));
        IndependentComponents ica = IndependentComponents.Fit(eeg.Samples.Span, eeg.Channels.Count, new Random(0))!;
        ComponentLabeller labeller = new(eeg.SampleRate, Electrodes.Locate(eeg.Channels), [], []);
        return
        [
            .. ica.Sources(eeg.Samples.Span)
                .Chunk(eeg.Length)
                .Select(
                    (course, k) =>
                    {
                        (ComponentKind kind, double likeness) = mixture
                            .Sources.Select(source =>
                                (
                                    source.Kind,
                                    Likeness: Math.Abs(
                                        Correlation.Pearson(
                                            source.Course.Select(value => (double)value),
                                            course.Select(value => (double)value)
                                        )
                                    )
                                )
                            )
                            .MaxBy(source => source.Likeness);
                        return (
                            likeness > 0.7 ? $"Added: {kind}"
                            : likeness < 0.3 ? "The recording's own"
                            : "Mixed",
                            labeller.Label(ica.Map(k), course).Kind
                        );
                    }
                ),
        ];
    }
}
