namespace NeuroML;

/// <summary>What a model predicts: one of some <see cref="ClassLabels"/>, or a <see cref="NumericTarget"/>.</summary>
internal abstract record Target
{
    // A saved target is its classes' names, and then a byte for its kind. With this bit set in the byte, the column's name follows.
    private const byte HasColumnName = 0x80;

    /// <summary>The label column that the model learned from.</summary>
    public string ColumnName { get; init; } = ColumnNames.Label;

    public abstract PredictionTask Task { get; }

    /// <summary>The number of scores in each row.</summary>
    public abstract int ScoreCount { get; }

    /// <summary>The scores of a row that has no answer.</summary>
    public float[] NoScores => [.. Enumerable.Repeat(float.NaN, ScoreCount)];

    /// <summary>The column of scored data that holds the true label in the form that ML.NET's evaluators need.</summary>
    public abstract string EvaluationColumnName { get; }

    /// <summary>Checks a label column, and returns a target of its kind for predicting a schema.</summary>
    public static Target Require(SchemaShape input, Stage stage, string column, PredictionTask task) =>
        task == PredictionTask.Regression ? NumericTarget.Require(input, stage, column) : ClassLabels.Require(input, stage, column);

    /// <summary>Returns the target of some training labels.</summary>
    /// <exception cref="InvalidInputException">The labels are all the same, or a regression's label is not a number.</exception>
    public static Target Learn(Stage stage, PredictionTask task, DataViewSchema.Column column, IReadOnlyList<string> labels)
    {
        if (task == PredictionTask.Regression)
        {
            NumericTarget.ParseAll(stage, column.Name, labels);
            return new NumericTarget { ColumnName = column.Name };
        }

        ClassLabels.RequireTwo(stage, labels);
        return ClassLabels.Of(column, labels);
    }

    /// <summary>Does the same for labels that were read as text from a column of any type.</summary>
    public static Target Learn(Stage stage, PredictionTask task, string column, IReadOnlyList<string> labels) =>
        Learn(stage, task, Column.SchemaOf([new Column(column, TextDataViewType.Instance)])[0], labels);

    public static Target Read(BinaryReader reader)
    {
        string[] names = reader.ReadStrings();
        byte flaggedKind = reader.ReadByte();
        int kind = flaggedKind & ~HasColumnName;
        Target target = kind == NumericTarget.SavedKind ? new NumericTarget() : ClassLabels.OfSavedKind(names, kind);
        return kind == flaggedKind ? target : target with { ColumnName = reader.ReadString() };
    }

    /// <summary>Returns whether the scores of two targets have the same meaning.</summary>
    public abstract bool HasSameScores(Target other);

    /// <summary>Turns the weighted sums of several rows' or models' scores into their mean.</summary>
    public abstract float[] Mean(double[] sums, double totalWeight);

    /// <summary>Returns a function that encodes a label as its class's index or as its value. An unknown label gives NaN.</summary>
    public abstract Func<string, float> CreateEncoder();

    /// <summary>Describes a column of encoded labels, as ML.NET's trainers and evaluators take it.</summary>
    public abstract Column LabelColumn(string name);

    /// <summary>Returns the getter of a <see cref="LabelColumn"/>.</summary>
    public abstract Delegate LabelGetter(Func<float> encoded);

    public abstract void Write(BinaryWriter writer);

    protected void Write(BinaryWriter writer, IReadOnlyList<string> names, int kind)
    {
        writer.WriteStrings(names);
        if (ColumnName == ColumnNames.Label)
        {
            writer.Write((byte)kind);
            return;
        }

        writer.Write((byte)(kind | HasColumnName));
        writer.Write(ColumnName);
    }
}
