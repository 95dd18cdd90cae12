namespace NeuroML.Deep;

internal sealed class Dnn : Network
{
    private readonly (Layer Dense, Layer Norm, double Dropout)[] _layers;
    private readonly Layer _output;

    public Dnn(DnnOptions options, NetworkInput input)
        : base(input)
    {
        _layers =
        [
            .. options.Layers.Select(
                (units, i) =>
                    (
                        Part<Layer>(
                            Say($"dense{i}"),
                            nn.Linear(i == 0 ? input.Channels.Count * input.Depth : options.Layers[i - 1], units)
                        ),
                        Part<Layer>(Say($"norm{i}"), nn.BatchNorm1d(units)),
                        i == options.Layers.Count - 1 ? options.LastDropout : options.Dropout
                    )
            ),
        ];
        _output = Part("output", nn.Linear(options.Layers[^1], input.Classes));
    }

    public override Tensor Embed(Tensor x) =>
        _layers.Aggregate(x.flatten(1), (values, layer) => Drop(layer.Norm.call(layer.Dense.call(values)).relu(), layer.Dropout));

    public override Tensor Classify(Tensor embedding) => _output.call(embedding);
}
