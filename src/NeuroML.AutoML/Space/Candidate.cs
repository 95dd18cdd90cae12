namespace NeuroML.AutoML;

/// <summary>One pipeline of the space, as it applies to the cohort.</summary>
/// <param name="Family">Where it comes from.</param>
/// <param name="Point">Its option in each of the family's dimensions.</param>
/// <param name="Pipeline">Null if those options do not go together.</param>
/// <param name="Key">The same for two that give the same pipeline.</param>
/// <param name="FeatureKey">The same for two whose features are computed once for both.</param>
/// <param name="FeatureCost">Modelled seconds for those features.</param>
/// <param name="FitCost">Modelled seconds for one fit.</param>
internal sealed record Candidate(
    Family Family,
    int[] Point,
    Pipeline? Pipeline,
    string Key,
    string FeatureKey,
    double FeatureCost,
    double FitCost
)
{
    public string Description =>
        Pipeline is null
            ? ""
            : string.Join(
                " | ",
                new[] { Pipeline.Signal, Pipeline.Features, Pipeline.Model }
                    .Where(stages => stages.Count > 0)
                    .Select(stages => string.Join(", ", stages.Select(StageNotation.Brief)))
            );
}
