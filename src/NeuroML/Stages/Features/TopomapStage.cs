using System.Collections.Concurrent;
using System.Numerics;
using NeuroML.Signal;

namespace NeuroML;

/// <summary>The slots are bands × rows × columns, so that a network can take them as pictures.</summary>
[Stage(
    "topomap",
    "A square map of each band's log power over the scalp, with the nose at the top and 0 outside the head. A flat epoch gives −18."
)]
internal sealed record TopomapStage : BandStage
{
    // Every fold plans anew, and the weights depend on the montage alone.
    private static readonly ConcurrentDictionary<string, Lazy<ScalpMap>> Maps = [];

    [Option(
        "size",
        "The pixels along each side. Each is a feature of every epoch, so memory grows with the square.",
        Min = 2,
        Max = 256,
        IsMain = true
    )]
    public int Size { get; init; } = 16;

    [Option("method", "The interpolation.")]
    public MapMethod Method { get; init; }

    [Option("smoothing", "At 0 the map passes through the electrodes. By default 0.1 for `cubic`, else 0.", Min = 0)]
    public double? Smoothing { get; init; }

    protected override FeaturePlan Plan(SignalLayout input, FrequencyBand[] carried)
    {
        int[] placed = [.. Enumerable.Range(0, input.Channels.Count).Where(c => input.Positions[c] is not null)];
        if (placed.Length < 3)
        {
            return FeaturePlan.StepAside(Say($"it needs 3 channels with known positions, and there are {placed.Length}"));
        }

        if (Maps.Count > 8)
        {
            Maps.Clear();
        }

        Vector3[] places = [.. placed.Select(c => input.Positions[c]!.Value)];
        double smoothing = Smoothing ?? (Method == MapMethod.Cubic ? 0.1 : 0);
        int pixels = Size * Size;
        Lazy<ScalpMap> map = Maps.GetOrAdd(Say($"{Size} {Method} {smoothing:R} {string.Join(' ', places)}"), _ =>
            new(() => new ScalpMap(places, Size, Method, smoothing))
        );
        return new FeaturePlan(
            [
                .. carried.SelectMany(band =>
                    Enumerable.Range(0, pixels).Select(pixel => Say($"r{pixel / Size}c{pixel % Size}.topomap.{band.Name}"))
                ),
            ],
            (row, epoch, output) =>
                map.Value.Render([.. carried.SelectMany(band => placed.Select(c => Floors.Log(Power(row, epoch, c, band))))], output)
        );
    }
}
