namespace NeuroML.Recordings;

/// <summary>Opens a bare matrix of samples, with whatever rate, names and unit stand beside it.</summary>
internal static class PlainMatrix
{
    public static readonly string[] RateNames =
    [
        "fs",
        "srate",
        "fsample",
        "sfreq",
        "sample_rate",
        "sampling_rate",
        "sampling_frequency",
        "sample_frequency",
        "sampling_freq",
        "samp_rate",
        "sr",
        "rate",
    ];

    public static readonly string[] LabelNames =
    [
        "ch_names",
        "channel_names",
        "channel_labels",
        "chan_names",
        "chan_labels",
        "channels",
        "chanlocs",
        "electrodes",
        "clab",
        "labels",
        "label",
    ];

    public static bool IsTimes(string name) => Table.Key(name) is "T" or "TIME" or "TIMES" or "TIMESTAMP" or "TIMESTAMPS";

    public static double? RateIn(IEnumerable<MatValue.Struct> structs) =>
        structs.SelectMany(holder => holder.Any(RateNames)).Select(value => value.Number).FirstOrDefault(hz => hz > 0) is { } rate
            ? Limits.CheckRate(rate)
            : null;

    public static SignalSource Open(string name, MatValue.Numbers matrix, MatValue.Struct[] around, ReadOptions options)
    {
        long[] sizes = [.. matrix.Dimensions.Where(size => size > 1)];
        sizes = sizes.Length == 1 ? [1, sizes[0]] : sizes;
        IReadOnlyList<string?>? labels = around
            .SelectMany(holder => holder.Any(LabelNames))
            .Select(value => value.Names)
            .FirstOrDefault(names =>
                names is not null
                && sizes.Contains(names.Count)
                && names.All(label => label is not null)
                && names.Distinct().Count() > names.Count / 2
            );
        int? stated = labels?.Count ?? options.Channels?.Count;
        if (sizes.Length > 2 && !(sizes.Length == 3 && sizes[0] == stated && sizes[1] > sizes[2]))
        {
            throw new InvalidDataException(
                $"its matrix {Quoted(name)} is {matrix.Shape}, and nothing says which side is which. "
                    + "Save it as channels × samples, or as channels × samples × epochs with the channels' names."
            );
        }

        // Without a count to go by, the channels are the shorter side.
        bool multiplexed = sizes[0] == stated || (sizes[1] != stated && sizes[0] <= sizes[1]);
        long channels = sizes[multiplexed ? 0 : 1];
        long frames = matrix.Count / channels;
        Limits.CheckChannels(channels);
        string? unit = around.SelectMany(holder => holder.Any(["unit", "units"])).Select(value => value.Word).FirstOrDefault();
        return new SignalSource
        {
            Format = "",
            Channels = [.. Enumerable.Range(0, (int)channels).Select(c => new SourceChannel(labels?[c], unit))],
            Frames = frames,
            FramesPerSecond = RateIn(around),
            Read = new StoredMatrix(matrix.Open, (int)channels, frames, multiplexed).Read,
            Resumptions = sizes.Length == 3 ? [.. Limits.Cuts(frames, sizes[1]).Select(frame => new Resumption(frame))] : [],
            Warnings = sizes[0] == sizes[1] ? ["its matrix is square, and its rows are taken as the channels."] : [],
        };
    }
}
