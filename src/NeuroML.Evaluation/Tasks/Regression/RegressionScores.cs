namespace NeuroML.Evaluation;

/// <summary>A regression's predictions for people that it had not seen, and their scores.</summary>
/// <remarks>A row without an answer is scored as if the model had predicted its training mean.</remarks>
public sealed class RegressionScores : ITaskScores
{
    private readonly Lazy<RegressionMetrics> _byRecording;
    private readonly Lazy<RegressionMetrics> _bySubject;
    private readonly Lazy<RegressionMetrics> _meanBaseline;

    internal RegressionScores(HeldOutPrediction[] predictions, double widening, string design)
    {
        PredictedValue[][] repeats = [.. predictions.GroupBy(row => row.Repeat, PredictedValue.Of).Select(rows => rows.ToArray())];
        Predictions = predictions;
        Repeats = repeats.Length;
        Design = design;
        bool hasRowsToJoin = repeats[0].DistinctBy(row => (row.Subject, row.Truth)).Count() < repeats[0].Length;
        _byRecording = new(() => new RegressionMetrics(repeats, widening));
        _bySubject = new(() => hasRowsToJoin ? new RegressionMetrics(Array.ConvertAll(repeats, JoinSubjects), widening) : ByRecording);
        _meanBaseline = new(() => new RegressionMetrics(Array.ConvertAll(repeats, PredictMean), fullWidening: 1));
    }

    /// <summary>The predictions, with one for each tested row in each repeat.</summary>
    public IReadOnlyList<HeldOutPrediction> Predictions { get; }

    /// <summary>How often each row was tested.</summary>
    public int Repeats { get; }

    /// <summary>The split in words, such as <c>5 folds, 3 repeats</c>.</summary>
    public string Design { get; }

    /// <summary>The scores with each recording or span counted once.</summary>
    public RegressionMetrics ByRecording => _byRecording.Value;

    /// <summary>The scores with each subject counted once for each of their labels, by the mean of those recordings' predictions.</summary>
    public RegressionMetrics BySubject => _bySubject.Value;

    /// <summary>The scores, by recording, of always predicting the mean of the training rows.</summary>
    public RegressionMetrics MeanBaseline => _meanBaseline.Value;

    /// <summary>The predictions that have an answer.</summary>
    internal IEnumerable<HeldOutPrediction> Answered => Predictions.Where(row => row.Value is not null);

    /// <summary>Returns the two main scores with their intervals.</summary>
    public override string ToString() => $"MAE {ByRecording.Mae.ToString(DecimalsOf(ByRecording.Mae.Value))}, R² {ByRecording.R2}";

    /// <summary>Returns the number of decimals that shows three digits of a value, since a label may have any unit.</summary>
    internal static int DecimalsOf(double value) => value > 0 ? Math.Clamp(2 - (int)Math.Floor(Math.Log10(value)), 0, 15) : 2;

    /// <summary>Writes a number in the label's units, as precisely as the spread of the labels warrants.</summary>
    internal string Format(double value) => Estimate.Format(value, DecimalsOf(MeanBaseline.Mae.Value));

    private static PredictedValue[] PredictMean(PredictedValue[] rows) =>
        Array.ConvertAll(rows, row => row with { Value = row.TrainingMean });

    private static PredictedValue[] JoinSubjects(PredictedValue[] rows) =>
        [.. rows.GroupBy(row => (row.Subject, row.Truth)).Select(same => same.First() with { Value = same.Average(row => row.Value) })];
}
