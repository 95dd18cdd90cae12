using NeuroML.Signal;

namespace NeuroML;

/// <summary>A view with a value for each pair of channels in each of ten bands. It is skipped for a single channel.</summary>
internal abstract record PairViewStage : FourierViewStage
{
    [Option(
        "channels",
        "The most channels to pair, since the pairs grow with their square. Of more, a well-spread subset is used.",
        Min = 2,
        Max = 256
    )]
    public int MostChannels { get; init; } = 32;

    /// <summary>Whether each channel is paired with itself too.</summary>
    protected virtual bool HasDiagonal => false;

    /// <summary>Writes bands × pairs of the given channels, with the pairs in the order of a matrix's upper triangle.</summary>
    protected abstract void Compute(WindowSpectra spectra, int[] channels, Span<float> output);

    protected sealed override FeaturePlan Plan(SignalLayout input, ViewFrequencies frequencies)
    {
        if (input.Channels.Count < 2)
        {
            return FeaturePlan.StepAside("it needs two channels");
        }

        int[] channels = SpreadChannelsStage.Choose(input, MostChannels);
        string[] names = [.. channels.Select(channel => input.Channels[channel])];
        string[] pairs = [.. names.SelectMany((first, i) => names.Skip(HasDiagonal ? i : i + 1).Select(second => $"{first}/{second}"))];
        string[] endings = [.. frequencies.Bands.Select(band => $".{Id}.{BandName(band)}")];
        string[] slots = [.. endings.SelectMany(ending => pairs.Select(pair => pair + ending))];
        FeaturePlan plan = Computing(slots, frequencies, (spectra, output) => Compute(spectra, channels, output));
        if (channels.Length < input.Channels.Count)
        {
            return plan with { Notice = Say($"it pairs {channels.Length} well-spread channels of the {input.Channels.Count}.") };
        }

        return plan;
    }
}
