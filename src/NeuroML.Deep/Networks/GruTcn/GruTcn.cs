namespace NeuroML.Deep;

internal sealed class GruTcn : Network
{
    private const int Kernel = 3;

    private readonly double _dropout;
    private readonly GRU _recurrent;
    private readonly (int Dilation, Layer First, Layer Second)[] _blocks;
    private readonly Layer _output;

    public GruTcn(GruTcnOptions options, NetworkInput input)
        : base(input)
    {
        (_dropout, int width) = (options.Dropout, options.Width);
        _recurrent = Part("recurrent", nn.GRU(input.Depth, width, numLayers: 2, batchFirst: true));
        _blocks = [.. ((int[])[1, 2]).Select(dilation => (dilation, Convolution(dilation, "a"), Convolution(dilation, "b")))];
        _output = Part("output", nn.Linear(width, input.Classes));

        Layer Convolution(int dilation, string which) => Part(Say($"block{dilation}{which}"), nn.Conv1d(width, width, Kernel, dilation: dilation));
    }

    public override Tensor Embed(Tensor x) => Maps(x).mean([2]);

    public override Tensor Classify(Tensor embedding) => _output.call(embedding);

    private Tensor Maps(Tensor x) => _blocks.Aggregate(
        _recurrent.call(x.flatten(2)).Item1.transpose(1, 2),
        (values, block) => values.Plus(Causal(block.Second, Causal(block.First, values, block.Dilation), block.Dilation)).relu());

    private Tensor Causal(Layer convolution, Tensor values, int dilation) =>
        Drop(convolution.call(nn.functional.pad(values, (long[])[(Kernel - 1) * dilation, 0])).relu(), _dropout);
}
