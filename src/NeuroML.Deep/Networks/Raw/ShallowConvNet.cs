namespace NeuroML.Deep;

/// <summary>
/// The temporal and the spatial filters are multiplied into one kernel first, which gives the same for a fraction of the work.
/// </summary>
internal sealed class ShallowConvNet : RawNetwork
{
    private readonly ShallowConvNetOptions _options;
    private readonly Conv1d _temporal;
    private readonly Conv1d _spatial;
    private readonly Layer _norm;
    private readonly Layer _output;

    public ShallowConvNet(ShallowConvNetOptions options, NetworkInput input)
        : base(options, input, options.Kernel + options.Pool - 1)
    {
        _options = options;
        _temporal = Part("temporal", nn.Conv1d(1, options.Filters, options.Kernel, bias: false));
        _spatial = Part("spatial", nn.Conv1d(options.Filters, options.Filters, Signals, bias: false));
        _norm = Part("norm", nn.BatchNorm1d(options.Filters));
        _output = Part(
            "output",
            nn.Linear(options.Filters * (((input.Steps - options.Kernel + 1 - options.Pool) / Stride) + 1), input.Classes)
        );
    }

    private int Stride => _options.Pool / 5;

    public override Tensor Classify(Tensor embedding) => _output.call(embedding);

    protected override Tensor Maps(Tensor signals)
    {
        Tensor filtered = _norm.call(nn.functional.conv1d(signals, _spatial.weight.transpose(1, 2).matmul(_temporal.weight.squeeze(1))));
        return nn.functional.avg_pool1d(filtered * filtered, _options.Pool, Stride).clamp_min(Scalars.Of(1e-6)).log();
    }

    protected override Tensor Condense(Tensor maps) => Drop(maps, _options.Dropout).flatten(1);
}
