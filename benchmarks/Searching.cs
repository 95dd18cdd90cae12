using System.Diagnostics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using NeuroML.AutoML;
using NeuroML.Evaluation;

namespace NeuroML.Benchmarks;

/// <summary>
/// What the search finds where fusion is blind, what it claims where there is nothing, and whether its tuner beats chance.
/// </summary>
internal static class Searching
{
    private const int Shuffles = 20;
    private const int TunerTrials = 30;

    // The two families have 4,620 pipelines between them. All share one set of features, so that the time goes into the models.
    private const string LargeSpace = """
        signal: [{ band-pass: { low: 0.5, high: 50 } }, average-reference, { epoch: 5 }]
        features: [{ band-power: [log, relative] }, hjorth, { select-features: { one-of: [250, 3, 6, 12, 25, 50, 100] } }]
        search:
          - name: logistic
            model:
              - pool: { one-of: [median, mean, [mean, std]] }
              - logistic: { one-of: [0.1, 0.3, 1, 3, 10, 30, 100, 300, 1000, 3000] }
          - name: forest
            model:
              - pool: { one-of: [median, mean, [mean, std]] }
              - extra-trees:
                  trees: { one-of: [10, 20, 40, 80, 160] }
                  feature-share: { one-of: [0.02, 0.05, 0.1, 0.2, 0.4, 0.8] }
                  min-leaf: { one-of: [1, 2, 3, 5, 8, 12, 20] }
        """;

    private static readonly AssessmentOptions Bare = new() { Audit = false, Explain = false };

    /// <summary>Simulated effects that a linear model of 1 to 45 Hz cannot see. The search gets the given time on each.</summary>
    public static IEnumerable<Comparison> HiddenEffects(IReadOnlyList<string> times) =>
        from time in times
        from effect in (string[])["power at 70-90 Hz", "either weak or strong alpha"]
        select Bench.InScratch(folder =>
        {
            string cohort = WriteHiddenEffect(Path.Combine(folder, "cohort"), effect);
            CohortScore fusion = Run(Path.Combine(folder, "fusion"), "train", cohort, "--pipeline", "fusion");
            CohortScore auto = Run(Path.Combine(folder, "auto"), "auto", cohort, "--time", time);
            return new Comparison(
                $"`auto --time {time}`, simulated {effect}",
                "`fusion`",
                fusion.Seconds,
                auto.Seconds,
                auto.BalancedAccuracy() >= fusion.BalancedAccuracy() + 0.05,
                $"balanced accuracy {auto.BalancedAccuracy():0.000} against {fusion.BalancedAccuracy():0.000}"
            );
        });

    /// <summary><c>auto</c> with one repeat on the dementia cohort, whose diagnoses are shuffled among the subjects.</summary>
    public static IEnumerable<Measurement> Shuffled() =>
        [
            Bench.InScratch(folder =>
            {
                long start = Stopwatch.GetTimestamp();
                MLContext ml = new(seed: 42);
                IReadOnlyList<CohortEntry> entries = PublicCohort.Dementia.Load().Entries;
                string table = Path.Combine(folder, "cohort.csv");
                List<HeldOutScores> scores = [];
                for (int shuffle = 0; shuffle < Shuffles; shuffle++)
                {
                    string?[] labels = [.. entries.Select(entry => entry.Label)];
                    new Random(shuffle).Shuffle(labels);
                    File.WriteAllLines(
                        table,
                        entries.Zip(labels, (entry, label) => $"{entry.Source!.Path},{entry.Subject},{label}").Prepend("file,subject,label")
                    );
                    ExperimentSettings settings = new() { CrossValidation = new() { Repeats = 1 }, Assessment = Bare };
                    scores.Add(ml.CreateEegExperiment(settings).Execute(Cohort.Load(table)).Training.Scores);
                }

                (double mean, double error) = MeanAndError([.. scores.Select(score => score.BalancedAccuracy.Value)]);
                return new Measurement(
                    $"`auto` on {Shuffles} shuffles of dementia's diagnoses",
                    Stopwatch.GetElapsedTime(start).TotalSeconds,
                    Math.Abs(mean - scores[0].Chance) <= error,
                    $"balanced accuracy {mean:0.000} ± {error:0.000}, where chance is {scores[0].Chance:0.000}; "
                        + $"AUC {scores.Average(score => score.Auc.Value):0.000}"
                );
            }),
        ];

    /// <summary>Each tuner gets the same number of trials and the same folds, on every public cohort with two seeds.</summary>
    public static IEnumerable<Comparison> Tuners()
    {
        Dictionary<Tuner, List<Tuned>> runs = Enum.GetValues<Tuner>().ToDictionary(tuner => tuner, _ => new List<Tuned>());
        foreach (Cohort cohort in PublicCohort.All.Select(cohort => cohort.Load()))
        {
            foreach (int seed in (int[])[1, 2])
            {
                // The first search computes the features, so that no tuner's time includes them.
                MLContext ml = new(seed);
                Tune(ml, cohort, Tuner.Random, trials: 1);
                foreach ((Tuner tuner, List<Tuned> results) in runs)
                {
                    results.Add(Tune(ml, cohort, tuner, TunerTrials));
                }
            }
        }

        List<Tuned> random = runs[Tuner.Random];
        return runs.Where(run => run.Key != Tuner.Random)
            .Select(run => new Comparison(
                $"The {OptionType.Serialize(run.Key)} tuner, {TunerTrials} trials",
                "random search",
                random.Sum(result => result.Seconds),
                run.Value.Sum(result => result.Seconds),
                true,
                $"best inner loss {Difference(run.Value, result => result.InnerLoss)}, "
                    + $"nested balanced accuracy {Difference(run.Value, result => result.BalancedAccuracy)}, "
                    + $"nested AUC {Difference(run.Value, result => result.Auc)}"
            ));

        string Difference(List<Tuned> tuned, Func<Tuned, double> value)
        {
            (double mean, double error) = MeanAndError([.. tuned.Zip(random, (first, second) => value(first) - value(second))]);
            return $"{mean:+0.000;-0.000} ± {error:0.000}";
        }
    }

    private static Tuned Tune(MLContext ml, Cohort cohort, Tuner tuner, int trials)
    {
        long start = Stopwatch.GetTimestamp();
        ExperimentSettings settings = new()
        {
            Space = SearchSpace.Parse(LargeSpace),
            Trials = trials,
            Tuner = tuner,
            Assessment = Bare,
        };
        ExperimentResult result = ml.CreateEegExperiment(settings).Execute(cohort);
        HeldOutScores scores = result.Training.Scores;
        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        return new Tuned(seconds, result.Trials[0].Loss!.Value, scores.BalancedAccuracy.Value, scores.Auc.Value);
    }

    // The error is half the width of a 95% interval.
    private static (double Mean, double Error) MeanAndError(double[] values) =>
        (values.Mean(), StudentT.InvCDF(0, 1, values.Length - 1, 0.975) * values.StandardDeviation() / Math.Sqrt(values.Length));

    private static CohortScore Run(string folder, params string[] command) =>
        CohortScore.OfFolder(folder, Training.Run([.. command, "--repeats", "3", "--out", folder]).Seconds);

    // Eighty healthy simulated people, every other one of whom has a band of frequencies scaled.
    private static string WriteHiddenEffect(string folder, string effect)
    {
        for (int index = 0; index < 80; index++)
        {
            bool isCase = index % 2 == 1;
            Recording recording = StrokeSimulator.Simulate(index + 1, new() { Seconds = 30, Effect = 0 }).Recording;
            if (isCase)
            {
                recording = effect.Contains("alpha", StringComparison.Ordinal)
                    ? ScaleBand(recording, 8, 13, index % 4 == 1 ? 0.3f : 3)
                    : ScaleBand(recording, 70, 90, 2);
            }

            string classFolder = Directory.CreateDirectory(Path.Combine(folder, isCase ? "case" : "control")).FullName;
            EdfWriter.Write(Path.Combine(classFolder, $"simulated-{index}.edf"), recording);
        }

        return folder;
    }

    private static Recording ScaleBand(Recording recording, double lowHz, double highHz, float gain) =>
        recording.Change(samples =>
        {
            float[] band = samples.ToArray();
            IirDesign.Butterworth(4, lowHz, highHz, recording.SampleRate).ApplyZeroPhase(band, recording.Channels.Count);
            System.Numerics.Tensors.TensorPrimitives.MultiplyAdd(band, gain - 1, samples, samples);
        });

    private sealed record Tuned(double Seconds, double InnerLoss, double BalancedAccuracy, double Auc);
}
