using MathNet.Numerics.Statistics;

namespace NeuroML.AutoML;

/// <summary>What a search minimises over some rows.</summary>
/// <remarks>A row's scores are its probabilities, or a regression's one value. They are empty if the row has no answer.</remarks>
internal abstract class Objective(LabelledRow[] rows)
{
    // A trial is dropped once its loss is this many standard errors above the best one's.
    private const double HopelessErrors = 2;

    public LabelledRow[] Rows => rows;

    /// <summary>The degrees of freedom of a <see cref="Gain"/>'s standard error.</summary>
    public abstract double DegreesOfFreedom { get; }

    public static Objective Of(FoldPlan plan, LabelledRow[] rows, SearchMetric metric) =>
        plan.Task is RegressionTask ? new RegressionObjective(rows) : new ClassObjective(rows, plan.Classes, metric);

    /// <summary>Returns the loss of some scores.</summary>
    /// <param name="scores">The scores of each row.</param>
    /// <param name="counts">How often each row counts. Null counts each once.</param>
    public abstract double Loss(float[][] scores, int[]? counts = null);

    /// <summary>Returns how much lower the loss is with some scores than with a rival's, on the same subjects.</summary>
    public abstract Gain GainOver(float[][] rival, float[][] scores);

    /// <summary>Returns the weighted mean of several models' scores for one row. A model without an answer is left out.</summary>
    public abstract float[] Combine(float[][] votes, double[] weights);

    /// <summary>Returns the scores as they are judged, with the temperature that was applied to them.</summary>
    public virtual (float[][] Scores, double Temperature) Calibrate(float[][] scores) => (scores, 1);

    /// <summary>Returns the correction of an ensemble's mean that gives the least loss.</summary>
    public virtual MeanCorrection Correction(float[][] scores) => new();

    /// <summary>Fills in the scores that the leaderboard shows beside the loss.</summary>
    public abstract Trial Describe(Trial trial, float[][] scores);

    /// <summary>Returns whether some scores are clearly worse than a rival's, whose first rows are these.</summary>
    public bool IsHopeless(float[][] scores, float[][] rival)
    {
        float[][] calibrated = Calibrate(scores).Scores;
        double[] gaps =
        [
            .. Enumerable
                .Range(0, rows.Length)
                .GroupBy(row => rows[row].Subject)
                .Select(subject => subject.Average(row => SmoothLoss(calibrated[row], row) - SmoothLoss(rival[row], row))),
        ];
        return gaps.Average() > HopelessErrors * gaps.StandardDeviation() / Math.Sqrt(gaps.Length);
    }

    /// <summary>Returns one row's log-loss, or a regression's squared error.</summary>
    protected abstract double SmoothLoss(float[] scores, int row);
}
