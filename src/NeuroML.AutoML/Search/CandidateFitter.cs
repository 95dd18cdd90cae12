using System.Diagnostics;

namespace NeuroML.AutoML;

/// <summary>Fits one candidate on sets of rows. All its fits share one view of its features.</summary>
/// <remarks>The names of thousands of features take longer to work out than a fit takes, which is why the view is shared.</remarks>
internal sealed class CandidateFitter
{
    private readonly FoldPlan _plan;
    private readonly Lazy<Prepared> _prepared;

    public CandidateFitter(MLContext ml, FoldPlan plan, Pipeline pipeline)
    {
        _plan = plan;
        _prepared = new(() => Prepare(ml, pipeline));
    }

    /// <summary>Returns whether an exception is a trial's failure, and not a cancellation that ML.NET has wrapped.</summary>
    public static bool IsFailure(Exception error) =>
        !Compute.Current.Cancellation.IsCancellationRequested && error.GetBaseException() is not OperationCanceledException;

    /// <summary>Fits the candidate on some rows and scores all the others, or records why it could not.</summary>
    public Fit Run(TrainingRows training)
    {
        long start = Stopwatch.GetTimestamp();
        try
        {
            (IDataView features, Dictionary<LabelledRow, RowNotes> notes, IEstimator<ITransformer> learning) = _prepared.Value;
            IDataView subset = LabelledRow.Subset(features, training.Rows);
            ITransformer model = Compute.Current.ForPart((int)training.Key).Run(() => learning.Fit(subset));
            Target target = ScoreColumns.TargetOf(model.GetOutputSchema(features.Schema));
            if (target is ClassLabels classes && classes.Names.Count < training.Rows.DistinctBy(row => row.Label).Count())
            {
                return Fit.Failed("it could use no recording of some class.");
            }

            // A recording without a usable signal gets no scores here, as it would get no answer from the whole model.
            SignalGate gate = SignalGate.Fit(training.Rows.Select(row => (notes[row], TrainingRow.GateGroup(row.Label, target.Task))));
            Dictionary<int, float[]> scores = Score(model, features, [.. _plan.Rows.Except(training.Rows)])
                .ToDictionary(scored => scored.Row.Index, scored => gate.Apply(notes[scored.Row]).IsOk ? scored.Scores : []);
            return new Fit(scores, Stopwatch.GetElapsedTime(start).TotalSeconds * Compute.Current.ThreadCount);
        }
        catch (Exception error) when (IsFailure(error))
        {
            return Fit.Failed(error.GetBaseException().Message);
        }
    }

    private IEnumerable<(LabelledRow Row, float[] Scores)> Score(ITransformer model, IDataView features, LabelledRow[] rows)
    {
        if (_plan.Task is RegressionTask)
        {
            return HeldOutValue
                .Of(model, features, rows)
                .Select(answer => (answer.Row, float.IsNaN(answer.Value) ? [] : new[] { answer.Value }));
        }

        return HeldOutAnswer.Of(model, features, rows, _plan.Classes).Select(answer => (answer.Row, answer.Probabilities));
    }

    private Prepared Prepare(MLContext ml, Pipeline pipeline)
    {
        (IEstimator<ITransformer> stateless, IEstimator<ITransformer> learning) = pipeline.CreateEstimatorInParts(ml);
        IDataView features = stateless.Fit(LabelledRow.Subset(_plan.Data, _plan.Rows)).Transform(_plan.Data);
        RowNotes[] notes = LabelledRow.Subset(features, _plan.Rows).Collect(RowNotes.Inputs(features.Schema), RowNotes.Reader);
        return new Prepared(features, _plan.Rows.Zip(notes).ToDictionary(), learning);
    }

    /// <summary>What all the fits share.</summary>
    /// <param name="Features">Every row, after the stages that learn nothing.</param>
    /// <param name="Notes">What those stages say of each labelled row.</param>
    /// <param name="Learning">The other stages.</param>
    private sealed record Prepared(IDataView Features, Dictionary<LabelledRow, RowNotes> Notes, IEstimator<ITransformer> Learning);
}
