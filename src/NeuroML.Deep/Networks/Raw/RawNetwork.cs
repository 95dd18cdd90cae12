namespace NeuroML.Deep;

/// <summary>A network on raw samples. Its first layer mixes the channels, so its Grad-CAM is over time alone.</summary>
internal abstract class RawNetwork : Network
{
    protected RawNetwork(NetworkOptions options, NetworkInput input, int leastSteps)
        : base(input)
    {
        if (input.Steps < leastSteps)
        {
            throw new InvalidInputException(
                Say(
                    $"`{options.Id}` needs at least {leastSteps} samples in an epoch, and has {input.Steps}. Give it `features: "
                        + $"[samples]`, of longer epochs if need be."
                )
            );
        }
    }

    protected int Signals => Input.Channels.Count * Input.Features.Count;

    public sealed override Tensor Embed(Tensor x) => Condense(Maps(x.flatten(1, 2)));

    public sealed override IReadOnlyList<Focus> Look(Tensor x, int target) =>
        [FocusOf(Focus.GradCam, [], GradCam.Of(Maps(x.flatten(1, 2)), maps => Classify(Condense(maps)), target).Values())];

    /// <summary>Maps batch × signals × samples to the last convolution's batch × maps × steps.</summary>
    protected abstract Tensor Maps(Tensor signals);

    protected abstract Tensor Condense(Tensor maps);
}
