namespace NeuroML.Deep;

/// <summary>
/// The temporal and the spatial filters are both linear, so it applies the spatial ones first, which saves most of the work.
/// The paper's normalisation between them is left out, since the one after them undoes it.
/// </summary>
internal sealed class EegNet : RawNetwork
{
    private const int FirstPool = 4;
    private const int SecondPool = 8;
    private const int SecondKernel = 16;

    private readonly EegNetOptions _options;
    private readonly Conv1d _temporal;
    private readonly Conv1d _spatial;
    private readonly Layer _norm;
    private readonly Layer _separable;
    private readonly Linear _output;

    public EegNet(EegNetOptions options, NetworkInput input)
        : base(options, input, FirstPool * SecondPool)
    {
        _options = options;
        int maps = options.Filters * options.Depth;
        _temporal = Part("temporal", nn.Conv1d(1, options.Filters, options.Kernel, bias: false));
        _spatial = Part("spatial", nn.Conv1d(Signals, maps, 1, bias: false));
        _norm = Part("norm", nn.BatchNorm1d(maps));
        _separable = Part(
            "separable",
            nn.Sequential(
                nn.Conv1d(maps, maps, SecondKernel, groups: maps, bias: false),
                nn.Conv1d(maps, maps, 1, bias: false),
                nn.BatchNorm1d(maps)
            )
        );
        _output = Part("output", nn.Linear(maps * (input.Steps / FirstPool / SecondPool), input.Classes));
    }

    public override Tensor Classify(Tensor embedding) => _output.call(embedding);

    public override void Constrain()
    {
        using IDisposable quiet = no_grad();
        _spatial.weight.copy_(_spatial.weight.renorm(2, 0, 1));
        _output.weight.copy_(_output.weight.renorm(2, 0, 0.25f));
    }

    protected override Tensor Maps(Tensor signals)
    {
        Tensor kernels = _temporal.weight.repeat_interleave(_options.Depth, 0);
        Tensor filtered = nn.functional.conv1d(Padded(_spatial.call(signals), _options.Kernel), kernels, groups: kernels.shape[0]);
        return Elu(_separable.call(Padded(Drop(Pool(Elu(_norm.call(filtered)), FirstPool), _options.Dropout), SecondKernel)));
    }

    protected override Tensor Condense(Tensor maps) => Drop(Pool(maps, SecondPool), _options.Dropout).flatten(1);

    private static Tensor Elu(Tensor values) => values.elu(Scalars.Of(1), Scalars.Of(1), Scalars.Of(1));

    private static Tensor Padded(Tensor values, int kernel) => nn.functional.pad(values, (long[])[(kernel - 1) / 2, kernel / 2]);

    private static Tensor Pool(Tensor values, int size) => nn.functional.avg_pool1d(values, size);
}
