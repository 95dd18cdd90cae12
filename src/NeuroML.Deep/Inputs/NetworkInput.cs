using System.Numerics;

namespace NeuroML.Deep;

/// <summary>What a network is given: standardised values, as batch × channels × features × steps.</summary>
/// <param name="Channels">Their names. In a table whose columns name no channels, each column is one.</param>
/// <param name="Features">What is measured at each channel. A feature of no one channel is repeated at all of them.</param>
/// <param name="Steps">The steps of time in an epoch, or 1.</param>
/// <param name="Classes">How many outputs it must give: one logit for each class, or 1 for a regression.</param>
public sealed record NetworkInput(IReadOnlyList<string> Channels, IReadOnlyList<string> Features, int Steps, int Classes)
{
    /// <summary>Each channel's electrode position, or null if it has none.</summary>
    internal IReadOnlyList<Vector3?> Positions { get; init; } = [.. Channels.Select(_ => (Vector3?)null)];

    /// <summary>
    /// The channels in that order. Files list left and right in turn, and a network that reads along them would mix the two sides
    /// everywhere.
    /// </summary>
    internal long[] FromLeftToRight =>
        [
            .. Positions
                .Index()
                .OrderBy(channel => Math.Round(channel.Item?.X ?? 0, 3))
                .ThenByDescending(channel => channel.Item?.Y)
                .Select(channel => (long)channel.Index),
        ];

    /// <summary>The values at each channel.</summary>
    internal int Depth => Features.Count * Steps;
}
