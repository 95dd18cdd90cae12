using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using NeuroML.Signal;

namespace NeuroML.Evaluation;

/// <summary>Tells from each feature's name which channels and which classical bands it is about.</summary>
/// <remarks>A map's pixel belongs to the nearest electrode, and any other band to the classical one that holds its middle.</remarks>
internal sealed partial class FeaturePlaces
{
    public const string Broadband = "broadband";

    private readonly HashSet<string> _channels;
    private readonly Dictionary<string, double> _middles;

    public FeaturePlaces(string[] slots, SignalLayout? layout, IEnumerable<Stage> stages, FusionModel? fusion = null)
    {
        FeatureNames names = new(layout?.Channels ?? []);
        Views = [.. slots.Select((slot, f) => fusion?.Scaler.ViewOf(f) ?? names.FamilyOf(slot) ?? ViewAssignment.OtherView)];
        (Slots, Steps, _channels) = (slots, new TimeSteps(slots), [.. layout?.Channels ?? []]);
        Positions = (layout?.Channels ?? [])
            .Zip(layout?.Positions ?? [])
            .Where(channel => channel.Second is not null)
            .ToDictionary(channel => channel.First, channel => channel.Second!.Value);
        _middles = stages
            .SelectMany(IEnumerable<Stage> (stage) => stage is ViewStage view ? view.Features : [stage])
            .SelectMany(stage => StageDescriptor.Of(stage).Options.Select(option => option.Get(stage)))
            .OfType<IReadOnlyList<FrequencyBand>>()
            .SelectMany(bands => bands)
            .Concat(FrequencyBand.Classical)
            .DistinctBy(band => band.Name)
            .ToDictionary(band => band.Name, band => (band.LowHz + band.HighHz) / 2);
        Lazy<ScalpMap?> map = new(() =>
            Positions.Count >= 3 && stages.OfType<TopomapStage>().FirstOrDefault() is { } stage
                ? new ScalpMap([.. Positions.Values], stage.Size)
                : null
        );
        (string[] Channels, string Detail)[] parsed = Array.ConvertAll(Steps.Names, slot =>
            Pixel().Match(slot) is { Success: true } pixel && map.Value is { } known
                ? (
                    [
                        Positions
                            .MinBy(place =>
                                Vector2.Distance(ScalpMap.Project(place.Value), known.PointAt((int)Number(pixel, 1), (int)Number(pixel, 2)))
                            )
                            .Key,
                    ],
                    slot
                )
                : Split(slot)
        );
        Dictionary<string, string> bands = parsed.Select(measure => measure.Detail).Distinct().ToDictionary(detail => detail, BandOf);
        Channels = Array.ConvertAll(Steps.Measure, measure => parsed[measure].Channels);
        Bands = Array.ConvertAll(Steps.Measure, measure => bands[parsed[measure].Detail]);
    }

    public static IReadOnlyList<string> BandNames { get; } = [.. FrequencyBand.Classical.Select(band => band.Name), Broadband];

    public string[] Slots { get; }

    public TimeSteps Steps { get; }

    /// <summary>For each feature: none, one or two.</summary>
    public string[][] Channels { get; }

    /// <summary>For each feature. A ratio belongs to its numerator, as a relative power does.</summary>
    public string[] Bands { get; }

    /// <summary>For each feature: its view in a fusion model, and otherwise its family.</summary>
    public string[] Views { get; }

    public Dictionary<string, Vector3> Positions { get; }

    private static double Number(Match match, int group) => double.Parse(match.Groups[group].Value, CultureInfo.InvariantCulture);

    private static string Classical(double hz) =>
        (FrequencyBand.Classical.FirstOrDefault(band => hz < band.HighHz) ?? FrequencyBand.Classical[^1]).Name;

    [GeneratedRegex(@"^r([0-9]+)c([0-9]+)\.topomap\.")]
    private static partial Regex Pixel();

    [GeneratedRegex(@"\.([0-9]+(?:\.[0-9]+)?)(?:-([0-9]+(?:\.[0-9]+)?))?Hz")]
    private static partial Regex Hertz();

    // A channel's name may itself hold a dot or a slash.
    private (string[], string) Split(string slot)
    {
        for (int dot = slot.IndexOf('.'); dot > 0; dot = slot.IndexOf('.', dot + 1))
        {
            string owner = slot[..dot];
            IEnumerable<string[]> readings = Enumerable
                .Range(0, dot)
                .Where(i => owner[i] == '/')
                .Select(i => new[] { owner[..i], owner[(i + 1)..] })
                .Prepend([owner]);
            if (readings.FirstOrDefault(names => names.All(_channels.Contains)) is { } found)
            {
                return ([.. found.Distinct()], slot[dot..]);
            }
        }

        return ([], slot);
    }

    private string BandOf(string detail) =>
        Hertz().Match(detail) is { Success: true } range
            ? Classical((Number(range, 1) + Number(range, range.Groups[2].Success ? 2 : 1)) / 2)
            : _middles
                .Where(band => ((string[])[".", "-"]).Any(end => $"{detail}.".Contains($".{band.Key}{end}", StringComparison.Ordinal)))
                .OrderByDescending(band => band.Key.Length)
                .Select(band => Classical(band.Value))
                .FirstOrDefault()
                ?? Broadband;
}
