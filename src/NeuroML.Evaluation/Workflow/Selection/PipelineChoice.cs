namespace NeuroML.Evaluation;

/// <summary>What a <see cref="PipelineSelector"/> has chosen for the final model.</summary>
/// <param name="Pipeline">The tables, the spectra and the baselines take their features from it.</param>
/// <param name="CreateEstimator">Creates the whole estimator anew.</param>
internal sealed record PipelineChoice(Pipeline Pipeline, Func<IEstimator<ITransformer>> CreateEstimator)
{
    /// <summary>For a user's estimator, the final model. <see cref="Pipeline"/> then holds only its signal and feature stages.</summary>
    public ITransformer? UserModel { get; init; }

    /// <summary>The search that made the choice, if one did.</summary>
    public SearchRecord? Search { get; init; }

    /// <summary>The number of repeats that were selected for, if there was no time for all of them.</summary>
    public int? Repeats { get; init; }

    /// <summary>What a reader of the result should know about the pipeline.</summary>
    public IReadOnlyList<Finding> Findings { get; init; } = [];
}
