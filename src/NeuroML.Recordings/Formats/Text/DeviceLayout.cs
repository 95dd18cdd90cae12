namespace NeuroML.Recordings;

/// <summary>The columns of a device's text that has no header, as its shape shows them.</summary>
/// <param name="Vendor">The maker, after whom the format is named.</param>
/// <param name="Names">A name for each column, as a header would have it.</param>
internal sealed record DeviceLayout(string Vendor, string[] Names)
{
    /// <summary>The name of a column that holds neither EEG, times nor markers.</summary>
    public const string Unused = "Other";

    private const int AccelerometerAxes = 3;

    /// <summary>
    /// Returns the names that OpenBCI's program gives to channels, since only the user knows where their electrodes were.
    /// </summary>
    public static string[] Numbered(int channels) => [.. Enumerable.Range(0, channels).Select(c => Say($"EXG Channel {c}"))];

    /// <summary>
    /// Recognises the numbers from an OpenBCI SD card: a counter, 8 or 16 channels, and the acceleration on some of the rows only.
    /// </summary>
    public static DeviceLayout? OfConvertedCard(TextLayout layout)
    {
        int[] widths = [.. layout.Sample.Select(TextLayout.Filled).SkipLast(1).Distinct().Order()];
        if (
            layout.Header is not null
            || widths is not [9 or 17, var longer]
            || longer != widths[0] + AccelerometerAxes
            || !TextColumns.IsCounter(layout.Sample.Select(row => row[0]))
        )
        {
            return null;
        }

        return new DeviceLayout("OpenBCI", ["Sample Index", .. Numbered(widths[0] - 1), .. Enumerable.Repeat(Unused, AccelerometerAxes)]);
    }
}
