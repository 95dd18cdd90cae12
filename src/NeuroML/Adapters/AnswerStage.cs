namespace NeuroML;

[Stage("answer", "Spells out the scores of a trainer that follows `pool`, and withholds them from a recording that could not be scored.")]
internal sealed record AnswerStage : StatelessStage
{
    internal override PipelineSection? Section => null;

    internal override SchemaShape Predict(SchemaShape input)
    {
        ScoreColumns.Require(input, this);
        return Column.ShapeAfter(input, ScoreColumns.Columns(ClassLabels.Require(input, this, ColumnNames.PredictedLabel), spelledOut: true));
    }

    internal override Mapping Map(DataViewSchema input, Workspace workspace) =>
        ScoreColumns.Map(input, ScoreColumns.ClassesOf(input), spelledOut: true, [ColumnNames.Score], ScoreColumns.ProbabilityReader);
}
