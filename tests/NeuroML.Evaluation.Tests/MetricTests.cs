using System.Text.Json.Nodes;

namespace NeuroML.Evaluation.Tests;

public sealed class MetricTests
{
    private static readonly string[] Classes = ["a", "b", "c"];

    [Fact]
    public void Scores_agree_with_scikit_learn_where_many_tie()
    {
        JsonNode expected = Repository.Reference("learning")["metrics"]!;
        float[][] scores = [.. expected["probabilities"].Numbers().Select(value => (float)value).Chunk(3)];
        CrossValidationResult result = Result(Classes, [.. expected["labels"].Numbers().Select((label, i) => ($"s{i}", (int)label, (float[]?)scores[i]))]);
        Assert.Equal((double)expected["auc"]!, result.Auc.Value, 1e-12);
        Assert.Equal((double)expected["balanced_accuracy"]!, result.BalancedAccuracy.Value, 1e-12);
    }

    [Fact]
    public void No_answer_counts_as_wrong()
    {
        CrossValidationResult result = Result(Classes[..2], [("1", 0, [1, 0]), ("2", 0, null), ("3", 1, [0, 1]), ("4", 1, [0, 1])]);
        Assert.Equal(0.75, result.BalancedAccuracy.Value);
        Assert.Equal(1, result.Confusion("a", null));
    }

    // 200 people of whom 80% are right: the binomial interval is 0.8 ± 1.96 √(0.16 / 200), however many rows each has.
    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    public void The_interval_follows_the_subjects_and_not_the_rows(int rowsEach)
    {
        Estimate estimate = Result(Classes[..2], [.. Enumerable.Range(0, 200).SelectMany(person =>
            Enumerable.Repeat(($"s{person}", person % 2, (float[]?)(person % 2 == 0 == person >= 40 ? [1, 0] : [0, 1])), rowsEach))]).BalancedAccuracy;
        Assert.Equal(0.8 - 0.0554, estimate.Low, 0.006);
        Assert.Equal(0.8 + 0.0554, estimate.High, 0.006);
    }

    private static CrossValidationResult Result(string[] classes, (string Subject, int Label, float[]? Scores)[] rows) => new(
        classes,
        [.. rows.Select((row, i) => new HeldOutPrediction(
            0, 0, i, row.Subject, classes[row.Label], row.Scores is { } scores ? classes[Array.IndexOf(scores, scores.Max())] : null, row.Scores ?? []))],
        seed: 1,
        []);
}
