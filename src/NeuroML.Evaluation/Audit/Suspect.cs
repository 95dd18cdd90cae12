namespace NeuroML.Evaluation;

/// <summary>A variable that was tested for predicting the label on its own.</summary>
/// <param name="Name">It begins a sentence.</param>
/// <param name="Association">The test's result.</param>
/// <param name="Detail">The class's usual value against that of the rest, or null.</param>
/// <param name="Advice">What it means, and what to do.</param>
internal sealed record Suspect(string Name, Association Association, string? Detail, string Advice)
{
    /// <summary>False if the classes differ too little, or in a way that the brain could explain.</summary>
    public bool IsMaterial { get; init; } = true;

    /// <summary>Suspects with the same cause are reported once, by the first of them.</summary>
    public string Cause { get; init; } = Name;

    public Finding ToFinding() =>
        new(
            "confound",
            Say(
                $"{Name} predicts the label on its own, with an AUC of {Association.Auc:0.00} for "
                    + $"{Quoted(Association.Class)} against the rest{(Detail is null ? "" : $" ({Detail})")}. {Advice}"
            )
        );
}
