namespace NeuroML;

/// <summary>The columns, the laziness and the remembering that all stages share which compute features from the signal.</summary>
internal static class FeatureMapping
{
    public static SchemaShape Predict(Stage stage, SchemaShape input)
    {
        StageInput.Require(input, stage);
        return Column.ShapeAfter(input, [FeatureColumn.Of(["?"]), .. RowNotes.Columns]);
    }

    public static Mapping Of(Stage stage, UInt128 stageKey, FeaturePlan plan, DataViewSchema input, Workspace workspace)
    {
        string id = stage.Id;
        string[] earlier = FeatureColumn.Slots(input);
        string[] slots = [.. earlier, .. plan.Slots];
        if (slots.CountBy(slot => slot).FirstOrDefault(slot => slot.Value > 1).Key is { } repeated)
        {
            throw new InvalidInputException(
                $"`{id}` would add a second feature named {repeated}. List each measure once, and give each band its own name."
            );
        }

        string[] inputs = [.. StageInput.Columns(input), .. earlier.Length > 0 ? [ColumnNames.EpochFeatures] : Array.Empty<string>()];
        return new Mapping([FeatureColumn.Of(slots), .. RowNotes.Columns], inputs, (row, remember) =>
        {
            StageInput source = StageInput.Of(row);
            Func<VBuffer<float>> before = earlier.Length > 0 ? row.Reader<VBuffer<float>>(ColumnNames.EpochFeatures) : () => default;
            Func<StageResult> own = row.Once(() =>
                !source.Notes().IsOk ? new StageResult(RowNotes.None, [], 0, [])
                : remember ? workspace.Cache.GetOrAdd(RowKeys.After(source.Key(), stageKey), id, () => Compute(id, plan, source))
                : Compute(id, plan, source)
            );
            Func<RowNotes> notes = row.Once(() => source.Notes().Then(own().Notes));
            ValueGetter<VBuffer<float>> features = (ref VBuffer<float> buffer) =>
                Append(
                    notes().IsOk ? before().GetValues() : [],
                    earlier.Length,
                    notes().IsOk ? own().Features : [],
                    plan.Slots.Count,
                    ref buffer
                );
            return [features, .. RowNotes.GettersOf(notes)];
        });
    }

    private static StageResult Compute(string id, FeaturePlan plan, StageInput source)
    {
        StageRow row = new(id, source.Samples, source.Epochs());
        int width = plan.Slots.Count;
        float[] values = new float[checked(row.Epochs.Count * width)];
        RowNotes notes = row.Attempt(() =>
        {
            if (plan.Notice is not null)
            {
                row.Notice(plan.Notice);
            }

            for (int epoch = 0; epoch < row.Epochs.Count; epoch++)
            {
                plan.Compute(row, epoch, values.AsSpan(epoch * width, width));
            }

            if (Array.FindIndex(values, value => !float.IsFinite(value)) is >= 0 and var bad)
            {
                throw new NoAnswerException($"the feature {plan.Slots[bad % width]} is not finite. Check the file's units.");
            }
        });
        return new StageResult(notes, [], 0, notes.IsOk ? values : []);
    }

    private static void Append(
        ReadOnlySpan<float> left,
        int leftWidth,
        ReadOnlySpan<float> right,
        int rightWidth,
        ref VBuffer<float> buffer
    )
    {
        VBufferEditor<float> editor = VBufferEditor.Create(ref buffer, left.Length + right.Length);
        int width = leftWidth + rightWidth;
        for (int epoch = 0; epoch * width < editor.Values.Length; epoch++)
        {
            left.Slice(epoch * leftWidth, leftWidth).CopyTo(editor.Values[(epoch * width)..]);
            right.Slice(epoch * rightWidth, rightWidth).CopyTo(editor.Values[((epoch * width) + leftWidth)..]);
        }

        buffer = editor.Commit();
    }
}
