using System.Collections.Concurrent;
using System.Numerics;
using NeuroML.Signal;

namespace NeuroML;

/// <summary>Interpolates band power over the scalp. The features are bands × rows × columns, as a network takes pictures.</summary>
[Stage(
    "topomap",
    "A square map of each band's log power over the scalp, with the nose at the top and 0 outside the head. A flat epoch gives −18."
)]
internal sealed record TopomapStage : BandStage
{
    // It takes three points to span a surface.
    private const int FewestChannels = 3;
    private const int MostCachedMaps = 8;
    private const double DefaultCubicSmoothing = 0.1;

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
        int[] located = input.ChannelsWithPositions();
        if (located.Length < FewestChannels)
        {
            return FeaturePlan.StepAside(Say($"it needs {FewestChannels} channels with known positions, and there are {located.Length}"));
        }

        Lazy<ScalpMap> map = MapFor([.. located.Select(c => input.Positions[c]!.Value)]);
        IEnumerable<int> pixels = Enumerable.Range(0, Size * Size);
        string[] slots = [.. carried.SelectMany(band => pixels.Select(p => Say($"r{p / Size}c{p % Size}.topomap.{band.Name}")))];
        return new FeaturePlan(slots, (row, epoch, output) =>
        {
            float[] logPowers = [.. carried.SelectMany(band => located.Select(c => Floors.Log(Power(row, epoch, c, band))))];
            map.Value.Render(logPowers, output);
        });
    }

    private Lazy<ScalpMap> MapFor(Vector3[] positions)
    {
        if (Maps.Count > MostCachedMaps)
        {
            Maps.Clear();
        }

        double smoothing = Smoothing ?? (Method == MapMethod.Cubic ? DefaultCubicSmoothing : 0);
        string key = Say($"{Size} {Method} {smoothing:R} {string.Join(' ', positions)}");
        return Maps.GetOrAdd(key, _ => new Lazy<ScalpMap>(() => new ScalpMap(positions, Size, Method, smoothing)));
    }
}
