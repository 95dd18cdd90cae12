using System.Numerics;
using NeuroML.Signal;

namespace NeuroML.Reports;

/// <summary>A grid of scalp maps, for a notebook to show. The maps of a column share a scale.</summary>
public sealed class Topomaps
{
    private readonly IReadOnlyList<string> _columns;
    private readonly (string Name, IReadOnlyDictionary<string, double>[] Maps)[] _rows;

    private Topomaps(IReadOnlyList<string> columns, (string, IReadOnlyDictionary<string, double>[])[] rows) =>
        (_columns, _rows) = (columns, rows);

    /// <summary>One map of any values, by their electrodes' names.</summary>
    public static Topomaps Of(IReadOnlyDictionary<string, double> byChannel) => new([""], [("", [byChannel])]);

    /// <summary>The power of a recording in each classical band, in dB µV².</summary>
    public static Topomaps Of(Recording recording)
    {
        Welch welch = new(recording.SampleRate, 2);
        FrequencyBand[] bands = [.. FrequencyBand.Classical.Where(band => band.LowHz < recording.SampleRate / 2)];
        float[][] spectra = [.. welch.Estimate(recording.Samples.Span, recording.Channels.Count).Chunk(welch.Bins)];
        return new(
            [.. bands.Select(band => band.Name)],
            [
                (
                    "dB µV²",
                    [
                        .. bands.Select(band =>
                            recording
                                .Channels.Zip(spectra)
                                .ToDictionary(
                                    channel => channel.First,
                                    channel => 10.0 * Floors.Log(new Spectrum(channel.Second, welch.BinHz).Power(band.LowHz, band.HighHz))
                                )
                        ),
                    ]
                ),
            ]
        );
    }

    /// <summary>Each class's mean of some features, with every recording counting the same.</summary>
    /// <param name="table">Of a cohort.</param>
    /// <param name="features">Each as its name goes on after the channel, such as <c>relative-power.delta</c>.</param>
    /// <exception cref="InvalidInputException">No channel has such a feature.</exception>
    public static Topomaps Of(FeatureTable table, params IReadOnlyList<string> features)
    {
        ILookup<string, (string Channel, int Index)> slots = table
            .Names.Select((name, f) => (Parts: name.Split('.', 2), f))
            .ToLookup(slot => slot.Parts[^1], slot => (slot.Parts[0], slot.f));
        return features.FirstOrDefault(feature => !slots.Contains(feature)) is { } unknown
            ? throw new InvalidInputException(
                $"No channel has the feature {Quoted(unknown)}. Did you mean `{Nearest(unknown, slots.Select(own => own.Key))}`?"
            )
            : new(
                features,
                [
                    .. table
                        .Recordings.Where(row => row.Epochs.Count > 0)
                        .GroupBy(row => row.Entry.Label ?? "", row => ColumnMeans.Of(row.Values.ToArray(), table.Names.Count))
                        .Select(own =>
                            (
                                own.Key,
                                features
                                    .Select(
                                        IReadOnlyDictionary<string, double> (feature) =>
                                            slots[feature]
                                                .ToDictionary(slot => slot.Channel, slot => own.Average(means => (double)means[slot.Index]))
                                    )
                                    .ToArray()
                            )
                        ),
                ]
            );
    }

    internal Html Draw()
    {
        string[] channels = [.. _rows.SelectMany(row => row.Maps).SelectMany(map => map.Keys).Distinct()];
        IEnumerable<KeyValuePair<string, Vector3>> placed = channels
            .Zip(Electrodes.Locate(Electrodes.Name(channels)))
            .Where(own => own.Second is not null)
            .Select(own => KeyValuePair.Create(own.First, own.Second!.Value));
        ScalpFigure.Scale[] scales =
        [
            .. _columns.Select(
                (_, k) => ScalpFigure.Scale.Spanning(_rows.SelectMany(row => placed.Select(own => row.Maps[k].GetValueOrDefault(own.Key))))
            ),
        ];
        return ScalpFigure.Of(placed) is not { } scalp
            ? Note("Too few channels have a place for a map.")
            : Figure(
                "The nose is at the top, and left is on the left.",
                Grid(
                    ["", .. _columns],
                    [
                        .. _rows.Select(row =>
                            row.Maps.Select((map, k) => (object)scalp.Draw($"{_columns[k]} {row.Name}", map, scales[k])).Prepend(row.Name)
                        ),
                        ["", .. scales.Select(scale => scale.Bar("0.##"))],
                    ],
                    "maps"
                )
            );
    }
}
