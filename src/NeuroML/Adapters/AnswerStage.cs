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

    internal override ITransformer Fit(IDataView data, Workspace workspace) =>
        Transformer(
            Familiarity.Fit(
                data.Collect([ColumnNames.EpochFeatures], row => row.ArrayReader<float>(ColumnNames.EpochFeatures)),
                FeatureColumn.Slots(data.Schema)
            )
        );

    internal override ITransformer Restore(BinaryReader state, IReadOnlyList<ITransformer> parts, Workspace workspace) =>
        Transformer(Familiarity.Read(state));

    private StageTransformer Transformer(Familiarity familiarity)
    {
        return new StageTransformer(this, Map) { WriteState = familiarity.Write };

        Mapping Map(DataViewSchema input)
        {
            Predict(MLNetBridge.ShapeOf(input));
            return familiarity.Answer(input, ScoreColumns.ClassesOf(input), ThresholdStage.Inputs(input), ThresholdStage.VerdictReader);
        }
    }
}
