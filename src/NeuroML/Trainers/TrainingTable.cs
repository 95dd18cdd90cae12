using System.Numerics.Tensors;

namespace NeuroML;

/// <summary>A trainer's rows, read from a data view.</summary>
/// <param name="Rows">The rows that have a label, a weight above 0 and a usable signal.</param>
/// <param name="Target">What is to be predicted.</param>
/// <param name="Means">The mean of each feature, which stands in for its missing values.</param>
internal sealed record TrainingTable(TrainingSet Rows, Target Target, float[] Means)
{
    /// <summary>The cohort's column of weights, if the rows have one.</summary>
    public Column? WeightColumn { get; private init; }

    public static void RequireFeatures(SchemaShape input, Stage stage, string name = ColumnNames.Features) =>
        input.Require(
            stage,
            name,
            "Single vectors of one size",
            column => column.Kind == SchemaShape.Column.VectorKind.Vector && column.ItemType == NumberDataViewType.Single,
            "Put the trainer after Pool() or inside PerEpoch() or, for an ordinary table, after Concatenate()."
        );

    public static TrainingTable Read(IDataView data, TrainerOptions trainer) =>
        Read(
            data,
            trainer,
            new LearnedColumn(trainer.LabelColumnName, trainer.Task),
            trainer.FeatureColumnName,
            trainer.ExampleWeightColumnName
        );

    /// <summary>Reads the rows for a stage that wraps a classifier, with the label that the classifier learns.</summary>
    public static TrainingTable ReadFor(IDataView data, Stage wrapper)
    {
        string label = ScoreColumns.LabelColumnOf(wrapper.OutputShape(MLNetBridge.ShapeOf(data.Schema))) ?? ColumnNames.Label;
        return Read(data, wrapper, new LearnedColumn(label, PredictionTask.Classification), ColumnNames.Features, weightColumn: null);
    }

    /// <summary>Replaces the features that are not finite by their means, in place.</summary>
    public static float[] Filled(float[] features, float[] means)
    {
        if (float.IsFinite(TensorPrimitives.MaxMagnitude(features)))
        {
            return features;
        }

        for (int feature = 0; feature < features.Length; feature++)
        {
            features[feature] = float.IsFinite(features[feature]) ? features[feature] : means[feature];
        }

        return features;
    }

    /// <summary>Presents some rows of this table to a trainer that another stage wraps.</summary>
    public TrainingView ViewOf(TrainingSet rows) => new(rows, new TrainingColumns(rows.Slots, rows.Layout, Target, WeightColumn));

    private static TrainingTable Read(IDataView data, Stage stage, LearnedColumn label, string featureColumn, string? weightColumn)
    {
        weightColumn ??= ExampleWeights.CohortColumnIn(data.Schema)?.Name;
        TrainingRow[] labelled = TrainingRow.Read(data, featureColumn, label.Name, weightColumn);
        TrainingRow[] rows = TrainingRow.Usable([.. labelled.Where(row => row.Notes.IsOk)], label.Task);
        ExampleWeights.Validate(stage, weightColumn, rows);
        Target target = Target.Learn(stage, label.Task, data.Schema[label.Name], [.. rows.Select(row => row.Label)]);
        LearnedColumn.RequireSelectedFor(target, data, stage);

        Func<string, float> encode = target.CreateEncoder();
        float[] encoded = Array.ConvertAll(rows, row => encode(row.Label));
        float[] means = MeansOf(rows);
        DataViewSchema.Column features = data.Schema[featureColumn];
        bool isRegression = target is NumericTarget;
        TrainingSet set = new(
            [.. rows.Select(row => Filled(row.Features, means))],
            isRegression ? SubjectFolds.Strata(encoded) : Array.ConvertAll(encoded, index => (int)index),
            [.. rows.Select(row => row.Weight)],
            [.. rows.Select((row, index) => SubjectFolds.SubjectOrOwn(row.Subject, index))],
            isRegression ? SubjectFolds.UsualStrata : target.ScoreCount
        )
        {
            Targets = isRegression ? encoded : null,
            Partners = [.. rows.Select(row => row.Partner)],
            Slots = features.Has(ColumnNames.SlotNames) ? features.TextsAnnotation(ColumnNames.SlotNames) : [.. means.Select(_ => "")],
            Layout = SignalLayout.Of(features) ?? SignalLayout.Of(data.Schema),
            Validation = (data as TrainingView)?.Validation,
        };
        return new TrainingTable(set, target, means) { WeightColumn = ExampleWeights.CohortColumnIn(data.Schema) };
    }

    private static float[] MeansOf(TrainingRow[] rows)
    {
        double[] sums = new double[rows[0].Features.Length];
        int[] missing = new int[sums.Length];
        foreach (float[] features in rows.Select(row => row.Features))
        {
            for (int feature = 0; feature < features.Length; feature++)
            {
                if (float.IsFinite(features[feature]))
                {
                    sums[feature] += features[feature];
                }
                else
                {
                    missing[feature]++;
                }
            }
        }

        return [.. sums.Select((sum, feature) => (float)(sum / Math.Max(1, rows.Length - missing[feature])))];
    }
}
