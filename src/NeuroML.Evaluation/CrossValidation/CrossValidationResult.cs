namespace NeuroML.Evaluation;

/// <summary>How an estimator did on people that it had not seen. Each score is over all rows, and the mean of the repeats.</summary>
public sealed class CrossValidationResult
{
    internal CrossValidationResult(string[] classes, HeldOutPrediction[] predictions, int seed, Finding[] findings)
    {
        (Classes, Predictions, Findings) = (classes, predictions, findings);
        HeldOutPrediction[][] byRepeat = [.. predictions.GroupBy(row => row.Repeat).Select(rows => rows.OrderBy(row => row.Row).ToArray())];
        ScoredRows[] repeats = Array.ConvertAll(byRepeat, rows => new ScoredRows(classes, rows));
        Estimate[] estimates = SubjectBootstrap.Estimates(
            [.. byRepeat[0].Select(row => (row.Subject, row.Label))],
            weights => [repeats.Average(rows => rows.BalancedAccuracy(weights)), repeats.Average(rows => rows.Auc(weights))],
            seed);
        (BalancedAccuracy, Auc, Repeats) = (estimates[0], estimates[1], repeats.Length);
        Folds = predictions.Max(row => row.Fold) + 1;
    }

    /// <summary>The labels, in ordinal order.</summary>
    public IReadOnlyList<string> Classes { get; }

    /// <summary>The number of folds in each repeat.</summary>
    public int Folds { get; }

    /// <summary>How often the subjects were dealt.</summary>
    public int Repeats { get; }

    /// <summary>The mean of the classes' recalls. Chance is one over the number of classes, and "no answer" counts as wrong.</summary>
    public Estimate BalancedAccuracy { get; }

    /// <summary>The mean area under each class's ROC curve against the rest. Chance is 0.5, and "no answer" counts as equal odds.</summary>
    public Estimate Auc { get; }

    /// <summary>One for each labelled row in each repeat.</summary>
    public IReadOnlyList<HeldOutPrediction> Predictions { get; }

    /// <summary>What was odd about the split.</summary>
    public IReadOnlyList<Finding> Findings { get; }

    /// <summary>How many rows of one class got one answer, as the mean of the repeats.</summary>
    /// <param name="label">The true class.</param>
    /// <param name="predicted">The answer; null for none.</param>
    public double Confusion(string label, string? predicted) =>
        Predictions.Count(row => row.Label == label && row.Predicted == predicted) / (double)Repeats;

    /// <summary>The two scores with their intervals.</summary>
    public override string ToString() => $"balanced accuracy {BalancedAccuracy}, AUC {Auc}";
}
