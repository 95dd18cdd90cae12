using MathNet.Numerics.Statistics;
using NeuroML.Signal;

namespace NeuroML.Studio;

/// <summary>Up to an hour of a recording, before and after the page's cleaning.</summary>
internal sealed record CleanedBlock(
    Recording Raw,
    Recording Cleaned,
    SignalLayout Layout,
    RowNotes Notes,
    IReadOnlyList<RepairedChannel> Repaired,
    Unmixing? Unmixing
)
{
    private const int ComponentPixels = 32;
    private const int SpreadSamples = 20_000;

    /// <summary>The samples of the longest continuous stretch in a window. There are none in a pause.</summary>
    public static (int Start, int Length) Longest(Recording signal, double start, double seconds) =>
        signal
            .Segments.Select(segment =>
            {
                int Index(double time) => (int)Math.Clamp(Math.Round((time - segment.OnsetSeconds) * signal.SampleRate), 0, segment.Length);
                return (segment.Start + Index(start), Length: Index(start + seconds) - Index(start));
            })
            .MaxBy(part => part.Length);

    public static int IndexOf(Recording signal, string channel) =>
        signal.Channels.ToList().IndexOf(channel) is >= 0 and var index
            ? index
            : throw new InvalidInputException($"There is no channel {Quoted(channel)}. The channels are: {Listed(signal.Channels, 64)}.");

    public CleaningReply Describe()
    {
        QualityRecord quality = QualityRecord.Parse(Notes.Quality);
        double spread = Cleaned
            .Channels.Select((_, c) => Robust.Spread(Cleaned.Channel(c)[..Math.Min(SpreadSamples, Cleaned.Length)]))
            .Median();
        return new(
            Cleaned.Channels,
            spread > 0 ? spread : 1,
            Repaired,
            quality.RejectedEpochs,
            [.. Unmixing?.Labels.Select(Component) ?? []],
            Notes.Warnings,
            Notes.Notices
        );

        ComponentReply Component(ComponentLabel label, int k) =>
            new(
                k,
                OptionType.Serialize(label.Kind),
                Math.Round(label.Confidence, 3),
                Math.Round(Unmixing!.Shares[k], 4),
                quality.RemovedComponents.Any(removed => removed.Component == k),
                Scalp
                    .Draw(Layout, [.. Unmixing.Components.Map(k).Select(weight => (float)weight)], ComponentPixels, MapMethod.Multiquadric)
                    .Rows
            );
    }
}
