namespace NeuroML.Deep;

/// <summary>The optimizer, with its clipping and its schedule.</summary>
internal sealed class Descent : IDisposable
{
    private readonly Parameter[] _weights;
    private readonly double? _clip;
    private readonly optim.Optimizer _optimizer;
    private readonly optim.lr_scheduler.LRScheduler? _schedule;

    public Descent(Parameter[] weights, NetworkOptions options)
    {
        (_weights, _clip) = (weights, options.Clip);
        _optimizer = options.Optimizer == NetworkOptimizer.AdamW
            ? optim.AdamW(weights, options.LearningRate, weight_decay: options.WeightDecay)
            : optim.Adam(weights, options.LearningRate, weight_decay: options.WeightDecay);
        _schedule = options.Schedule switch
        {
            RateSchedule.Cosine => optim.lr_scheduler.LambdaLR(_optimizer, epoch => (1 + double.CosPi((double)epoch / options.Epochs)) / 2),
            RateSchedule.Plateau => optim.lr_scheduler.ReduceLROnPlateau(_optimizer, factor: 0.5, patience: 5),
            _ => null,
        };
    }

    /// <summary>Plain Adam.</summary>
    public Descent(Parameter[] weights, double rate) => (_weights, _optimizer) = (weights, optim.Adam(weights, rate));

    public double Rate => _optimizer.ParamGroups.First().LearningRate;

    public void Step(Tensor loss)
    {
        _optimizer.zero_grad();
        loss.backward();
        if (_clip is { } most)
        {
            nn.utils.clip_grad_norm_(_weights, most);
        }

        _optimizer.step();
    }

    public void EndEpoch(double loss)
    {
        if (_schedule is optim.lr_scheduler.impl.ReduceLROnPlateau plateau)
        {
            plateau.step(loss);
        }
        else
        {
            _schedule?.step();
        }
    }

    public void Dispose()
    {
        _optimizer.zero_grad();
        _optimizer.Dispose();
    }
}
