namespace NeuroML;

/// <summary>How far a regression's true values lie from its predictions, for a given share of new subjects.</summary>
/// <remarks>
/// This is a conformal interval (Lei et al. 2018). It assumes no distribution of the errors, only that new subjects are like the held-out
/// ones. Its width is the same for everyone, so it covers the extremes of the target less often than the middle.
/// </remarks>
/// <param name="Coverage">The share of new subjects whose true value should lie inside, above 0 and below 1.</param>
/// <param name="HalfWidth">The distance from a prediction to each of its limits, in the units of the label.</param>
public sealed record PredictionInterval(double Coverage, double HalfWidth)
{
    internal const double UsualCoverage = 0.9;

    // Sums of subjects' shares are compared with whole numbers, which rounding must not make them miss.
    private const double Slack = 1e-9;

    /// <summary>Fits an interval to the errors of held-out predictions. Errors that are not finite are left out.</summary>
    /// <param name="errors">They may include several rows of a subject, and several repeats of a cross-validation.</param>
    /// <param name="coverage">The share of new subjects to cover, above 0 and below 1.</param>
    /// <returns>Null if there are too few subjects for that coverage. For 90% it takes 9.</returns>
    public static PredictionInterval? FromErrors(IEnumerable<HeldOutError> errors, double coverage = UsualCoverage)
    {
        new PredictionInterval(coverage, 0).Validate();
        HeldOutError[] finite = [.. errors.Where(error => double.IsFinite(error.Error))];
        Dictionary<string, int> errorCounts = finite.CountBy(error => error.Subject).ToDictionary();

        // A new subject is as likely to take any rank among the held-out ones, and so counts as one more.
        double needed = Math.Ceiling((coverage * (errorCounts.Count + 1)) - Slack);
        double covered = 0;
        foreach (HeldOutError error in finite.OrderBy(error => Math.Abs(error.Error)))
        {
            covered += 1.0 / errorCounts[error.Subject];
            if (covered >= needed - Slack)
            {
                return new PredictionInterval(coverage, Math.Abs(error.Error));
            }
        }

        return null;
    }

    internal void Validate()
    {
        if (Coverage is not (> 0 and < 1))
        {
            throw new InvalidInputException(Say($"An interval's coverage must lie between 0 and 1, such as 0.9, and is {Coverage}."));
        }

        if (!double.IsFinite(HalfWidth) || HalfWidth < 0)
        {
            throw new InvalidInputException(Say($"An interval's half-width must be finite and at least 0, and is {HalfWidth}."));
        }
    }
}
