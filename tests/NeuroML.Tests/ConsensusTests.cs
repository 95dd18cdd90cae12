namespace NeuroML.Tests;

public sealed class ConsensusTests
{
    // Three members' macro F1, and their weights for each of three classes.
    private static readonly Expertise Known = new([0.9, 0.6, 0.3], [0.45, 0.30, 0.25, 0.55, 0.25, 0.20, 0.30, 0.35, 0.35]);

    private static readonly Dictionary<string, float[][]> Votes = new()
    {
        ["all agree"] =
        [
            [0.9f, 0.05f, 0.05f],
            [0.7f, 0.2f, 0.1f],
            [0.5f, 0.3f, 0.2f],
        ],
        ["two of three"] =
        [
            [0.9f, 0.05f, 0.05f],
            [0.2f, 0.7f, 0.1f],
            [0.3f, 0.5f, 0.2f],
        ],
        ["three ways"] =
        [
            [0.5f, 0.3f, 0.2f],
            [0.1f, 0.85f, 0.05f],
            [0.1f, 0.2f, 0.7f],
        ],
        ["on the limits"] =
        [
            [0.8f, 0.1f, 0.1f],
            [0.6f, 0.2f, 0.2f],
            [0.4f, 0.4f, 0.2f],
        ],
    };

    [Theory]
    [InlineData("two of three", ConsensusRule.Average, 1, 1, 1)]
    [InlineData("two of three", ConsensusRule.F1Weighted, 0.9, 0.6, 0.3)]
    [InlineData("two of three", ConsensusRule.ConfidenceAdjusted, 0.9 * 1.2, 0.6, 0.3 * 0.8)]
    [InlineData("on the limits", ConsensusRule.ConfidenceAdjusted, 0.9, 0.6, 0.3 * 0.8)]
    [InlineData("all agree", ConsensusRule.Adaptive, 0.45 * 1.2, 0.30, 0.25 * 0.8)]
    [InlineData("two of three", ConsensusRule.Adaptive, 0, 0.25, 0.20 * 0.8)]
    [InlineData("three ways", ConsensusRule.Adaptive, 0.45 * 0.8 * 0.9, 0.25 * 1.2 * 0.6, 0.35 * 0.3)]
    [InlineData("on the limits", ConsensusRule.Adaptive, 0.45, 0.30, 0.25 * 0.8)]
    public void Each_rule_gives_the_weights_of_its_definition(string name, ConsensusRule rule, double first, double second, double third)
    {
        float[][] votes = Votes[name];

        Signals.AssertNear(
            votes[0].Select((_, k) => ((first * votes[0][k]) + (second * votes[1][k]) + (third * votes[2][k])) / (first + second + third)),
            Known.Combine(rule, votes),
            1e-6
        );
    }

    [Fact]
    public void A_tie_goes_to_the_first_class() =>
        Assert.Equal(
            1,
            Verdict
                .MostProbable(
                    Known.Combine(
                        ConsensusRule.Average,
                        [
                            [0, 1, 0],
                            [0, 0, 1],
                            [0, 0.5f, 0.5f],
                        ]
                    )
                )
                .Answer
        );

    [Fact]
    public void Expertise_is_each_members_F1()
    {
        // The first is always right. The second has F1 scores of 2/3 and 4/5.
        Expertise learned = Expertise.Learn(
            [0, 0, 1, 1],
            [
                [0, 0, 1, 1],
                [0, 1, 1, 1],
            ],
            2
        );

        Signals.AssertNear(
            [1, 11 / 15.0, 0.6, 0.4, 5 / 9.0, 4 / 9.0],
            learned.Overall.Concat(learned.ByClass).Select(value => (float)value),
            1e-6
        );
    }
}
