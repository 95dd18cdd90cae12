namespace NeuroML.Evaluation;

/// <summary>The scores of one class against the rest.</summary>
public sealed class ClassScores
{
    private readonly Func<int, CurvePoint[]> _curve;

    /// <summary>Names the scores of a class.</summary>
    /// <param name="name">The class.</param>
    /// <param name="scores">They are in the order of this type's properties.</param>
    /// <param name="curve">Returns the ROC curve for 0, and the precision-recall curve for 1.</param>
    internal ClassScores(string name, Estimate[] scores, Func<int, CurvePoint[]> curve)
    {
        Name = name;
        Sensitivity = scores[0];
        Specificity = scores[1];
        Precision = scores[2];
        Auc = scores[3];
        AveragePrecision = scores[4];
        _curve = curve;
    }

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
