namespace NeuroML;

/// <summary>A stage that appends named numbers to each epoch's features.</summary>
public abstract record FeatureStage : StatelessStage
{
    internal sealed override PipelineSection? Section => PipelineSection.Features;

    /// <summary>Prepares once for recordings of one layout. Throw <see cref="InvalidInputException"/> if the options do not suit it.</summary>
    protected abstract FeaturePlan Plan(SignalLayout input);

    internal sealed override SchemaShape Predict(SchemaShape input)
    {
        StageInput.Require(input, this);
        return Column.ShapeAfter(input, [FeatureColumn.Of(["?"]), .. RowNotes.Columns]);
    }

    internal sealed override Mapping Map(DataViewSchema input, Workspace workspace)
    {
        FeaturePlan plan = Plan(SignalLayout.Of(input)!);
        string[] earlier = FeatureColumn.Slots(input), slots = [.. earlier, .. plan.Slots];
        if (slots.CountBy(slot => slot).FirstOrDefault(slot => slot.Value > 1).Key is { } repeated)
        {
            throw new InvalidInputException($"`{Id}` would add a second feature named {repeated}. List each measure once, and give each band its own name.");
        }

        // The key leaves out the other feature stages, so pipelines that differ only in those share this one's work.
        (UInt128 stageKey, string id) = (RowKeys.Of(this), Id);
        string[] inputs = [.. StageInput.Columns(input), .. earlier.Length > 0 ? [ColumnNames.EpochFeatures] : Array.Empty<string>()];
        return new Mapping([FeatureColumn.Of(slots), .. RowNotes.Columns], inputs, (row, remember) =>
        {
            StageInput source = StageInput.Of(row);
            Func<VBuffer<float>> before = earlier.Length > 0 ? row.Reader<VBuffer<float>>(ColumnNames.EpochFeatures) : () => default;
            Func<StageResult> own = row.Once(() => !source.Notes().IsOk ? new StageResult(RowNotes.None, [], 0, [])
                : remember ? workspace.Cache.GetOrAdd(RowKeys.After(source.Key(), stageKey), () => Compute(id, plan, source))
                : Compute(id, plan, source));
            Func<RowNotes> notes = row.Once(() => source.Notes().Then(own().Notes));
            ValueGetter<VBuffer<float>> features = (ref VBuffer<float> buffer) =>
                Append(notes().IsOk ? before().GetValues() : [], earlier.Length, notes().IsOk ? own().Features : [], plan.Slots.Count, ref buffer);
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

    private static void Append(ReadOnlySpan<float> left, int leftWidth, ReadOnlySpan<float> right, int rightWidth, ref VBuffer<float> buffer)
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
