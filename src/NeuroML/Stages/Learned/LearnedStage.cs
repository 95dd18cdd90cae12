namespace NeuroML;

/// <summary>A stage that learns, from the training rows alone, how to turn each epoch's features into others.</summary>
internal abstract record LearnedStage : Stage
{
    /// <summary>Takes one epoch's features and its row's metadata, and writes the new features.</summary>
    protected delegate void Change(ReadOnlySpan<float> features, string?[] metadata, Span<float> output);

    internal sealed override PipelineSection? Section => PipelineSection.Features;

    internal sealed override bool Learns => true;

    /// <summary>The metadata columns that it reads.</summary>
    internal virtual IReadOnlyList<string> Metadata => [];

    internal sealed override SchemaShape Predict(SchemaShape input)
    {
        FeatureColumn.Require(input, this);
        return Column.ShapeAfter(input, [FeatureColumn.Of(["?"]), .. RowNotes.Columns]);
    }

    internal sealed override ITransformer Fit(IDataView data, Workspace workspace)
    {
        string[] slots = FeatureColumn.RequiredSlots(data.Schema);
        string[] labels = data.Schema.GetColumnOrNull(ColumnNames.Label) is null ? [] : [ColumnNames.Label];
        string[] columns =
        [
            ColumnNames.EpochFeatures,
            .. labels,
            .. MetadataColumns.Inputs(data.Schema, Metadata),
            .. RowNotes.Inputs(data.Schema),
        ];
        (Example Example, RowNotes Notes)[] rows = data.Collect<(Example, RowNotes)>(columns, row =>
        {
            Func<float[]> features = row.ArrayReader<float>(ColumnNames.EpochFeatures);
            Func<string?[]> metadata = MetadataColumns.Reader(row, Metadata);
            Func<string> label = labels is [] ? () => "" : row.TextReader(ColumnNames.Label);
            Func<RowNotes> notes = RowNotes.Reader(row);
            return () => (new Example([.. features().Chunk(slots.Length)], label(), metadata()), notes());
        });
        Example[] examples =
        [
            .. SignalGate
                .Usable(rows, row => (row.Notes, row.Example.Label))
                .Select(row => row.Example)
                .Where(example => example.Epochs.Length > 0),
        ];

        // Fitting goes through the same bytes as loading, so the two cannot differ.
        using MemoryStream state = new();
        using BinaryWriter writer = new(state);
        writer.WriteStrings(slots);
        Learn(
            examples.Length > 0 ? examples : throw new InvalidInputException($"`{Id}` has no usable recording to learn from."),
            slots,
            writer
        );
        state.Position = 0;
        return Restore(new BinaryReader(state), [], workspace);
    }

    internal sealed override ITransformer Restore(BinaryReader state, IReadOnlyList<ITransformer> parts, Workspace workspace)
    {
        byte[] bytes = state.ReadBytes((int)state.BaseStream.Length);
        using BinaryReader reader = new(new MemoryStream(bytes));
        string[] slots = reader.ReadStrings();
        long start = reader.BaseStream.Position;
        Func<int, string, bool> knows = ReadKnown(reader);
        reader.BaseStream.Position = start;
        (IReadOnlyList<string> outputs, Change change) = Read(reader, slots);
        return new StageTransformer(this, input => Map(input, slots, outputs, change, knows))
        {
            WriteState = writer => writer.Write(bytes),
        };
    }

    /// <summary>Keeps some of the features.</summary>
    protected static (IReadOnlyList<string>, Change) Keeping(int[] kept, string[] slots)
    {
        return ([.. kept.Select(slot => slots[slot])], Pick);

        void Pick(ReadOnlySpan<float> features, string?[] metadata, Span<float> output)
        {
            for (int i = 0; i < kept.Length; i++)
            {
                output[i] = features[kept[i]];
            }
        }
    }

    protected abstract void Learn(Example[] examples, string[] slots, BinaryWriter state);

    protected abstract (IReadOnlyList<string> Slots, Change Change) Read(BinaryReader state, string[] slots);

    /// <summary>Whether it can use a value of one of its metadata columns.</summary>
    protected virtual Func<int, string, bool> ReadKnown(BinaryReader state) => (_, _) => true;

    private string[] Lacking(string?[] metadata, Func<int, string, bool> knows) =>
        [
            .. Metadata.SelectMany<string, string>(
                (name, i) =>
                    metadata[i] is not { } value
                        ? [$"{Id}: it has no `{name}`, so the training mean stands in. "
                            + $"Give it in the table, or with {Parameter("CohortOptions.Metadata")}."]
                    : knows(i, value) ? []
                    : [$"{Id}: its `{name}` is {Quoted(value)}, which is like none in the training data, so the training mean stands in."]
            ),
        ];

    private Mapping Map(DataViewSchema input, string[] slots, IReadOnlyList<string> outputs, Change change, Func<int, string, bool> knows)
    {
        FeatureColumn.RequireSame(input, slots, this);
        string[] inputs = [ColumnNames.EpochFeatures, .. RowNotes.Inputs(input), .. MetadataColumns.Inputs(input, Metadata)];
        return new Mapping([FeatureColumn.Of(outputs), .. RowNotes.Columns], inputs, (row, _) =>
        {
            Func<float[]> features = row.ArrayReader<float>(ColumnNames.EpochFeatures);
            Func<string?[]> metadata = row.Once(MetadataColumns.Reader(row, Metadata));
            Func<RowNotes> notes = RowNotes.Reader(row);
            Func<float[]> changed = row.Once(() =>
            {
                float[] before = features();
                float[] after = new float[before.Length / slots.Length * outputs.Count];
                for (int epoch = 0; epoch < before.Length / slots.Length; epoch++)
                {
                    change(
                        before.AsSpan(epoch * slots.Length, slots.Length),
                        metadata(),
                        after.AsSpan(epoch * outputs.Count, outputs.Count)
                    );
                }

                System.Numerics.Tensors.TensorPrimitives.Clamp(after, float.MinValue, float.MaxValue, after);
                return after;
            });
            return
            [
                Getters.Vector<float>(() => changed()),
                .. RowNotes.GettersOf(() => notes().Then(new RowNotes(RowNotes.Ok, Lacking(metadata(), knows), []))),
            ];
        });
    }

    /// <summary>One training row. Its label is empty if it has none.</summary>
    protected sealed record Example(float[][] Epochs, string Label, string?[] Metadata)
    {
        /// <summary>Each feature's mean over the epochs that have it.</summary>
        public float[] Means() =>
            [
                .. Epochs[0]
                    .Select(
                        (_, f) =>
                            (float)Epochs.Select(epoch => (double)epoch[f]).Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average()
                    ),
            ];
    }
}
