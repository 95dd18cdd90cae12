namespace NeuroML;

/// <summary>How well each member of a consensus did on the validation subjects, and the rules that use it.</summary>
/// <param name="Overall">Each member's macro F1.</param>
/// <param name="ByClass">Classes × members. Each class's weights sum to 1.</param>
internal sealed record Expertise(double[] Overall, double[] ByClass)
{
    // A few validation subjects are too little evidence to silence a member.
    private const double Least = 0.05;

    /// <param name="labels">Of the validation rows.</param>
    /// <param name="answers">Each member's, for those rows.</param>
    /// <param name="classes">How many there are.</param>
    public static Expertise Learn(int[] labels, int[][] answers, int classes)
    {
        double[][] scores =
        [
            .. answers.Select(own => Array.ConvertAll(F1.ByClass(labels, own, classes), score => score > Least ? score : Least)),
        ];
        return new Expertise(
            [.. answers.Select(own => Math.Max(Least, F1.Macro(labels, own, classes)))],
            [.. Enumerable.Range(0, classes).SelectMany(k => scores.Select(own => own[k] / scores.Sum(other => other[k])))]
        );
    }

    public static Expertise Read(BinaryReader reader) => new(reader.ReadArray<double>(), reader.ReadArray<double>());

    public void Write(BinaryWriter writer) => Array.ForEach([Overall, ByClass], values => writer.WriteArray<double>(values));

    public float[] Combine(ConsensusRule rule, float[][] votes)
    {
        int[] answers = F1.MostProbable(votes);
        (int leader, int agreeing) = answers.CountBy(answer => answer).MaxBy(count => count.Value);
        return Ballot.Mean(votes, m => rule switch
            {
                ConsensusRule.Average => 1,
                ConsensusRule.F1Weighted => Overall[m],
                ConsensusRule.ConfidenceAdjusted => Overall[m] * Confidence(m),
                _ => ByClass[(answers[m] * votes.Length) + m]
                    * Confidence(m)
                    * (
                        3 * agreeing < 2 * votes.Length ? Overall[m]
                        : answers[m] == leader ? 1
                        : 0
                    ),
            });

        double Confidence(int m) =>
            votes[m][answers[m]] switch
            {
                > 0.8f => 1.2,
                < 0.6f => 0.8,
                _ => 1,
            };
    }
}
