using MathNet.Numerics.Statistics;
using NeuroML.Signal;

namespace NeuroML;

/// <summary>Up to an hour of a recording, before and after a <see cref="RecordingViewer"/> has cleaned it.</summary>
public sealed class CleanedBlock
{
    // The spread only sets the scale of a plot, so the first samples suffice.
    private const int SpreadSamples = 20_000;

    private readonly RowNotes _notes;
    private readonly IReadOnlyList<RepairedChannel> _repaired;
    private readonly Unmixing? _unmixing;

    internal CleanedBlock(Recording raw, Recording cleaned, RowNotes notes, IReadOnlyList<RepairedChannel> repaired, Unmixing? unmixing)
    {
        Raw = raw;
        Cleaned = cleaned;
        _notes = notes;
        _repaired = repaired;
        _unmixing = unmixing;
    }

    /// <summary>The signal as it was recorded. Its segments' onsets count from the file's first sample.</summary>
    public Recording Raw { get; }

    /// <summary>The cleaned signal, rejected epochs included.</summary>
    public Recording Cleaned { get; }

    /// <summary>What was repaired, removed and rejected.</summary>
    public QualityRecord Quality => field ??= QualityRecord.Parse(_notes.Quality) with { RepairedChannels = _repaired };

    /// <summary>All independent components. There are none without <see cref="CleaningOptions.Ica"/>.</summary>
    public IReadOnlyList<IcaComponent> Components => field ??= DescribeComponents();

    /// <summary>Reasons to trust the cleaning less, and what would leave a model without an answer.</summary>
    public IReadOnlyList<string> Warnings => _notes.Warnings;

    /// <summary>What was done as a matter of course.</summary>
    public IReadOnlyList<string> Notices => _notes.Notices;

    /// <summary>Returns the robust standard deviation of the median cleaned channel in µV, from which to choose a plot's scale.</summary>
    public double TypicalMicrovolts()
    {
        int length = Math.Min(SpreadSamples, Cleaned.Length);
        return Enumerable.Range(0, Cleaned.Channels.Count).Select(channel => Robust.Spread(Cleaned.Channel(channel)[..length])).Median();
    }

    private IcaComponent[] DescribeComponents()
    {
        if (_unmixing is null)
        {
            return [];
        }

        return
        [
            .. _unmixing.Labels.Select(
                (label, number) =>
                    new IcaComponent
                    {
                        Number = number,
                        Label = OptionType.Serialize(label.Kind),
                        Confidence = label.Confidence,
                        VarianceShare = _unmixing.Shares[number],
                        IsRemoved = Quality.RemovedComponents.Any(removed => removed.Component == number),
                        Map = _unmixing.Components.Map(number),
                    }
            ),
        ];
    }
}
