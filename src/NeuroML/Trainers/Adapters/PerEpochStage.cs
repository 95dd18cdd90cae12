namespace NeuroML;

/// <summary>The inner estimator sees one row for each epoch, with <c>Features</c>, <c>Subject</c>, and <c>Label</c> as a key.</summary>
[Stage("per-epoch", "Fits an estimator on single epochs, and averages its probabilities over each recording.")]
internal sealed record PerEpochStage : Stage
{
    public Stage Inner { get; init; } = new VotingStage();

    public string LabelColumn { get; init; } = ColumnNames.Label;

    internal override PipelineSection? Section => null;

    internal override SchemaShape Predict(SchemaShape input)
    {
        FeatureColumn.Require(input, this);
        ClassLabels classes = ClassLabels.Require(input, this, LabelColumn);
        ScoreColumns.Require(Inner.Predict(MLNetBridge.ShapeOf(TrainingView.SchemaOf(["?"], null, classes))), this);
        return Column.ShapeAfter(input, [.. ScoreColumns.Columns(classes, spelledOut: true), .. RowNotes.Columns]);
    }

    internal override ITransformer Fit(IDataView data, Workspace workspace)
    {
        string[] slots = FeatureColumn.RequiredSlots(data.Schema);
        string[] subjects = data.Schema.GetColumnOrNull(ColumnNames.Subject) is null ? [] : [ColumnNames.Subject];
        Row[] all =
        [
            .. data.Collect<Row?>(
                    [ColumnNames.EpochFeatures, LabelColumn, .. subjects, .. Partners.Inputs(data.Schema), .. RowNotes.Inputs(data.Schema)],
                    row =>
                    {
                        Func<float[]> features = row.ArrayReader<float>(ColumnNames.EpochFeatures);
                        Func<string> label = row.TextReader(LabelColumn);
                        Func<string> subject = subjects is [] ? () => "" : row.TextReader(ColumnNames.Subject);
                        Func<RowNotes> notes = RowNotes.Reader(row);
                        Func<string?> partner = Partners.Reader(row);
                        return () => label() is { Length: > 0 } name ? new Row(features(), name, subject(), notes(), partner()) : null;
                    }
                )
                .OfType<Row>(),
        ];
        Row[] rows =
        [
            .. SignalGate
                .Usable(all, row => (row.Notes, row.Label))
                .Where(row => row.Features.Length > 0)
                .Select((row, i) => row.Subject.Length > 0 ? row : row with { Subject = Say($"\0{i}") }),
        ];
        if (rows is [] && all is [var refused, ..])
        {
            string status = SignalGate.Strict.Apply(refused.Notes).Status;
            throw new InvalidInputException($"No recording could be used for training. The first got {status}");
        }

        TrainingTable.RequireTwoClasses(this, rows.Select(row => row.Label));
        ClassLabels classes = ClassLabels.Of(data.Schema[LabelColumn], rows.Select(row => row.Label));
        Dictionary<string, uint> keys = classes.Names.Index().ToDictionary(name => name.Item, name => (uint)name.Index + 1);
        (Row Row, int Start)[] epochs =
        [
            .. rows.SelectMany(row => Enumerable.Range(0, row.Features.Length / slots.Length).Select(epoch => (row, epoch * slots.Length))),
        ];
        IndexedView view = new(TrainingView.SchemaOf(slots, SignalLayout.Of(data.Schema), classes), epochs.Length, epoch =>
            [
                Getters.Vector<float>(() => epochs[epoch.Index].Row.Features.AsMemory(epochs[epoch.Index].Start, slots.Length)),
                Getters.Text(() => epochs[epoch.Index].Row.Subject),
                Getters.Value(() => keys[epochs[epoch.Index].Row.Label]),
                Getters.Text(() => epochs[epoch.Index].Row.Partner),
            ]
        );
        TrainingRecording[] recordings =
        [
            .. OutOfDistributionCheck.Sample(all).Select(row => new TrainingRecording(row.Features, row.Label, row.Subject, row.Notes)),
        ];
        return Transformer(Inner.Fit(view, workspace), slots, classes, OutOfDistributionCheck.Fit(recordings, slots));
    }

    internal override ITransformer Restore(BinaryReader state, IReadOnlyList<ITransformer> parts, Workspace workspace) =>
        Transformer(parts[0], state.ReadStrings(), ClassLabels.Read(state), OutOfDistributionCheck.Read(state));

    private static Func<Verdict> Average(
        DataViewRow row,
        IRowToRowMapper inner,
        int width,
        int classCount,
        Func<float[][], float[], Verdict>? decide
    )
    {
        Func<float[]> features = row.ArrayReader<float>(ColumnNames.EpochFeatures);
        float[] current = [];
        IndexedRow epoch = new(inner.InputSchema, self =>
            [
                Getters.Vector<float>(() => current.AsMemory(self.Index * width, width)),
                Getters.Text(() => ""),
                Getters.Value(() => 0u),
                Getters.Text(() => ""),
            ]
        );
        Func<float[]> probabilities = ScoreColumns.ProbabilityReader(inner.GetRow(epoch, [inner.OutputSchema[ColumnNames.Score]]));
        return () =>
        {
            current = features();
            double[] sums = new double[classCount];
            for (int index = 0; index < current.Length / width; index++)
            {
                epoch.MoveTo(index);
                foreach ((int k, float probability) in probabilities().Index())
                {
                    sums[k] += probability;
                }
            }

            float[] mean = ScoreColumns.Normalised(sums);
            return decide?.Invoke([.. current.Chunk(width)], mean) ?? Verdict.MostProbable(mean);
        };
    }

    private StageTransformer Transformer(ITransformer inner, string[] slots, ClassLabels classes, OutOfDistributionCheck check)
    {
        // Thresholds are for the recording's mean probabilities, so the epochs go to the trainer within them.
        (ITransformer trainer, Func<float[][], float[], Verdict>? decide) = inner is StageTransformer { Decide: { } own } outer
            ? (outer.Parts[0], own)
            : (inner, null);
        ThresholdStage.RequireNone([trainer]);
        return new StageTransformer(this, Map)
        {
            Parts = [inner],
            WriteState = Write,
            Variants = () =>
                StageTransformer
                    .VariantsOf(inner)
                    .Select(variant => (variant.Name, (ITransformer)Transformer(variant.Model, slots, classes, check))),
        };

        Mapping Map(DataViewSchema input)
        {
            FeatureColumn.RequireSame(input, slots, this);
            IRowToRowMapper mapper = trainer.GetRowToRowMapper(TrainingView.SchemaOf(slots, null, classes));
            return ScoreColumns.ClassesOf(mapper.OutputSchema).Names.SequenceEqual(classes.Names)
                ? check.Answer(input, classes, [], row => Average(row, mapper, slots.Length, classes.Names.Count, decide))
                : throw new InvalidInputException(
                    $"The estimator inside `{Id}` changes the classes. Its Label is a key already: leave out MapValueToKey there."
                );
        }

        void Write(BinaryWriter writer)
        {
            writer.WriteStrings(slots);
            classes.Write(writer);
            check.Write(writer);
        }
    }

    private sealed record Row(float[] Features, string Label, string Subject, RowNotes Notes, string? Partner);
}
