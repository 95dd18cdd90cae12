namespace NeuroML.AutoML;

/// <summary>One pipeline of the space, as it applies to the cohort.</summary>
/// <param name="Family">The family that it comes from.</param>
/// <param name="Point">Its option in each of the family's dimensions.</param>
/// <param name="Pipeline">The pipeline, or null if those options do not go together.</param>
/// <param name="Key">A hash that is the same for two candidates that give the same pipeline.</param>
/// <param name="FeatureKey">A hash that is the same for two candidates whose features are computed once for both.</param>
/// <param name="FeatureCost">The modelled seconds for those features.</param>
/// <param name="FitCost">The modelled seconds for one fit.</param>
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
    /// <summary>Its stages in one line, with a bar between the sections.</summary>
    public string Description
    {
        get
        {
            IReadOnlyList<Stage>[] sections = Pipeline is null ? [] : [Pipeline.Signal, Pipeline.Features, Pipeline.Model];
            return string.Join(
                " | ",
                sections.Where(stages => stages.Count > 0).Select(stages => string.Join(", ", stages.Select(StageNotation.Brief)))
            );
        }
    }
}
