namespace NeuroML.Deep;

/// <summary>Standardises features by the training rows. The steps of one measure share a scale, which keeps its course over time.</summary>
/// <param name="Scaler">A centre and a factor for each feature.</param>
/// <param name="Means">The mean of each feature's measure, from which explanations set out.</param>
internal sealed record InputScale(Scaler Scaler, float[] Means)
{
    // One wild artifact must not swamp a batch.
    private const float Most = 10;

    /// <summary>
    /// With <paramref name="acrossChannels"/> the channels of one feature share a scale too, which keeps its pattern on the scalp.
    /// </summary>
    public static InputScale Fit(TrainingSet data, InputGrid grid, bool acrossChannels)
    {
        int[] measures = InputGrid.StepsOf(data).Measure;
        int[] groups = [.. measures];
        for (int cell = 0; acrossChannels && cell < grid.Sources.Length; cell++)
        {
            if (grid.Sources[cell] < data.Width)
            {
                groups[grid.Sources[cell]] = data.Width + (cell / grid.Input.Steps % grid.Input.Features.Count);
            }
        }

        double[] means = Mean(groups, (value, _) => value);
        double[] variances = Mean(groups, (value, f) => (value - means[f]) * (value - means[f]));
        return new(
            new Scaler(
                [.. means.Select(mean => (float)mean)],
                [
                    .. variances.Select(
                        (variance, f) => variance > Math.Max(1e-70, 1e-14 * means[f] * means[f]) ? (float)(1 / Math.Sqrt(variance)) : 0
                    ),
                ]
            ),
            [.. (acrossChannels ? Mean(measures, (value, _) => value) : means).Select(mean => (float)mean)]
        );

        double[] Mean(int[] group, Func<double, int, double> of)
        {
            double[] sums = new double[group.Max() + 1];
            Dictionary<int, int> sizes = group.CountBy(groupIndex => groupIndex).ToDictionary();
            foreach (float[] row in data.Rows)
            {
                for (int f = 0; f < row.Length; f++)
                {
                    sums[group[f]] += of(row[f], f);
                }
            }

            return Array.ConvertAll(group, groupIndex => sums[groupIndex] / sizes[groupIndex] / data.Count);
        }
    }

    public static InputScale Read(BinaryReader reader) => new(Scaler.Read(reader), reader.ReadArray<float>());

    /// <summary>Rows × features.</summary>
    public Tensor Apply(IReadOnlyList<float[]> rows)
    {
        using DisposeScope scope = NewDisposeScope();
        return Tensors
            .Of(rows)
            .sub_(Tensors.Of([Scaler.Centres]))
            .mul_(Tensors.Of([Scaler.Factors]))
            .nan_to_num()
            .clamp_(Scalars.Of(-Most), Scalars.Of(Most))
            .MoveToOuterDisposeScope();
    }

    public void Write(BinaryWriter writer)
    {
        Scaler.Write(writer);
        writer.WriteArray<float>(Means);
    }
}
