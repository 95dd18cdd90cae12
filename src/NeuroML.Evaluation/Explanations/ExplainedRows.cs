namespace NeuroML.Evaluation;

/// <summary>Sums over the rows that one head of one model was tested on.</summary>
/// <param name="Weight">The head's share of the model.</param>
/// <param name="Method">The name of the method, as in <see cref="CohortExplanation.Method"/>.</param>
/// <param name="Labels">Each row's class. A regression's classes are the halves of its labels.</param>
/// <param name="Rises">The rises in the loss when a channel's or a band's features come from someone else.</param>
/// <param name="SharesByClass">For each class, the features' shares in the output for its own rows.</param>
/// <param name="Sizes">The sizes of all shares, or null if shares were not asked for.</param>
/// <param name="Focus">For each class, the mean focus of its rows.</param>
internal sealed record ExplainedRows(
    double Weight,
    string Method,
    string[] Labels,
    ExplainedRows.Rise[] Rises,
    Dictionary<string, FeatureSums> SharesByClass,
    FeatureSums? Sizes,
    Dictionary<string, Focus[]> Focus
)
{
    /// <summary>The rise in the loss of one class's rows when one channel or band is permuted.</summary>
    public sealed record Rise(bool IsChannel, string Name, string Label, double Value);
}
