using NeuroML.Signal;

namespace NeuroML;

[Stage(
    "minirocket",
    "MiniRocket's features: how much of an epoch each of many small convolutions exceeds a bias that the training fold sets. "
        + "A flat epoch gives 0 or 1."
)]
internal sealed record MiniRocketStage : Stage
{
    private const int MostExamples = 64;

    [Option("features", "It is rounded down to a multiple of 84.", Min = MiniRocket.Kernels, Max = 50_000, IsMain = true)]
    public int Features { get; init; } = 9996;

    internal override PipelineSection? Section => PipelineSection.Features;

    internal override bool Learns => true;

    internal override SchemaShape OutputShape(SchemaShape input) => FeatureMapping.OutputShape(this, input);

    internal override ITransformer Fit(IDataView data, Workspace workspace)
    {
        SplitMix random = new(workspace.SeedFor(this));
        HashSet<DataViewRowId> drawn =
        [
            .. data.Collect<DataViewRowId?>(
                    RowNotes.Inputs(data.Schema),
                    row =>
                    {
                        Func<RowNotes> notes = RowNotes.Reader(row);
                        Func<DataViewRowId> id = row.IdReader();
                        return () => notes().IsOk ? id() : null;
                    }
                )
                .OfType<DataViewRowId>()
                .OrderBy(_ => random.NextDouble())
                .Take(MostExamples),
        ];
        float[][] examples = new SubsetView(data, drawn).Collect<float[]>(
            StageInput.Columns(data.Schema),
            row =>
            {
                StageInput input = StageInput.Of(row);
                return () =>
                {
                    Epoch[] epochs = input.Epochs();
                    Epoch middle = epochs[epochs.Length / 2];
                    return input.Samples.Read().Block(middle.Start, middle.Length);
                };
            }
        );
        if (examples.Length == 0)
        {
            throw new InvalidInputException($"`{Id}` has no usable recording to learn from.");
        }

        return Transformer(MiniRocket.Fit(examples, SignalLayout.Of(data.Schema)!.Channels.Count, Features, random), workspace);
    }

    internal override ITransformer Restore(BinaryReader state, IReadOnlyList<ITransformer> parts, Workspace workspace) =>
        Transformer(
            new MiniRocket(state.ReadArray<int>(), state.ReadArray<int>(), state.ReadArray<int>(), state.ReadArray<float>()),
            workspace
        );

    private StageTransformer Transformer(MiniRocket rocket, Workspace workspace)
    {
        string[] slots =
        [
            .. rocket
                .Dilations.Zip(rocket.Counts)
                .SelectMany(dilation =>
                    Enumerable
                        .Range(0, MiniRocket.Kernels * dilation.Second)
                        .Select(k => Say($"all.minirocket.d{dilation.First}k{k / dilation.Second}b{k % dilation.Second}"))
                ),
        ];
        FeaturePlan plan = new(
            slots,
            (row, epoch, output) =>
                rocket.Transform(
                    row.Recording.Block(row.Epochs[epoch].Start, row.Epochs[epoch].Length),
                    row.Recording.Channels.Count,
                    output
                )
        );

        // What each fold learns is its own, so its features are remembered under a key of their own.
        UInt128 key = RowKeys.After(
            RowKeys.Of(this),
            RowKeys.Of(rocket.Biases, string.Join(' ', rocket.Channels.Concat(rocket.Dilations)))
        );
        return new StageTransformer(this, input => FeatureMapping.Of(this, key, plan, input, workspace))
        {
            WriteState = writer =>
            {
                Array.ForEach([rocket.Dilations, rocket.Counts, rocket.Channels], values => writer.WriteArray<int>(values));
                writer.WriteArray<float>(rocket.Biases);
            },
        };
    }
}
