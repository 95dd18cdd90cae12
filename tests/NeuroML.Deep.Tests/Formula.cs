using System.IO.Hashing;
using System.Text;

namespace NeuroML.Deep.Tests;

/// <summary>Weights that tests/reference/networks.py draws too.</summary>
internal static class Formula
{
    public static T Fill<T>(T module, int shift = 0)
        where T : torch.nn.Module
    {
        using IDisposable quiet = torch.no_grad();
        foreach ((string name, torch.Tensor values) in module.state_dict().Where(entry => entry.Value.is_floating_point()))
        {
            torch.Tensor drawn = torch.tensor(
                Signals.Noise((int)values.numel(), shift + (int)(Crc32.HashToUInt32(Encoding.UTF8.GetBytes(name)) % 100_000)),
                values.shape
            );
            bool isScale = name.EndsWith("weight", StringComparison.Ordinal) || name.EndsWith("running_var", StringComparison.Ordinal);
            values.copy_(
                values.dim() > 1 ? drawn * Math.Sqrt(12.0 * values.shape[0] / values.numel())
                : isScale ? 1 + drawn
                : 0.4 * drawn
            );
        }

        module.eval();
        return module;
    }
}
