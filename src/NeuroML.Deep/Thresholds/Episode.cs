namespace NeuroML.Deep;

/// <summary>The thresholds of one recording, as the agent moves them. It holds no label.</summary>
internal sealed class Episode(DqnOptions options, float[] embedding, float[] scores)
{
    public const double Lowest = 0.2;
    public const double Highest = 0.9;
    public const double Delta = 0.02;
    public const int Stay = 0;
    public const int Raise = 1;
    public const int Lower = 2;
    public const int Actions = 3;

    public double[] Thresholds { get; } = [.. scores.Select(_ => options.Start)];

    public int MovesLeft { get; set; } = options.Moves;

    public Verdict Verdict => Decide(scores, Thresholds);

    /// <summary>The most probable of the classes that reach their thresholds; else the most probable of all, with a doubt.</summary>
    public static Verdict Decide(float[] scores, double[] thresholds) =>
        Passing(scores, thresholds) switch
        {
            < 0 => Verdict.MostProbable(scores) with { Doubt = "no class reaches its threshold." },
            var answer => new Verdict(
                scores,
                answer,
                scores[answer] < 0.5 ? Say($"its answer has a probability of only {scores[answer]:0.00}.") : null
            ),
        };

    /// <summary>The same answer alone.</summary>
    public static int Choose(float[] scores, double[] thresholds) =>
        Passing(scores, thresholds) is >= 0 and var answer ? answer : System.Numerics.Tensors.TensorPrimitives.IndexOfMax(scores);

    /// <summary>
    /// The paper's embedding, probabilities and margin. Those never change within an episode, so it also has what does: how far each class
    /// lies above its threshold, which one is the answer, and the moves that are left.
    /// </summary>
    public float[] State()
    {
        float[] sorted = [.. scores.OrderDescending()];
        int answer = Choose(scores, Thresholds);
        return
        [
            .. embedding.Select(value => value / MathF.Sqrt(embedding.Length)),
            .. scores.Select(score => 10 * (score - (1f / scores.Length))),
            sorted[0] - sorted[1],
            .. scores.Select((score, k) => 10 * (float)(score - Thresholds[k])),
            .. scores.Select((_, k) => k == answer ? 1f : 0),
            (2f * MovesLeft / options.Moves) - 1,
        ];
    }

    /// <summary>Moves the threshold of the class that is the answer now.</summary>
    public void Take(int action)
    {
        int answer = Choose(scores, Thresholds);
        Thresholds[answer] = Math.Clamp(
            Thresholds[answer]
                + action switch
                {
                    Raise => Delta,
                    Lower => -Delta,
                    _ => 0,
                },
            Lowest,
            Highest
        );
        MovesLeft--;
    }

    private static int Passing(float[] scores, double[] thresholds) =>
        Enumerable.Range(0, scores.Length).Where(k => scores[k] >= thresholds[k]).OrderByDescending(k => scores[k]).FirstOrDefault(-1);
}
