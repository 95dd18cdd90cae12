namespace NeuroML.Deep;

/// <summary>
/// A workaround. TorchSharp 0.107 does not keep a scalar alive while libtorch reads it, so a collection on another thread can free it in
/// the middle of an operation. NeuroML makes every scalar here, and a test finds any call that would make one of its own, as <c>a + b</c>
/// does.
/// </summary>
internal static class Scalars
{
    private const int Recent = 16;

    private static readonly ThreadLocal<Queue<Scalar>> Kept = new(() => new());

    /// <summary>It lasts until this thread has made several more.</summary>
    public static Scalar Of(double value)
    {
        Queue<Scalar> kept = Kept.Value!;
        if (kept.Count == Recent)
        {
            kept.Dequeue().Dispose();
        }

        Scalar scalar = value;
        kept.Enqueue(scalar);
        return scalar;
    }

    public static Tensor Plus(this Tensor first, Tensor second) => first.add(second, Of(1));

    public static Tensor Times(this Tensor tensor, double factor) => tensor.mul(Of(factor));
}
