using Microsoft.Data.Analysis;

namespace NeuroML.Evaluation;

/// <summary>What an <see cref="IAssessor"/> adds to a result.</summary>
public record Assessment
{
    /// <summary>A few sentences for the report. They are shown as text, never as markup.</summary>
    public string Summary { get; init; } = "";

    /// <summary>Numbers for metrics.json and the report.</summary>
    public IReadOnlyDictionary<string, double> Values { get; init; } = new Dictionary<string, double>();

    /// <summary>A table for the report, or null for none.</summary>
    public DataFrame? Table { get; init; }

    /// <summary>Warnings, which join <see cref="CohortResult.Findings"/>.</summary>
    public IReadOnlyList<Finding> Findings { get; init; } = [];
}
