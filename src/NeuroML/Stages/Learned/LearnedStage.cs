using System.Numerics.Tensors;

namespace NeuroML;

/// <summary>A stage that learns, from the training rows alone, how to turn each epoch's features into others.</summary>
internal abstract record LearnedStage : Stage
{
    /// <summary>Takes one epoch's features and its row's metadata, and writes the new features.</summary>
    protected delegate void Change(ReadOnlySpan<float> features, string?[] metadata, Span<float> output);

    /// <summary>The label column, if the caller has named it. Otherwise the <see cref="LearnedColumn"/> applies.</summary>
    public string? LabelColumn { get; init; }

    /// <summary>The task, if the caller has named it. Otherwise the <see cref="LearnedColumn"/> applies.</summary>
    public PredictionTask? Task { get; init; }

    internal sealed override PipelineSection? Section => PipelineSection.Features;

    internal sealed override bool Learns => true;

    /// <summary>The metadata columns that it reads.</summary>
    internal virtual IReadOnlyList<string> Metadata => [];

    /// <summary>Whether what it learns depends on the labels.</summary>
    protected virtual bool IsSupervised => false;

    private bool IsLabelAssumed { get; init; }

    internal sealed override SchemaShape OutputShape(SchemaShape input)
    {
        FeatureColumn.Require(input, this);
        return Column.ShapeAfter(input, Columns(["?"]));
    }

    internal sealed override ITransformer Fit(IDataView data, Workspace workspace)
    {
        LearnedColumn? declared = LearnedColumn.DeclaredIn(data.Schema);
        LearnedStage settled = this with
        {
            LabelColumn = LabelColumn ?? declared?.Name ?? ColumnNames.Label,
            Task = Task ?? declared?.Task ?? PredictionTask.Classification,
            IsLabelAssumed = Task is null && declared is null,
        };
        string[] slots = FeatureColumn.RequiredSlots(data.Schema);
        Example[] examples = settled.ReadExamples(data, slots.Length);
        if (examples.Length == 0)
        {
            throw new InvalidInputException($"`{Id}` has no usable recording to learn from.");
        }

        // Fitting goes through the same bytes as loading, so the two cannot differ.
        using MemoryStream state = new();
        using BinaryWriter writer = new(state);
        writer.WriteStrings(slots);
        settled.Learn(examples, slots, writer);
        state.Position = 0;
        return settled.Restore(new BinaryReader(state), [], workspace);
    }

    internal sealed override ITransformer Restore(BinaryReader state, IReadOnlyList<ITransformer> parts, Workspace workspace)
    {
        byte[] bytes = state.ReadBytes((int)state.BaseStream.Length);
        using BinaryReader reader = new(new MemoryStream(bytes));
        string[] slots = reader.ReadStrings();
        FeatureChange change = Read(reader, slots);
        return new StageTransformer(this, input => Map(input, slots, change)) { WriteState = writer => writer.Write(bytes) };
    }

    /// <summary>Returns the change that keeps some of the features.</summary>
    protected static FeatureChange Keeping(int[] kept, string[] slots)
    {
        return new FeatureChange([.. kept.Select(slot => slots[slot])], Pick);

        void Pick(ReadOnlySpan<float> features, string?[] metadata, Span<float> output)
        {
            for (int i = 0; i < kept.Length; i++)
            {
                output[i] = features[kept[i]];
            }
        }
    }

    /// <summary>Learns from the examples, and writes what <see cref="Read"/> needs.</summary>
    protected abstract void Learn(Example[] examples, string[] slots, BinaryWriter state);

    protected abstract FeatureChange Read(BinaryReader state, string[] slots);

    private Column[] Columns(IReadOnlyList<string> slots)
    {
        Column features = FeatureColumn.Of(slots);
        return [IsSupervised ? LearnedColumn.MarkSelection(features, IsLabelAssumed) : features, .. RowNotes.Columns];
    }

    private Example[] ReadExamples(IDataView data, int width)
    {
        string labelColumn = LabelColumn!;
        bool hasLabel = data.Schema.GetColumnOrNull(labelColumn) is not null;
        if (IsSupervised && !hasLabel)
        {
            throw new InvalidInputException(
                $"`{Id}` needs a column `{labelColumn}` of labels, and found none. Name the one that is learned in SelectFeaturesBy()."
            );
        }

        string[] labelColumns = hasLabel ? [labelColumn] : [];
        string[] columns = [ColumnNames.EpochFeatures, .. labelColumns, .. MetadataColumns.Inputs(data.Schema, Metadata)];
        Example[] examples = data.Collect<Example>(
            [.. columns, .. RowNotes.Inputs(data.Schema)],
            row =>
            {
                Func<float[]> features = row.ArrayReader<float>(ColumnNames.EpochFeatures);
                Func<string?[]> metadata = MetadataColumns.Reader(row, Metadata);
                Func<string> label = hasLabel ? row.TextReader(labelColumn) : () => "";
                Func<RowNotes> notes = RowNotes.Reader(row);
                return () => new Example([.. features().Chunk(width)], label(), metadata(), notes());
            }
        );
        Example[] usable = SignalGate.Usable(examples, example => (example.Notes, TrainingRow.GateGroup(example.Label, Task!.Value)));
        return Array.FindAll(usable, example => example.Epochs.Length > 0);
    }

    private IEnumerable<string> MetadataWarnings(string?[] metadata, FeatureChange change)
    {
        foreach ((int column, string name) in Metadata.Index())
        {
            if (metadata[column] is not { } value)
            {
                yield return $"{Id}: it has no `{name}`, so the training mean stands in. "
                    + $"Give it in the table, or with {Parameter("CohortOptions.Metadata")}.";
            }
            else if (!change.CanUse(column, value))
            {
                yield return $"{Id}: its `{name}` is {Quoted(value)}, which is like none in the training data, "
                    + "so the training mean stands in.";
            }
        }
    }

    private Mapping Map(DataViewSchema input, string[] slots, FeatureChange change)
    {
        FeatureColumn.RequireSame(input, slots, this);
        string[] inputs = [ColumnNames.EpochFeatures, .. RowNotes.Inputs(input), .. MetadataColumns.Inputs(input, Metadata)];
        return new Mapping(
            Columns(change.Slots),
            inputs,
            (row, _) =>
            {
                Func<float[]> features = row.ArrayReader<float>(ColumnNames.EpochFeatures);
                Func<string?[]> metadata = row.Once(MetadataColumns.Reader(row, Metadata));
                Func<RowNotes> notes = RowNotes.Reader(row);
                Func<float[]> changed = row.Once(() => change.ApplyToEpochs(features(), slots.Length, metadata()));
                return
                [
                    Getters.Vector<float>(() => changed()),
                    .. RowNotes.GettersOf(() => notes().Then(new RowNotes(RowNotes.Ok, [.. MetadataWarnings(metadata(), change)], []))),
                ];
            }
        );
    }

    /// <summary>What a fitted stage does to each epoch.</summary>
    /// <param name="Slots">The names of the new features.</param>
    /// <param name="Apply">It computes the new features.</param>
    protected sealed record FeatureChange(IReadOnlyList<string> Slots, Change Apply)
    {
        /// <summary>Returns whether the stage can use a value of the metadata column with that index.</summary>
        public Func<int, string, bool> CanUse { get; init; } = (_, _) => true;

        public float[] ApplyToEpochs(float[] features, int width, string?[] metadata)
        {
            int epochs = features.Length / width;
            float[] changed = new float[epochs * Slots.Count];
            for (int epoch = 0; epoch < epochs; epoch++)
            {
                Apply(features.AsSpan(epoch * width, width), metadata, changed.AsSpan(epoch * Slots.Count, Slots.Count));
            }

            TensorPrimitives.Clamp(changed, float.MinValue, float.MaxValue, changed);
            return changed;
        }
    }

    /// <summary>One training row. Its label is empty if it has none.</summary>
    protected sealed record Example(float[][] Epochs, string Label, string?[] Metadata, RowNotes Notes)
    {
        /// <summary>Returns each feature's mean over the epochs that have it.</summary>
        public float[] Means() => [.. Enumerable.Range(0, Epochs[0].Length).Select(MeanOf)];

        private float MeanOf(int feature) =>
            (float)Epochs.Select(epoch => (double)epoch[feature]).Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average();
    }
}
