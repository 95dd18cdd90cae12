using System.Numerics.Tensors;

namespace NeuroML;

/// <summary>Reads a trainer's rows from a data view.</summary>
internal static class TrainingTable
{
    /// <summary>The usable rows, their classes, and each feature's mean, which stands in for its missing values.</summary>
    public static (TrainingSet Rows, ClassLabels Classes, float[] Means) Read(IDataView data, Stage stage)
    {
        TrainerOptions options = stage as TrainerOptions ?? new ExtraTreesOptions();
        string? weights = options.ExampleWeightColumnName;
        string? subjects = data.Schema.GetColumnOrNull(ColumnNames.Subject)?.Name;
        string?[] columns =
        [
            options.FeatureColumnName,
            options.LabelColumnName,
            weights,
            subjects,
            .. Partners.Inputs(data.Schema),
            .. RowNotes.Inputs(data.Schema),
        ];
        Row[] labelled =
        [
            .. data.Collect<Row?>(columns.OfType<string>(), row =>
                {
                    Func<float[]> features = row.ArrayReader<float>(options.FeatureColumnName);
                    Func<string> label = row.TextReader(options.LabelColumnName);
                    Func<float> weight = weights is null ? () => 1 : row.Reader<float>(weights);
                    Func<string> subject = subjects is null ? () => "" : row.TextReader(subjects);
                    Func<RowNotes> notes = RowNotes.Reader(row);
                    Func<string?> partner = Partners.Reader(row);
                    return () =>
                        label() is { Length: > 0 } name && weight() != 0 && notes().IsOk
                            ? new Row(features(), name, weight(), subject(), partner(), notes())
                            : null;
                })
                .OfType<Row>(),
        ];
        Row[] rows = SignalGate.Usable(labelled, row => (row.Notes, row.Label));
        if (rows.FirstOrDefault(row => !(row.Weight > 0 && float.IsFinite(row.Weight))) is { } wrong)
        {
            throw new InvalidInputException(
                Say($"`{options.Id}`: column `{weights}` holds the weight {wrong.Weight}. Weights must be finite, and at least 0.")
            );
        }

        RequireTwoClasses(stage, rows.Select(row => row.Label));
        ClassLabels classes = ClassLabels.Of(data.Schema[options.LabelColumnName], rows.Select(row => row.Label));
        Dictionary<string, int> indices = classes.Names.Index().ToDictionary(name => name.Item, name => name.Index);
        float[] means = Means(rows);
        TrainingSet set = new(
            [.. rows.Select(row => Filled(row.Features, means))],
            [.. rows.Select(row => indices[row.Label])],
            [.. rows.Select(row => row.Weight)],
            [.. rows.Select((row, i) => row.Subject.Length > 0 ? row.Subject : Say($"\0{i}"))],
            classes.Names.Count
        );
        DataViewSchema.Column features = data.Schema[options.FeatureColumnName];
        return (
            set with
            {
                Partners = [.. rows.Select(row => row.Partner)],
                Slots = features.Has(ColumnNames.SlotNames) ? features.TextsAnnotation(ColumnNames.SlotNames) : [.. means.Select(_ => "")],
                Layout = SignalLayout.Of(features) ?? SignalLayout.Of(data.Schema),
                Validation = (data as TrainingView)?.Validation,
            },
            classes,
            means
        );
    }

    public static void RequireTwoClasses(Stage stage, IEnumerable<string> labels)
    {
        if (labels.Distinct().Take(2).ToArray() is { Length: < 2 } found)
        {
            throw new InvalidInputException(
                $"`{stage.Id}` needs rows of at least two classes, and "
                    + (found is [var only] ? $"every usable row is {Quoted(only)}." : "there is no usable, labelled row.")
            );
        }
    }

    public static float[] Filled(float[] features, float[] means)
    {
        for (int f = float.IsFinite(TensorPrimitives.MaxMagnitude(features)) ? features.Length : 0; f < features.Length; f++)
        {
            features[f] = float.IsFinite(features[f]) ? features[f] : means[f];
        }

        return features;
    }

    private static float[] Means(Row[] rows)
    {
        double[] sums = new double[rows[0].Features.Length];
        int[] missing = new int[sums.Length];
        foreach (float[] features in rows.Select(row => row.Features))
        {
            for (int f = 0; f < features.Length; f++)
            {
                if (float.IsFinite(features[f]))
                {
                    sums[f] += features[f];
                }
                else
                {
                    missing[f]++;
                }
            }
        }

        return [.. sums.Select((sum, f) => (float)(sum / Math.Max(1, rows.Length - missing[f])))];
    }

    private sealed record Row(float[] Features, string Label, float Weight, string Subject, string? Partner, RowNotes Notes);
}
