namespace NeuroML.Deep;

/// <summary>Also the baseline Transformer, which lacks every optional part.</summary>
internal sealed class ChTabNet : Network
{
    private const int Reduction = 4;

    private readonly TransformerOptions _options;
    private readonly Layer? _attention, _localEmbedding, _local, _localNorm, _gate, _hidden, _skip;
    private readonly Layer _embedding, _norm, _output;
    private readonly Block[] _blocks;

    public ChTabNet(TransformerOptions options, NetworkInput input)
        : base(input)
    {
        (_options, ChTabNetOptions? added, int width, int channels) = (options, options as ChTabNetOptions, options.Width, input.Channels.Count);
        int squeezed = Math.Max(1, channels / Reduction), fused = width;
        _attention = added is not { ChannelAttention: true } ? null
            : Part("attention", nn.Sequential(nn.Flatten(), nn.Linear(channels * input.Depth, squeezed), nn.ReLU(), nn.Linear(squeezed, channels), nn.Sigmoid()));
        _embedding = Part("embedding", nn.Linear(input.Depth, width));
        Weight("token", 0.02 * randn(1, 1, width));

        // TorchSharp's own encoder layer cannot normalise first.
        _blocks = [.. Enumerable.Range(0, options.Layers).Select(i => new Block(
            Part(Say($"norm{i}a"), nn.LayerNorm(width)), Part(Say($"queries{i}"), nn.Linear(width, 3 * width)), Part(Say($"merge{i}"), nn.Linear(width, width)),
            Part(Say($"norm{i}b"), nn.LayerNorm(width)), Part(Say($"widen{i}"), nn.Linear(width, 4 * width)), Part(Say($"narrow{i}"), nn.Linear(4 * width, width))))];
        _norm = Part("norm", nn.LayerNorm(width));
        if (added is { DualBranch: true })
        {
            Weight("positions", 0.02 * randn(channels + 1, width));
            _localEmbedding = Part("local_embedding", nn.Linear(input.Depth, width));
            _local = Part("local", nn.Sequential([.. Separable(3), .. Separable(5)]));
            _localNorm = Part("local_norm", nn.LayerNorm(width));
            (_gate, fused) = added.GatedFusion == false ? (null, 2 * width) : (Part("gate", nn.Linear(2 * width, width)), width);
        }
        else
        {
            Tensor angles = arange(channels + 1f).unsqueeze(1) * exp(arange(0f, width, 2f) * (-Math.Log(10_000) / width));
            Constant("positions", stack([angles.sin(), angles.cos()], 2).flatten(1));
        }

        if (added is { BottleneckHead: true })
        {
            (_hidden, _skip, fused) = (Part("hidden", nn.Linear(fused, width / 2)), Part("skip", nn.Linear(fused, width / 2, hasBias: false)), width / 2);
        }

        _output = Part("output", nn.Linear(fused, input.Classes));

        Layer[] Separable(int kernel) => [nn.Conv1d(width, width, kernel, padding: kernel / 2, groups: width), nn.Conv1d(width, width, 1), nn.GELU()];
    }

    public override Tensor Embed(Tensor x)
    {
        Tensor values = _attention is null ? x.flatten(2) : x.flatten(2) * _attention.call(x).unsqueeze(2);
        Tensor tokens = cat([get_parameter("token")!.expand(x.shape[0], -1, -1), _embedding.call(values)], 1)
            + (_local is null ? get_buffer("positions")! : get_parameter("positions")!);
        Tensor fused = _norm.call(_blocks.Aggregate(tokens, Encode).select(1, 0));
        if (_local is not null)
        {
            Tensor local = _localNorm!.call(_local.call(_localEmbedding!.call(values).transpose(1, 2)).mean([2])), both = cat([fused, local], 1);
            fused = _gate is null ? both : local + (_gate.call(both).sigmoid() * (fused - local));
        }

        return _hidden is null ? fused : Drop(nn.functional.gelu(_hidden.call(fused)), _options.Dropout) + _skip!.call(fused);
    }

    public override Tensor Classify(Tensor embedding) => _output.call(embedding);

    public override IReadOnlyList<Focus> Look(Tensor x, int target) => _attention is null ? [] : [FocusOf(Focus.ChannelAttention, _attention.call(x).Values(), [])];

    private Tensor Encode(Tensor tokens, Block block)
    {
        (long batch, double dropout) = (tokens.shape[0], _options.Dropout);
        Tensor[] heads = block.Queries.call(block.Before.call(tokens)).view(batch, -1, 3, _options.Heads, _options.Width / _options.Heads).permute(2, 0, 3, 1, 4).unbind();

        // Only the class token is read after the last block, so the others need not be worked out there.
        (Tensor queries, tokens) = block == _blocks[^1] ? (heads[0].narrow(2, 0, 1), tokens.narrow(1, 0, 1)) : (heads[0], tokens);
        Tensor weights = Drop((queries.matmul(heads[1].transpose(2, 3)) / Math.Sqrt(_options.Width / _options.Heads)).softmax(3), dropout);
        tokens += Drop(block.Merge.call(weights.matmul(heads[2]).transpose(1, 2).flatten(2)), dropout);
        return tokens + Drop(block.Narrow.call(Drop(nn.functional.gelu(block.Widen.call(block.Between.call(tokens))), dropout)), dropout);
    }

    private sealed record Block(Layer Before, Layer Queries, Layer Merge, Layer Between, Layer Widen, Layer Narrow);
}
