using NeuroML.Signal;

namespace NeuroML;

[Stage(
    "tangent-space",
    "Replaces each band's covariances by their tangent vector at the training fold's log-Euclidean mean. Other features stay."
)]
internal sealed record TangentSpaceStage : LearnedStage
{
    // The mean has settled long before this many epochs, and each costs an eigendecomposition.
    private const int MostForMean = 500;

    protected override void Learn(Example[] examples, string[] slots, BinaryWriter state)
    {
        float[][] epochs = [.. examples.SelectMany(example => example.Epochs)];
        int count = Math.Min(epochs.Length, MostForMean);
        foreach (Range band in Bands(slots))
        {
            state.WriteArray<float>(
                TangentSpace.Mean([.. Enumerable.Range(0, count).Select(k => epochs[(long)k * epochs.Length / count][band])])
            );
        }
    }

    protected override FeatureChange Read(BinaryReader state, string[] slots)
    {
        (Range Slots, TangentSpace Space)[] bands = [.. Bands(slots).Select(band => (band, new TangentSpace(state.ReadArray<float>())))];
        string[] names = Array.ConvertAll(slots, slot => slot.Replace(CovarianceStage.Infix, ".tangent.", StringComparison.Ordinal));
        return new FeatureChange(names, Project);

        void Project(ReadOnlySpan<float> features, string?[] metadata, Span<float> output)
        {
            features.CopyTo(output);
            foreach ((Range band, TangentSpace space) in bands)
            {
                space.Project(features[band], output[band]);
            }
        }
    }

    private Range[] Bands(string[] slots)
    {
        int[][] bands =
        [
            .. Enumerable
                .Range(0, slots.Length)
                .Where(f => slots[f].Contains(CovarianceStage.Infix, StringComparison.Ordinal))
                .GroupBy(f => slots[f].Split(CovarianceStage.Infix)[1])
                .Select(band => band.ToArray()),
        ];
        if (bands.Length == 0 || !bands.All(IsWholeTriangle))
        {
            throw new InvalidInputException($"`{Id}` needs whole covariance matrices. Put `covariance` just before it.");
        }

        return [.. bands.Select(band => new Range(band[0], band[^1] + 1))];

        // The slots must stand side by side, and number n(n + 1) / 2 for some n.
        static bool IsWholeTriangle(int[] band) =>
            band[^1] - band[0] + 1 == band.Length && double.IsInteger(Math.Sqrt((8.0 * band.Length) + 1));
    }
}
