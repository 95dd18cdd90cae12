namespace NeuroML;

/// <summary>The label column that a chain of estimators learns, for the stages that come before its trainer.</summary>
/// <remarks>
/// ML.NET fits a chain from its start, so a feature selection cannot ask the trainer for its label. Cross-validation declares the label
/// in the data instead. Where nobody has, the selection assumes the classes of <c>Label</c>, and the trainer checks that assumption.
/// </remarks>
internal sealed record LearnedColumn(string Name, PredictionTask Task)
{
    private const string Declaration = "Eeg.LearnedColumn";
    private const string IsRegression = "Eeg.IsRegression";
    private const string IsAssumed = "Eeg.SelectedByAssumedLabel";

    /// <summary>Returns the same rows, with a column that declares their label.</summary>
    public static IDataView Declare(IDataView data, string name, PredictionTask task)
    {
        Column declaration = new Column(Declaration, TextDataViewType.Instance)
            .With(Declaration, TextDataViewType.Instance, Getters.Text(() => name))
            .With(IsRegression, BooleanDataViewType.Instance, Getters.Value(() => task == PredictionTask.Regression));
        return new MappedView(data, new RowMapper(data.Schema, new Mapping([declaration], [], (_, _) => [Getters.Text(() => name)])));
    }

    /// <summary>Returns what <see cref="Declare"/> declared, or null.</summary>
    public static LearnedColumn? DeclaredIn(DataViewSchema schema)
    {
        if (schema.GetColumnOrNull(Declaration) is not { } column || !column.Has(Declaration))
        {
            return null;
        }

        PredictionTask task = column.Annotation<bool>(IsRegression) ? PredictionTask.Regression : PredictionTask.Classification;
        return new LearnedColumn(column.Annotation<ReadOnlyMemory<char>>(Declaration).ToString(), task);
    }

    /// <summary>Records on a selection's output whether it had to assume its label.</summary>
    public static Column MarkSelection(Column features, bool isAssumed) =>
        features.With(IsAssumed, BooleanDataViewType.Instance, Getters.Value(() => isAssumed));

    /// <summary>Refuses to train on features that were selected for another target by mistake.</summary>
    public static void RequireSelectedFor(Target target, IDataView data, Stage trainer)
    {
        if (!data.Schema.Any(column => column.Has(IsAssumed) && column.Annotation<bool>(IsAssumed)))
        {
            return;
        }

        if (target is ClassLabels && FollowsFromLabel(target.ColumnName, data))
        {
            return;
        }

        string kind = target is NumericTarget ? "numbers" : "classes";
        string task = target is NumericTarget ? ", task: PredictionTask.Regression" : "";
        throw new InvalidInputException(
            $"`select-features` chose its features by the classes of `Label`, and `{trainer.Id}` learns the {kind} of "
                + $"`{target.ColumnName}`. Use SelectFeaturesBy(\"{target.ColumnName}\"{task}) in place of SelectFeatures()."
        );
    }

    // A key or a flag that was made from the label is the same target under another name.
    private static bool FollowsFromLabel(string column, IDataView data)
    {
        if (column == ColumnNames.Label || data.Schema.GetColumnOrNull(ColumnNames.Label) is null)
        {
            return true;
        }

        (string Label, string Learned)[] rows = data.Collect<(string, string)>([ColumnNames.Label, column], row =>
        {
            Func<string> label = row.TextReader(ColumnNames.Label);
            Func<string> learned = row.TextReader(column);
            return () => (label(), learned());
        });
        return rows.Where(row => row.Label.Length > 0).Distinct().CountBy(row => row.Label).All(label => label.Value == 1);
    }
}
