namespace NeuroML;

/// <summary>How well each member of a consensus did on the validation subjects, and the rules that use it.</summary>
/// <param name="Overall">Each member's macro F1.</param>
/// <param name="ByClass">Classes × members. Each class's weights sum to 1.</param>
internal sealed record Expertise(double[] Overall, double[] ByClass)
{
    // A few validation subjects are too little evidence to silence a member.
    private const double LeastF1 = 0.05;

    // These are the limits and the factors of ConsensusRule.ConfidenceAdjusted, as the paper gives them.
    private const float HighProbability = 0.8f;
    private const float LowProbability = 0.6f;
    private const double HighConfidenceFactor = 1.2;
    private const double LowConfidenceFactor = 0.8;

    /// <param name="labels">The classes of the validation rows.</param>
    /// <param name="answers">Each member's answers for those rows.</param>
    /// <param name="classes">The number of classes.</param>
    public static Expertise Learn(int[] labels, int[][] answers, int classes)
    {
        double[][] scores = Array.ConvertAll(answers, member =>
            Array.ConvertAll(F1.ByClass(labels, member, classes), score => score > LeastF1 ? score : LeastF1)
        );
        return new Expertise(
            Array.ConvertAll(answers, member => Math.Max(LeastF1, F1.Macro(labels, member, classes))),
            [.. Enumerable.Range(0, classes).SelectMany(k => scores.Select(member => member[k] / scores.Sum(other => other[k])))]
        );
    }

    public static Expertise Read(BinaryReader reader) => new(reader.ReadArray<double>(), reader.ReadArray<double>());

    public void Write(BinaryWriter writer)
    {
        writer.WriteArray<double>(Overall);
        writer.WriteArray<double>(ByClass);
    }

    /// <summary>Returns the weighted mean of the members' probabilities for one row.</summary>
    public float[] Combine(ConsensusRule rule, float[][] votes)
    {
        int[] answers = F1.MostProbable(votes);
        (int leadingClass, int agreeing) = answers.CountBy(answer => answer).MaxBy(count => count.Value);
        bool twoThirdsAgree = 3 * agreeing >= 2 * votes.Length;
        return ScoreColumns.Normalised(VotingMembers.WeightedSums(votes, [.. Enumerable.Range(0, votes.Length).Select(WeightOf)]));

        double WeightOf(int member) =>
            rule switch
            {
                ConsensusRule.Average => 1,
                ConsensusRule.F1Weighted => Overall[member],
                ConsensusRule.ConfidenceAdjusted => Overall[member] * Confidence(member),
                _ => ByClass[(answers[member] * votes.Length) + member] * Confidence(member) * Agreement(member),
            };

        double Agreement(int member)
        {
            if (!twoThirdsAgree)
            {
                return Overall[member];
            }

            return answers[member] == leadingClass ? 1 : 0;
        }

        double Confidence(int member) =>
            votes[member][answers[member]] switch
            {
                > HighProbability => HighConfidenceFactor,
                < LowProbability => LowConfidenceFactor,
                _ => 1,
            };
    }
}
