namespace NeuroML.Evaluation.Tests;

public sealed class FusionExplanationTests : Scratch
{
    // The patients have theta on the two parietal channels only.
    [Fact]
    public void Its_contributions_add_up_by_view_and_by_band_and_point_at_the_simulated_effect()
    {
        for (int person = 0; person < 30; person++)
        {
            Directory.CreateDirectory(PathOf($"cohort/{(person % 2 == 1 ? "patient" : "control")}"));
            WritePerson($"cohort/{(person % 2 == 1 ? "patient" : "control")}/p{person}.edf", person, person % 2 == 1);
        }

        MLContext ml = new(seed: 1);
        TrainingResult result = ml.TrainEeg(
            Cohort.Load(PathOf("cohort")),
            Pipeline.Load("fusion"),
            new() { Folds = 3, Repeats = 1 },
            new() { Audit = false },
            cancellation: Cancellation
        );
        Attribution importance = result.Explanation!.Importance;
        Assert.Equal(10, importance.ByView.Count);
        Assert.Equal("theta", importance.ByBand.MaxBy(band => band.Value).Key);
        Assert.Equal(
            ["P3", "P4"],
            importance.InBand("theta").OrderByDescending(channel => channel.Value).Take(2).Select(channel => channel.Key).Order()
        );

        RecordingExplanation why = ml.ExplainEeg(result.Model, Cohort.OfFiles([WritePerson("new.edf", 99, isPatient: true)]), Cancellation);
        double moved = why.Prediction.Probabilities["patient"] - why.Baseline["patient"];
        Assert.Equal("Linear contributions", why.Method);
        Assert.InRange(moved, 0.3, 0.6);
        Assert.Equal(moved, why.ForClass["patient"].ByView.Values.Sum(), 1e-5);
        Assert.Equal(moved, why.ForClass["patient"].ByBand.Values.Sum(), 1e-5);
    }

    private string WritePerson(string name, int seed, bool isPatient)
    {
        const int Seconds = 12;
        Range parietal = (6 * Seconds * SimulatedEeg.Rate)..(8 * Seconds * SimulatedEeg.Rate);
        float[] samples = SimulatedEeg.Person(seed, isPatient: false, Seconds);
        SimulatedEeg.Person(seed, isPatient, Seconds).AsSpan(parietal).CopyTo(samples.AsSpan(parietal));
        EdfWriter.Write(PathOf(name), new Recording(samples, SimulatedEeg.Rate, SimulatedEeg.Channels));
        return PathOf(name);
    }
}
