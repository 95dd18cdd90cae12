using System.Numerics;

namespace NeuroML;

/// <summary>What all rows have in common when they reach a stage.</summary>
/// <param name="Channels">The channels' names, in order.</param>
/// <param name="SampleRate">In Hz.</param>
/// <param name="Positions">Each channel's place on the unit sphere, or null if it has none.</param>
public sealed record SignalLayout(IReadOnlyList<string> Channels, double SampleRate, IReadOnlyList<Vector3?> Positions)
{
    private const string PositionsKind = "Positions";

    /// <summary>Stands in for the real layout while only the kinds of columns are known.</summary>
    internal static SignalLayout Unknown { get; } = new(["?"], 1, [null]);

    internal static SignalLayout? Of(DataViewSchema schema, string prefix = ColumnNames.Conformed) =>
        schema.GetColumnOrNull(ColumnNames.Samples) is { } samples ? Of(samples, prefix) : null;

    internal static SignalLayout? Of(DataViewSchema.Column samples, string prefix = ColumnNames.Conformed)
    {
        if (!samples.Has(prefix + ColumnNames.Channels))
        {
            return null;
        }

        return new SignalLayout(
            samples.TextsAnnotation(prefix + ColumnNames.Channels),
            samples.Annotation<double>(prefix + ColumnNames.SampleRate),
            [
                .. Getters
                    .Dense(samples.Annotation<VBuffer<float>>(prefix + PositionsKind))
                    .Chunk(3)
                    .Select(at => float.IsNaN(at[0]) ? (Vector3?)null : new Vector3(at)),
            ]
        );
    }

    internal Column Annotate(Column samples, string prefix = ColumnNames.Conformed) =>
        samples
            .WithTexts(prefix + ColumnNames.Channels, Channels)
            .With(prefix + ColumnNames.SampleRate, NumberDataViewType.Double, Getters.Value(() => SampleRate))
            .With(
                prefix + PositionsKind,
                new VectorDataViewType(NumberDataViewType.Single, 3 * Channels.Count),
                Getters.Vector<float>(() =>
                    Positions
                        .Select(place => place ?? new Vector3(float.NaN))
                        .SelectMany(place => new[] { place.X, place.Y, place.Z })
                        .ToArray()
                )
            );

    internal SignalLayout Pick(IReadOnlyList<int> channels) =>
        this with
        {
            Channels = [.. channels.Select(c => Channels[c])],
            Positions = [.. channels.Select(c => Positions[c])],
        };
}
