namespace NeuroML;

/// <summary>Declares and checks the column that holds epochs × features. ML.NET calls the features' names its slots.</summary>
internal static class FeatureColumn
{
    public static Column Of(IReadOnlyList<string> slots) =>
        new Column(ColumnNames.EpochFeatures, new VectorDataViewType(NumberDataViewType.Single, 0, slots.Count)).WithSlotNames(slots);

    /// <summary>Declares the column with one fixed vector in each row, which ML.NET's own estimators need.</summary>
    public static Column Flat(IReadOnlyList<string> slots) =>
        new Column(ColumnNames.Features, new VectorDataViewType(NumberDataViewType.Single, slots.Count)).WithSlotNames(slots);

    public static string[] Slots(DataViewSchema schema) =>
        schema.GetColumnOrNull(ColumnNames.EpochFeatures)?.TextsAnnotation(ColumnNames.SlotNames) ?? [];

    /// <summary>Returns the features' names, and throws if there are none.</summary>
    public static string[] RequiredSlots(DataViewSchema schema)
    {
        string[] slots = Slots(schema);
        if (slots.Length == 0)
        {
            throw new InvalidInputException(
                "No stage gives any feature for these channels at this rate. Add one that needs less, such as `band-power` or `hjorth`."
            );
        }

        return slots;
    }

    /// <summary>Throws unless the input has the very features on which a stage was fitted.</summary>
    public static void RequireSame(DataViewSchema input, string[] slots, Stage stage)
    {
        Require(MLNetBridge.ShapeOf(input), stage);
        if (!Slots(input).SequenceEqual(slots))
        {
            throw new InvalidInputException(
                $"`{stage.Id}` was fitted on other features than it is given. Use it with the stages that it was fitted after."
            );
        }
    }

    public static void Require(SchemaShape input, Stage stage) =>
        input.Require(
            stage,
            ColumnNames.EpochFeatures,
            "features by epoch",
            column => column.IsVectorOf(NumberDataViewType.Single) && column.Annotations.Find(ColumnNames.SlotNames) is not null,
            "Put a feature stage such as BandPower() before it."
        );
}
