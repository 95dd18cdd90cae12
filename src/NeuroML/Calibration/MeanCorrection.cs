namespace NeuroML;

/// <summary>
/// What an ensemble does to its members' mean. A temperature never changes the answer, and even class-weighted models lean toward the
/// common classes on new people, so it is followed by logit adjustment (Menon et al. 2021).
/// </summary>
/// <param name="Temperature">Above 1 it softens the probabilities.</param>
/// <param name="Rebalance">Each class's probability is divided by its share of the training rows, to this power.</param>
internal sealed record MeanCorrection(double Temperature = 1, double Rebalance = 0)
{
    public const double MostRebalance = 2;

    /// <param name="scores">Not empty.</param>
    /// <param name="classSizes">Each class's training rows. Only rebalancing reads them.</param>
    public float[] Apply(float[] scores, int[] classSizes)
    {
        float[] tempered = new Calibrator(Temperature, []).Apply(scores);
        return Rebalance == 0 || classSizes.Min() == classSizes.Max()
            ? tempered
            : ScoreColumns.Normalised([.. tempered.Select((p, k) => p / Math.Pow(Math.Max(1, classSizes[k]), Rebalance))]);
    }
}
