using System.Text.RegularExpressions;

namespace NeuroML.Recordings;

/// <summary>
/// Recognises a text that BrainFlow wrote. It has no header, and its number of columns tells the board. The last two columns are the Unix
/// time and a marker.
/// </summary>
/// <remarks>The layouts are those of BrainFlow's board descriptions.</remarks>
internal sealed partial class BrainFlowFile
{
    /// <summary>Samples are stamped as they reach the computer, in bursts that a serial adapter may hold back this long.</summary>
    public const double JitterSeconds = 1;

    private const double ExactRate = 0.01;

    // A wireless board may lose this share of its samples.
    private const double LossyRate = 0.15;

    // Where boards share a width, the commonest comes first.
    private static readonly Board[] Boards =
    [
        new(Width: 24, Channels: 8, Hz: 250), // Cyton
        new(Width: 24, Channels: 8, Hz: 1000), // Cyton with the WiFi shield
        new(Width: 32, Channels: 16, Hz: 125), // Cyton and Daisy
        new(Width: 32, Channels: 16, Hz: 250), // The synthetic board
        new(Width: 32, Channels: 16, Hz: 1000), // Cyton and Daisy with the WiFi shield
        new(Width: 15, Channels: 4, Hz: 200), // Ganglion
        new(Width: 8, Channels: 4, Hz: 256, Electrodes: "TP9 AF7 AF8 TP10"), // Muse 2 and S
        new(Width: 8, Channels: 4, Hz: 250), // Explore, and BrainBit with a dongle
        new(Width: 7, Channels: 4, Hz: 256, Electrodes: "TP9 AF7 AF8 TP10"), // Muse 2016
        new(Width: 7, Channels: 4, Hz: 250), // Enophone
        new(Width: 12, Channels: 8, Hz: 256, Electrodes: "CP3 C3 F5 PO3 PO4 F6 C4 CP4"), // Crown
        new(Width: 12, Channels: 8, Hz: 250), // Notion and Explore
        new(Width: 12, Channels: 4, Hz: 250), // BrainBit
        new(Width: 19, Channels: 8, Hz: 250, Electrodes: "Fz C3 Cz C4 Pz PO7 Oz PO8", FirstColumn: 0), // Unicorn
        new(Width: 35, Channels: 32, Hz: 512), // FreeEEG32
    ];

    private readonly Board[] _boards;

    private BrainFlowFile(Board[] boards, int width)
    {
        _boards = boards;
        if (boards is [var board, ..])
        {
            string[] names = [.. Enumerable.Repeat(DeviceLayout.Unused, board.Width - 2), "Timestamp", "Marker"];
            DeviceLayout.Numbered(board.Channels).CopyTo(names, board.FirstColumn);
            Layout = new DeviceLayout("BrainFlow", names[..width]);
        }
    }

    /// <summary>The columns, or null if no known board has that many.</summary>
    public DeviceLayout? Layout { get; }

    /// <summary>Returns null unless the text has BrainFlow's shape.</summary>
    public static BrainFlowFile? Recognise(string path, TextLayout layout)
    {
        const int Decimals = 6;
        const int NarrowestTelling = 15;
        int width = layout.Width;
        string[][] rows = [.. layout.Sample.Where(row => row.Length >= width)];
        if (layout.Header is not null || width < 4)
        {
            return null;
        }

        // Early versions wrote no marker.
        bool lacksMarker = width >= NarrowestTelling - 1 && rows.All(row => UnixTime().IsMatch(row[width - 1]));
        if (!lacksMarker && !rows.All(row => UnixTime().IsMatch(row[width - 2])))
        {
            return null;
        }

        // A narrow table with a time and a marker may be anyone's, unless it has BrainFlow's name or its way of writing numbers.
        bool isSigned =
            Path.GetFileName(path).Contains("brainflow", StringComparison.OrdinalIgnoreCase)
            || rows.All(row => row[..width].All(cell => cell.Length > Decimals + 1 && cell[^(Decimals + 1)] is '.' or ','));
        Board[] boards = Array.FindAll(Boards, board => board.Width == width + (lacksMarker ? 1 : 0));
        if ((!isSigned && width < NarrowestTelling) || (boards.Length == 0 && (!isSigned || lacksMarker)))
        {
            return null;
        }

        // A BrainBit has its resistances where other boards have four more channels, and does not measure them while it records EEG.
        bool isBrainBit = width == 12 && rows.All(row => row.AsSpan(5, 4).SequenceEqual(rows[0].AsSpan(5, 4)));
        int channels = isBrainBit ? 4 : 8;
        return new BrainFlowFile(Array.FindAll(boards, board => width != 12 || board.Channels == channels), width);
    }

    /// <summary>Gives a recording that was read with <see cref="Layout"/> the rate and the electrodes of its board.</summary>
    public SignalSource Complete(SignalSource source)
    {
        if (Layout is null)
        {
            const string Unknown =
                "it seems to come from BrainFlow, but from a board whose columns are unknown, so all are taken as EEG. "
                + "Add a header that names each column.";
            return source with { Warnings = [.. source.Warnings, Unknown] };
        }

        source = source with { Marks = [.. source.Marks.Select(mark => mark with { Text = LabelComparer.Key(mark.Text) })] };
        if ((BoardWithin(ExactRate) ?? BoardWithin(LossyRate)) is not { } found)
        {
            return source;
        }

        string[]? electrodes = found.Electrodes?.Split(' ');
        string lost =
            Say($"its board records at {found.Hz} Hz, and its time stamps show {source.FramesPerSecond:0.#} rows a second. ")
            + "Samples may have been lost.";
        return source with
        {
            FramesPerSecond = found.Hz,
            Channels = [.. source.Channels.Select((channel, c) => channel with { Label = electrodes?[c] ?? channel.Label })],
            Warnings = BoardWithin(LossyRate / 3) is null ? [.. source.Warnings, lost] : source.Warnings,
        };

        Board? BoardWithin(double share) => Array.Find(_boards, board => Math.Abs((source.FramesPerSecond / board.Hz ?? 0) - 1) <= share);
    }

    // Such a time has ten digits before its decimal mark, however they are grouped.
    [GeneratedRegex(@"^[1-9]([.,'’\s]?[0-9]{3}){3}([.,][0-9]+)?$|^[1-9][.,][0-9]+[eE]\+?0*9$")]
    private static partial Regex UnixTime();

    private sealed record Board(int Width, int Channels, double Hz, string? Electrodes = null, int FirstColumn = 1);
}
