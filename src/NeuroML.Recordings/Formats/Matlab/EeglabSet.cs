using System.Numerics;

namespace NeuroML.Recordings;

/// <summary>Opens an EEGLAB dataset, whose samples are in microvolts, and stand in the file or in a .fdt beside it.</summary>
internal static class EeglabSet
{
    public static bool Is(MatValue.Struct value) => value.Has("data") && value.Has("nbchan") && value.Has("srate");

    public static SignalSource Open(string path, MatValue.Struct set)
    {
        List<string> warnings = [];
        long channels =
            Count(set, "nbchan") ?? throw new InvalidDataException("its `nbchan` is not a number of channels. Save it again from EEGLAB.");
        Limits.CheckChannels(channels);
        long? points = Count(set, "pnts");
        long trials = Count(set, "trials") ?? 1;
        string? partner = set["data"] is MatValue.Text name ? FindDataFile(path, name.Word, warnings) : null;
        StoredMatrix matrix = partner is null
            ? Embedded(set["data"], (int)channels)
            : Beside(partner, (int)channels, (double?)points * trials);
        if (points is not null && (double)points * trials != matrix.Frames)
        {
            warnings.Add(Say($"it lists {(double)points * trials:N0} samples, and its data holds {matrix.Frames:N0}, which are read."));
        }

        Mark[] events = set["event"] is MatValue.Struct table ? [.. Events(table)] : [];

        // A boundary's latency lies half-way between the two samples that it parts.
        IEnumerable<long> cuts = events.Where(mark => IsBoundary(mark.Text)).Select(mark => (long)Math.Ceiling(mark.Frame));
        return new SignalSource
        {
            Format = "EEGLAB",
            Channels = Channels(set["chanlocs"] as MatValue.Struct, (int)channels, warnings),
            Frames = matrix.Frames,
            FramesPerSecond = set["srate"]?.Number is > 1 and double rate ? Limits.CheckRate(rate) : null,
            Read = matrix.Read,
            Resumptions =
            [
                .. cuts.Concat(trials > 1 && points is { } length ? Limits.Cuts(matrix.Frames, length) : [])
                    .Select(frame => new Resumption(frame)),
            ],
            Marks = events,
            Reference = set["ref"] is MatValue.Text { Word: not "common" and { } reference } ? reference : null,
            Warnings = warnings,
            DataFiles = partner is null ? [] : [partner],
        };
    }

    private static string FindDataFile(string path, string? name, List<string> warnings) =>
        PartnerFile.Find(path, name, [".fdt"], warnings)
        ?? throw new InvalidDataException($"its data file {Quoted(name ?? "")} is not beside it. Keep the .set and .fdt files together.");

    // Where all event types are numbers, EEGLAB writes -99 in place of the word.
    private static bool IsBoundary(string type) => type == "-99" || type.Equals("boundary", StringComparison.OrdinalIgnoreCase);

    private static SourceChannel[] Channels(MatValue.Struct? locations, int count, List<string> warnings)
    {
        Limits.CheckChannels(locations?.Count ?? 0);
        int[] rows = [.. Enumerable.Range(0, locations?.Count ?? 0)];
        if (rows.Length > count)
        {
            rows = Array.FindAll(rows, row => !IsLandmark(row));
        }

        if (rows.Length == count)
        {
            return Array.ConvertAll(rows, Describe);
        }

        if (locations is not null)
        {
            warnings.Add(
                $"it has {Counted(count, "channel")} and {Counted(locations.Count, "entry", "entries")} in `chanlocs`, so their names are "
                    + $"not used. Give the names under `channels` in the table, or with {Parameter("ReadOptions.Channels")}."
            );
        }

        return [.. Enumerable.Repeat(new SourceChannel(null, "uV"), count)];

        string? Field(string name, int row) => locations![name, row]?.Word;

        bool IsLandmark(int row) => Electrodes.IsLandmark(Field("labels", row) ?? "") || Field("type", row) is "FID" or "fid";

        SourceChannel Describe(int row)
        {
            ChannelType? type = BidsSidecars.TypeOf(Field("type", row));
            return new SourceChannel(Field("labels", row), "uV", Type: type == ChannelType.Other ? null : type)
            {
                Reference = Field("ref", row),
                Position = PositionOf(row),
            };
        }

        // EEGLAB's X points to the nose, and its Y to the left.
        Vector3? PositionOf(int row) =>
            (locations!["X", row]?.Number, locations["Y", row]?.Number, locations["Z", row]?.Number) is ({ } x, { } y, { } z)
                ? new Vector3((float)-y, (float)x, (float)z)
                : null;
    }

    private static long? Count(MatValue.Struct set, string field) =>
        set[field]?.Number is >= 1 and < 1e15 and double count && double.IsInteger(count) ? (long)count : null;

    private static StoredMatrix Embedded(MatValue? data, int channels) =>
        data switch
        {
            MatValue.Numbers matrix when matrix.Dimensions[0] == channels => new(matrix.Open, channels, matrix.Count / channels, true),
            MatValue.Numbers { Dimensions: [var frames, var columns] } matrix when columns == channels => new(
                matrix.Open,
                channels,
                frames,
                false
            ),
            MatValue.Numbers matrix => throw new InvalidDataException(
                $"its data is {matrix.Shape}, which does not fit its {Counted(channels, "channel")}. Save it again from EEGLAB."
            ),
            _ => throw new InvalidDataException("it holds no samples. Save it again from EEGLAB, with its data."),
        };

    // Early versions wrote a .dat file, with one channel after another.
    private static StoredMatrix Beside(string path, int channels, double? statedFrames)
    {
        long values = InputFile.Length(path) / sizeof(float);
        long frames = values / channels;
        bool multiplexed = !path.EndsWith(".dat", StringComparison.OrdinalIgnoreCase);

        // Unlike a short file, a long one is not explained by an interrupted copy: most likely it has other channels.
        if (frames > statedFrames || (!multiplexed && frames != statedFrames))
        {
            throw new InvalidDataException(
                $"its data file {Quoted(Path.GetFileName(path))} does not have the size that it lists. Check that the two belong together."
            );
        }

        return new StoredMatrix(
            () => new BinaryValues(InputFile.Open(path), 0, NumberType.Of<float>(), values),
            channels,
            frames,
            multiplexed
        );
    }

    // A boundary's duration is that of the data that was cut out.
    private static IEnumerable<Mark> Events(MatValue.Struct events)
    {
        for (int row = 0; row < events.Count; row++)
        {
            if (events["latency", row]?.Number is not { } latency)
            {
                continue;
            }

            string text = events["type", row]?.Word ?? "event";
            double frames = events["duration", row]?.Number ?? 0;
            yield return Mark.Lasting(Math.Max(0, latency - 1), IsBoundary(text) ? 0 : frames, text);
        }
    }
}
