namespace NeuroML;

/// <summary>
/// A stage that fits a trainer without some validation subjects, and learns from those how to turn its probabilities into an answer.
/// </summary>
public abstract record ThresholdStage : Stage
{
    private static readonly Column Doubt = new Column("Doubt", TextDataViewType.Instance).Marked(ColumnNames.FromStage);

    private protected ThresholdStage() { }

    internal Stage Inner { get; init; } = new VotingStage();

    internal sealed override PipelineSection? Section => PipelineSection.Model;

    /// <summary>Thresholds inside another model would be fitted, and then never asked.</summary>
    internal static void RequireNone(IEnumerable<ITransformer> models)
    {
        if (models.SelectMany(StageTransformer.Within).FirstOrDefault(part => part.Stage is ThresholdStage) is { } nested)
        {
            throw new InvalidInputException(
                $"`{nested.Stage.Id}` must come last, and take in the whole trainer. Give the vote or the chain to it."
            );
        }
    }

    /// <summary>The columns that <see cref="VerdictReader"/> needs.</summary>
    internal static string[] Inputs(DataViewSchema scored) =>
        scored.GetColumnOrNull(Doubt.Name)?.Has(ColumnNames.FromStage) == true
            ? [ColumnNames.Score, ColumnNames.PredictedLabel, Doubt.Name]
            : [ColumnNames.Score];

    /// <summary>What such a stage decided, if the row has come through one; else the most probable class.</summary>
    internal static Func<Verdict> VerdictReader(DataViewRow scored)
    {
        Func<float[]> scores = ScoreColumns.ProbabilityReader(scored);
        if (Inputs(scored.Schema) is [_])
        {
            return () => Verdict.MostProbable(scores());
        }
        Func<uint> key = scored.Reader<uint>(ColumnNames.PredictedLabel);
        Func<string> doubt = scored.TextReader(Doubt.Name);
        return () => new Verdict(scores(), (int)key() - 1, doubt() is { Length: > 0 } reason ? reason : null);
    }

    internal sealed override SchemaShape Predict(SchemaShape input)
    {
        new ExtraTreesOptions().RequireFeatures(input, this);
        return Column.ShapeAfter(Ballot.Predict(this, [Inner], input), [Doubt]);
    }

    /// <summary>On a plain table it decides row by row. <see cref="PerEpochStage"/> asks it once for a whole recording.</summary>
    private protected static Mapping Map(DataViewSchema input, ITransformer inner, Func<float[][], float[], Verdict> decide)
    {
        IRowToRowMapper mapper = inner.GetRowToRowMapper(input);
        ClassLabels classes = ScoreColumns.ClassesOf(mapper.OutputSchema);
        DataViewSchema.Column[] score = [mapper.OutputSchema[ColumnNames.Score]];
        string[] inputs =
        [
            .. mapper.GetDependencies(score).Select(column => column.Name).Union([ColumnNames.Features, .. RowNotes.Inputs(input)]),
        ];
        return new Mapping([.. ScoreColumns.Columns(classes, spelledOut: false), Doubt], inputs, (row, _) =>
        {
            Func<float[]> features = row.ArrayReader<float>(ColumnNames.Features);
            Func<float[]> scores = ScoreColumns.ProbabilityReader(mapper.GetRow(row, score));
            Func<RowNotes> notes = RowNotes.Reader(row);
            Func<Verdict> verdict = row.Once(() => notes().IsOk ? decide([features()], scores()) : Verdict.None(classes));
            return
            [
                .. ScoreColumns.GettersOf(classes, () => verdict().Scores, () => verdict().Answer)[..2],
                Getters.Text(() => verdict().Doubt),
            ];
        });
    }
}
