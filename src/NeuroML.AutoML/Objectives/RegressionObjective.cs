namespace NeuroML.AutoML;

/// <summary>
/// The mean squared error as a share of the labels' variance, which is 1 − R². A row without an answer has the mean label.
/// </summary>
internal sealed class RegressionObjective : Objective
{
    private readonly double[] _truths;
    private readonly double _mean;
    private readonly double _variance;

    public RegressionObjective(LabelledRow[] rows)
        : base(rows)
    {
        _truths = Array.ConvertAll(rows, row => (double)RegressionTask.ValueOf(row.Label));
        _mean = _truths.Average();

        // The first inner folds may hold only one value, and then there is no variance to divide by.
        double variance = _truths.Average(truth => Math.Pow(truth - _mean, 2));
        _variance = variance > 0 ? variance : 1;
    }

    public override double DegreesOfFreedom => Math.Max(1, Rows.DistinctBy(row => row.Subject).Count() - 1);

    public override double Loss(float[][] scores, int[]? counts = null) =>
        scores.Select((value, row) => (counts?[row] ?? 1) * SmoothLoss(value, row)).Sum() / (counts?.Sum() ?? scores.Length);

    public override Gain GainOver(float[][] rival, float[][] scores)
    {
        double Difference(int row) => SmoothLoss(rival[row], row) - SmoothLoss(scores[row], row);
        ClusteredMean gain = ClusteredMean.Of([.. Rows.Select((row, index) => (row.Subject, Difference(index)))]);
        return new Gain(gain.Mean, gain.StandardError);
    }

    public override float[] Combine(float[][] votes, double[] weights)
    {
        (float[] Vote, double Weight)[] answers = [.. votes.Zip(weights).Where(member => member.First.Length > 0)];
        if (answers.Length == 0)
        {
            return [];
        }

        return [(float)(answers.Sum(answer => answer.Weight * answer.Vote[0]) / answers.Sum(answer => answer.Weight))];
    }

    public override Trial Describe(Trial trial, float[][] scores) =>
        trial with
        {
            Mae = scores.Select((value, row) => Math.Abs(Error(value, row))).Average(),
            R2 = 1 - Loss(scores),
        };

    protected override double SmoothLoss(float[] scores, int row) => Math.Pow(Error(scores, row), 2) / _variance;

    private double Error(float[] scores, int row) => (scores is [var value] ? value : _mean) - _truths[row];
}
