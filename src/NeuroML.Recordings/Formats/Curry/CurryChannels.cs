using System.Numerics;

namespace NeuroML.Recordings;

/// <summary>Reads the channels of a Curry recording. They come in groups, whose lists share a suffix such as <c>_OTHERS</c>.</summary>
internal static class CurryChannels
{
    private const string Labels = "LABELS";

    /// <summary>Returns the channels in the order in which the data file holds them.</summary>
    /// <param name="parameters">The recording's parameters.</param>
    /// <param name="labels">The file that holds the labels, which is the same in Curry 8 and later.</param>
    /// <param name="count">The number of channels in the data file.</param>
    public static SourceChannel[] Read(CurryParameters parameters, CurryParameters labels, int count)
    {
        SourceChannel?[] channels = new SourceChannel?[count];
        int stored = 0;
        foreach (string list in labels.ListNames.Where(name => name.StartsWith(Labels, StringComparison.Ordinal)))
        {
            string group = list[Labels.Length..];
            string? unit = parameters["DataUnit", "DEVICE_PARAMETERS" + group];
            bool isEeg = group != "_OTHERS" && !group.StartsWith("_MAG", StringComparison.Ordinal);
            double?[][] sensors = labels.Table("SENSORS" + group);
            IReadOnlyList<string> numbers = parameters.List("CHAN_IN_FILE" + group);
            foreach ((int index, string label) in labels.List(list).Index())
            {
                // A channel with the number 0, such as the reference, has a label and no samples.
                long number = HeaderValues.Integer(numbers.ElementAtOrDefault(index)) ?? stored + 1;
                if (number <= 0)
                {
                    continue;
                }

                if (number > count || channels[number - 1] is not null)
                {
                    throw HeaderValues.Damaged($"its labels do not match its {Counted(count, "channel")}");
                }

                stored++;
                channels[number - 1] = isEeg
                    ? new SourceChannel(label, unit, Type: ChannelType.Eeg) { Position = PositionOf(sensors.ElementAtOrDefault(index)) }
                    : SourceChannel.NotEeg(label, unit);
            }
        }

        return [.. channels.Select(channel => channel ?? new SourceChannel(null, parameters["DataUnit", "DEVICE_PARAMETERS"]))];
    }

    // Curry's x points to the left, and its y to the back.
    private static Vector3? PositionOf(double?[]? row) => row is [{ } x, { } y, { } z, ..] ? new Vector3((float)-x, (float)-y, (float)z) : null;
}
