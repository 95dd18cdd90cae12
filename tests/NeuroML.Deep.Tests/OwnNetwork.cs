namespace NeuroML.Deep.Tests;

/// <summary>A user's module.</summary>
[Stage("own-network", "One hidden layer.")]
public sealed record OwnNetwork : NetworkOptions
{
    public int? Outputs { get; init; }

    public double Gain { get; init; } = 1;

    protected internal override Layer Create(NetworkInput input)
    {
        Layer module = Formula.Fill(
            torch.nn.Sequential(
                torch.nn.Flatten(),
                torch.nn.Linear(input.Channels.Count * input.Features.Count * input.Steps, 4),
                torch.nn.Tanh(),
                torch.nn.Linear(4, Outputs ?? input.Classes)
            )
        );
        using IDisposable quiet = torch.no_grad();
        module.parameters().Last().mul_(Gain);
        return module;
    }
}
