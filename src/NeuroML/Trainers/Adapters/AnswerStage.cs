namespace NeuroML;

[Stage("answer", "Spells out the scores of a trainer that follows `pool`, and withholds them from a recording that could not be scored.")]
internal sealed record AnswerStage : Stage
{
    internal override PipelineSection? Section => null;

    internal override SchemaShape Predict(SchemaShape input)
    {
        ScoreColumns.Require(input, this);
        FeatureColumn.Require(input, this);
        return Column.ShapeAfter(
            input,
            [.. ScoreColumns.Columns(ClassLabels.Require(input, this, ColumnNames.PredictedLabel), spelledOut: true), .. RowNotes.Columns]
        );
    }

    internal override ITransformer Fit(IDataView data, Workspace workspace)
    {
        string[] present = Array.FindAll([ColumnNames.Label, ColumnNames.Subject], name => data.Schema.GetColumnOrNull(name) is not null);
        HashSet<DataViewRowId> sample = [.. OutOfDistributionCheck.Sample(data.Collect([], row => row.IdReader()))];
        TrainingRecording[] recordings = new SubsetView(data, sample).Collect<TrainingRecording>(
            [ColumnNames.EpochFeatures, .. present, .. RowNotes.Inputs(data.Schema)],
            row =>
            {
                Func<string> Optional(string name) => present.Contains(name) ? row.TextReader(name) : () => "";
                Func<float[]> features = row.ArrayReader<float>(ColumnNames.EpochFeatures);
                Func<string> label = Optional(ColumnNames.Label);
                Func<string> subject = Optional(ColumnNames.Subject);
                Func<RowNotes> notes = RowNotes.Reader(row);
                return () => new TrainingRecording(features(), label(), subject(), notes());
            }
        );
        return Transformer(OutOfDistributionCheck.Fit(recordings, FeatureColumn.Slots(data.Schema)));
    }

    internal override ITransformer Restore(BinaryReader state, IReadOnlyList<ITransformer> parts, Workspace workspace) =>
        Transformer(OutOfDistributionCheck.Read(state));

    private StageTransformer Transformer(OutOfDistributionCheck check)
    {
        return new StageTransformer(this, Map) { WriteState = check.Write };

        Mapping Map(DataViewSchema input)
        {
            Predict(MLNetBridge.ShapeOf(input));
            return check.Answer(input, ScoreColumns.ClassesOf(input), ThresholdStage.Inputs(input), ThresholdStage.VerdictReader);
        }
    }
}
