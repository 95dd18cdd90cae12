namespace NeuroML;

/// <summary>Finds and checks the weights of training rows.</summary>
internal static class ExampleWeights
{
    /// <summary>The column of a cohort's weights. Its mark makes NeuroML's trainers use it without being told.</summary>
    public static Column CohortColumn { get; } = new Column(ColumnNames.Weight, NumberDataViewType.Single).Marked(ColumnNames.FromStage);

    /// <summary>Returns <see cref="CohortColumn"/> if the data has it, and otherwise null.</summary>
    public static Column? CohortColumnIn(DataViewSchema schema) =>
        schema.GetColumnOrNull(ColumnNames.Weight)?.Has(ColumnNames.FromStage) == true ? CohortColumn : null;

    /// <summary>Returns any <c>Weight</c> column that a trainer could take, whether it is a cohort's or the user's own.</summary>
    public static Column? AnyColumnIn(SchemaShape input)
    {
        if (input.Find(ColumnNames.Weight) is not { Kind: SchemaShape.Column.VectorKind.Scalar } weight)
        {
            return null;
        }

        if (weight.ItemType != NumberDataViewType.Single)
        {
            return null;
        }

        return input.Has(ColumnNames.Weight, ColumnNames.FromStage) ? CohortColumn : new Column(weight.Name, weight.ItemType);
    }

    public static void Validate(Stage stage, string? column, TrainingRow[] rows)
    {
        if (rows.FirstOrDefault(row => !(row.Weight > 0 && float.IsFinite(row.Weight))) is { } invalid)
        {
            throw new InvalidInputException(
                Say($"`{stage.Id}`: column `{column}` holds the weight {invalid.Weight}. Weights must be finite, and at least 0.")
            );
        }
    }
}
