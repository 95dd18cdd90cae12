using System.Globalization;

namespace NeuroML;

/// <summary>The target of a regression. Its one score is the predicted value, in the units of the label.</summary>
internal sealed record NumericTarget : Target
{
    /// <summary>Saved models store this number, so it can never change.</summary>
    public const int SavedKind = 0x7F;

    public override PredictionTask Task => PredictionTask.Regression;

    public override int ScoreCount => 1;

    public override string EvaluationColumnName => ColumnNames.LabelValue;

    public static NumericTarget Require(SchemaShape input, Stage stage, string name)
    {
        input.Require(
            stage,
            name,
            "numbers, or text that holds numbers",
            column => column.Kind == SchemaShape.Column.VectorKind.Scalar && column.ItemType is NumberDataViewType or TextDataViewType,
            "Name the column that holds the values to predict."
        );
        return new NumericTarget { ColumnName = name };
    }

    /// <summary>Reads a label as a finite number. It may have a decimal comma, unless that could also separate thousands.</summary>
    public static bool TryParse(string label, out float value)
    {
        if (float.TryParse(label, NumberStyles.Float, CultureInfo.InvariantCulture, out value))
        {
            return float.IsFinite(value);
        }

        if (!NumberConvention.IsNumber(label))
        {
            return false;
        }

        try
        {
            value = (float)new NumberConvention([label], separator: null).Parse(label);
            return float.IsFinite(value);
        }
        catch (FormatException)
        {
            return false;
        }
    }

    /// <summary>Reads the labels of some training rows.</summary>
    /// <exception cref="InvalidInputException">One is not a number, or they are all the same.</exception>
    public static float[] ParseAll(Stage stage, string column, IReadOnlyList<string> labels)
    {
        float[] values = new float[labels.Count];
        for (int row = 0; row < values.Length; row++)
        {
            if (!TryParse(labels[row], out values[row]))
            {
                throw new InvalidInputException(
                    $"`{stage.Id}` predicts a number, and column `{column}` holds {Quoted(labels[row])}. "
                        + "Write every label as a finite number without a unit, or use classification."
                );
            }
        }

        if (values.Distinct().Count() < 2)
        {
            string found = values.Length == 0 ? "there is no usable, labelled row" : $"every usable row has {Quoted(labels[0])}";
            throw new InvalidInputException($"`{stage.Id}` needs at least two different values in column `{column}`, and {found}.");
        }

        return values;
    }

    public override bool HasSameScores(Target other) => other is NumericTarget;

    public override float[] Mean(double[] sums, double totalWeight) => [(float)(sums[0] / totalWeight)];

    public override Func<string, float> CreateEncoder() => label => TryParse(label, out float value) ? value : float.NaN;

    public override Column LabelColumn(string name) => new(name, NumberDataViewType.Single);

    public override Delegate LabelGetter(Func<float> encoded) => Getters.Value(encoded);

    public override void Write(BinaryWriter writer) => Write(writer, [], SavedKind);
}
