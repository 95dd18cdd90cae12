namespace NeuroML.Evaluation;

/// <summary>The scores of one class against the rest.</summary>
public sealed class ClassScores
{
    private readonly Func<int, CurvePoint[]> _curve;

    internal ClassScores(string name, Estimate[] scores, Func<int, CurvePoint[]> curve) =>
        (Name, Sensitivity, Specificity, Precision, Auc, AveragePrecision, _curve) = (
            name,
            scores[0],
            scores[1],
            scores[2],
            scores[3],
            scores[4],
            curve
        );

    /// <summary>The class.</summary>
    public string Name { get; }

    /// <summary>The share of its rows that got it as their answer.</summary>
    public Estimate Sensitivity { get; }

    /// <summary>The share of the other rows that did not.</summary>
    public Estimate Specificity { get; }

    /// <summary>
    /// The share of the rows with this answer that are right, or 0 if there are none. It holds only where the class is as common as here.
    /// </summary>
    public Estimate Precision { get; }

    /// <summary>The area under <see cref="Roc"/>.</summary>
    public Estimate Auc { get; }

    /// <summary>The area under <see cref="PrecisionRecall"/>, in steps. Chance is the class's share of the rows.</summary>
    public Estimate AveragePrecision { get; }

    /// <summary>Sensitivity against one less specificity, in steps of 0.01.</summary>
    public IReadOnlyList<CurvePoint> Roc => _curve(0);

    /// <summary>Precision against sensitivity, in steps of 0.01.</summary>
    public IReadOnlyList<CurvePoint> PrecisionRecall => _curve(1);
}
