namespace NeuroML.Evaluation;

/// <summary>Explains a model on rows that it was not trained on.</summary>
/// <param name="model">The fitted model.</param>
/// <param name="data">A view of the whole cohort.</param>
/// <param name="groups">The same cohort, as <see cref="LearningTask.Group"/> labels it.</param>
/// <param name="seed">Samples the rows, and decides whose features each one is given.</param>
internal sealed class ModelExplainer(ITransformer model, IDataView data, Cohort groups, int seed)
{
    private const int MinDonors = 4;
    private const int MaxRowsOfClass = 200;

    /// <summary>Returns one summary for each head, or none if the model is not wholly of NeuroML's own trainers.</summary>
    /// <param name="tested">The rows to explain. Of a large class, a sample is enough.</param>
    /// <param name="spare">Rows that lend their features if too few subjects are tested.</param>
    /// <param name="withShares">Whether to share out the outputs among the features too.</param>
    public ExplainedRows[] Explain(LabelledRow[] tested, LabelledRow[] spare, bool withShares)
    {
        ModelHead[] heads = ModelHead.Of(model);
        if (!heads.All(head => head.IsExplainable))
        {
            return [];
        }

        SplitMix random = new(seed);
        IEnumerable<LabelledRow> Sample(IEnumerable<LabelledRow> rows, int count) => rows.OrderBy(_ => random.NextDouble()).Take(count);
        HashSet<LabelledRow> chosen =
        [
            .. tested.GroupBy(ClassOf).SelectMany(members => members.Count() <= MaxRowsOfClass ? members : Sample(members, MaxRowsOfClass)),
        ];
        bool needsDonors = chosen.DistinctBy(row => row.Subject).Count() < MinDonors;
        LabelledRow[] rows = [.. chosen.Concat(needsDonors ? Sample(spare, MinDonors) : []).OrderBy(row => row.Index)];

        Target target = ScoreColumns.TargetOf(model.GetOutputSchema(data.Schema));
        List<ExplainedRows> summaries = [];
        foreach (ModelHead head in heads)
        {
            HeadExplainer explainer = new(head, target, data, rows, random);
            summaries.Add(explainer.Explain(chosen, ClassOf, withShares));
        }

        return [.. summaries.Where(summary => summary.Labels.Length > 0)];
    }

    private string ClassOf(LabelledRow row) => groups.Entries[row.Index].Label!;
}
