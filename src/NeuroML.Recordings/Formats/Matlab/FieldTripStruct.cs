namespace NeuroML.Recordings;

/// <summary>Opens FieldTrip's raw data, whose <c>trial</c> holds channels × time for each continuous stretch.</summary>
internal static class FieldTripStruct
{
    public static bool Is(MatValue.Struct value) => value.Has("trial") && value.Has("label");

    public static SignalSource Open(MatValue.Struct data)
    {
        if (data["label"]?.Names is not [_, ..] labels)
        {
            throw new InvalidDataException("its `label` does not list the channels' names. Save it again from FieldTrip.");
        }

        Limits.CheckChannels(labels.Count);
        StoredMatrix[] trials = [.. Items(data["trial"]).Select((trial, index) => OpenTrial(trial, index, labels.Count))];
        List<Resumption> starts = [];
        long frames = 0;
        foreach (StoredMatrix trial in trials)
        {
            starts.Add(new Resumption(frames));
            frames += trial.Frames;
        }

        // The header describes the file that the data came from, whose channels may have been dropped or reordered since.
        MatValue.Struct? header = data["hdr"] as MatValue.Struct;
        List<string?> original = [.. header?["label"]?.Names ?? []];
        IReadOnlyList<string?>? units = header?["chanunit"]?.Names;
        return new SignalSource
        {
            Format = "FieldTrip",
            Channels = [.. labels.Select(label => new SourceChannel(label, units?.ElementAtOrDefault(original.IndexOf(label))))],
            Frames = frames,
            FramesPerSecond = PlainMatrix.RateIn([data]) ?? RateOf(Items(data["time"]).FirstOrDefault()),
            Read = StoredMatrix.Joined(trials),
            Resumptions = starts,
        };
    }

    private static StoredMatrix OpenTrial(MatValue? trial, int index, int channels)
    {
        if (trial is not MatValue.Numbers { Dimensions: [var rows, var columns] } matrix || (rows != channels && columns != channels))
        {
            throw new InvalidDataException(
                Say($"trial {index + 1} is not a matrix of its {Counted(channels, "channel")} by time. Save it as raw data.")
            );
        }

        return new StoredMatrix(matrix.Open, channels, matrix.Count / channels, IsMultiplexed: rows == channels);
    }

    private static IEnumerable<MatValue?> Items(MatValue? value) =>
        value is MatValue.Cells cells ? Enumerable.Range(0, cells.Count).Select(cells.Item) : [value];

    private static double? RateOf(MatValue? seconds) =>
        seconds is MatValue.Numbers { Count: > 1 } times
            ? Limits.CheckRate(Math.Round((times.Count - 1) / (times.At(times.Count - 1) - times.At(0)), 4))
            : null;
}
