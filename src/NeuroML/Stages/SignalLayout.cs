using System.Numerics;

namespace NeuroML;

/// <summary>The channels, sample rate and montage that all rows have in common when they reach a stage.</summary>
/// <param name="Channels">The channels' names, in order.</param>
/// <param name="SampleRate">The sample rate in Hz.</param>
/// <param name="Positions">Each channel's position on the unit sphere, or null if it has none.</param>
public sealed record SignalLayout(IReadOnlyList<string> Channels, double SampleRate, IReadOnlyList<Vector3?> Positions)
{
    private const string PositionsKind = "Positions";

    // A user who has mistyped a channel needs to see the whole of a usual cap.
    private const int MostChannelsListed = 64;

    /// <summary>A placeholder for the real layout while only the kinds of columns are known.</summary>
    internal static SignalLayout Unknown { get; } = new(["?"], 1, [null]);

    internal static SignalLayout? Of(DataViewSchema schema, string prefix = ColumnNames.Conformed) =>
        schema.GetColumnOrNull(ColumnNames.Samples) is { } samples ? Of(samples, prefix) : null;

    internal static SignalLayout? Of(DataViewSchema.Column samples, string prefix = ColumnNames.Conformed)
    {
        if (!samples.Has(prefix + ColumnNames.Channels))
        {
            return null;
        }

        float[] coordinates = Getters.Dense(samples.Annotation<VBuffer<float>>(prefix + PositionsKind));
        return new SignalLayout(
            samples.TextsAnnotation(prefix + ColumnNames.Channels),
            samples.Annotation<double>(prefix + ColumnNames.SampleRate),
            [.. coordinates.Chunk(3).Select(FromCoordinates)]
        );
    }

    /// <summary>Stores the layout in the annotations of a samples column, where the next stage reads it.</summary>
    internal Column Annotate(Column samples, string prefix = ColumnNames.Conformed) =>
        samples
            .WithTexts(prefix + ColumnNames.Channels, Channels)
            .With(prefix + ColumnNames.SampleRate, NumberDataViewType.Double, Getters.Value(() => SampleRate))
            .With(
                prefix + PositionsKind,
                new VectorDataViewType(NumberDataViewType.Single, 3 * Channels.Count),
                Getters.Vector<float>(() => Positions.SelectMany(ToCoordinates).ToArray())
            );

    /// <summary>Returns the layout of the channels at these indices, in this order.</summary>
    internal SignalLayout Pick(IReadOnlyList<int> channels) =>
        this with
        {
            Channels = [.. channels.Select(c => Channels[c])],
            Positions = [.. channels.Select(c => Positions[c])],
        };

    /// <summary>Returns the indices of the channels whose positions are known.</summary>
    internal int[] ChannelsWithPositions() => [.. Enumerable.Range(0, Channels.Count).Where(c => Positions[c] is not null)];

    /// <summary>Returns the positions of the channels that have one, by the channels' names.</summary>
    internal Dictionary<string, Vector3> PositionsByName() =>
        ChannelsWithPositions().ToDictionary(c => Channels[c], c => Positions[c]!.Value);

    /// <summary>Returns the sentence that ends an error about an unknown channel.</summary>
    internal string DescribeChannels() => $"The channels are: {Listed(Channels, MostChannelsListed)}.";

    // An annotation cannot hold null, so NaN stands for an unknown position.
    private static float[] ToCoordinates(Vector3? position) =>
        position is { } known ? [known.X, known.Y, known.Z] : [float.NaN, float.NaN, float.NaN];

    private static Vector3? FromCoordinates(float[] coordinates) => float.IsNaN(coordinates[0]) ? null : new Vector3(coordinates);
}
