namespace NeuroML;

/// <summary>Cross-validates an estimator inside its own training rows, for a stage that learns from held-out predictions.</summary>
/// <param name="Data">The training data.</param>
/// <param name="Rows">The rows of it that have a label.</param>
/// <param name="Strata">Each row's class or quantile.</param>
internal sealed record InnerFolds(IDataView Data, LabelledRow[] Rows, int[] Strata)
{
    /// <summary>Fits the estimator without each fold in turn, and gathers what <paramref name="test"/> makes of that fold's rows.</summary>
    public List<T> Predict<T>(Stage estimator, int mostFolds, int seed, Workspace workspace, Func<ITransformer, LabelledRow[], T[]> test)
    {
        int folds = Math.Min(mostFolds, Rows.DistinctBy(row => row.Subject).Count());
        int[] assigned = SubjectFolds.Assign([.. Rows.Select(row => row.Subject)], Strata, folds, seed);
        List<T> predictions = [];
        for (int fold = 0; fold < folds; fold++)
        {
            IDataView training = LabelledRow.Subset(Data, Rows.Where((_, row) => assigned[row] != fold));
            LabelledRow[] heldOut = [.. Rows.Where((_, row) => assigned[row] == fold)];
            predictions.AddRange(Compute.Current.ForPart(fold).Run(() => test(estimator.Fit(training, workspace), heldOut)));
        }

        return predictions;
    }
}
