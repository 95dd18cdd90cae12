using System.Text.RegularExpressions;

namespace NeuroML.Recordings;

/// <summary>What each column of a text recording holds: a channel, the time, markers, or nothing of use.</summary>
internal sealed partial class TextColumns
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    private readonly TextLayout _layout;

    public TextColumns(TextLayout layout)
    {
        _layout = layout;
        string preamble = string.Join('\n', layout.Preamble);
        Names = layout.Header ?? layout.Device?.Names ?? NamesIn(preamble, layout.Width);
        int[] all = [.. Enumerable.Range(0, Width)];
        ChannelLabel[] labels = [.. all.Select(column => ChannelLabel.Parse(Name(column) is { Length: > 0 } name ? name : "#"))];
        int[] named = [.. all.Where(column => labels[column].IsElectrode && labels[column].Type == ChannelType.Eeg)];
        named =
            named.Length > 0
                ? named
                :
                [
                    .. all.Where(column =>
                        Exg().IsMatch(Name(column))
                        || (labels[column].Type == ChannelType.Eeg && !Bookkeeping().IsMatch(labels[column].Body))
                    ),
                ];
        int[] steady = [.. all.Where(column => !named.Contains(column) && (IsCounter(Cells(column)) || IsClock(column)))];
        steady = steady.Length == Width ? [] : steady;
        Time = all.Where(column => TimeName().IsMatch(Name(column)) && Cells(column).Distinct().Count() > 1)
            .Concat(steady.Where(column => Name(column).Length == 0 && !IsCounter(Cells(column))))
            .Select(column => (int?)column)
            .FirstOrDefault();
        Markers = [.. all.Where(column => MarkerName().IsMatch(Name(column)))];
        States = [.. all.Where(column => StateName().IsMatch(Name(column)))];

        // Beside named electrodes, a column of unknown name is EEG only if it stands among them or is a hole of their cap. Without any,
        // every such column is.
        bool IsUnknown(int column) =>
            labels[column].Type is null
            && !steady.Contains(column)
            && !Markers.Contains(column)
            && !States.Contains(column)
            && !TimeName().IsMatch(Name(column))
            && !Bookkeeping().IsMatch(Name(column))
            && (layout.Header is null || Name(column).Length > 0);
        bool cap = BioSemiCaps.Uses(labels.Select(label => label.Active));
        bool IsEeg(int column) =>
            named.Contains(column)
            || (
                IsUnknown(column)
                && (
                    named.Length == 0
                        ? IsNumeric(column)
                        : (cap && BioSemiCaps.Hole(labels[column].Active) is not null)
                            || (Name(column).Length <= 4 && column > named[0] && column < named[^1])
                )
            );
        (Vendor, NamesElectrodes) = (layout.Device?.Vendor ?? VendorOf(preamble), named.Length > 0);
        Channels =
        [
            .. all.Where(column => IsEeg(column) || labels[column].Type is ChannelType.Eog or ChannelType.Ecg or ChannelType.Emg)
                .Select(column =>
                    (
                        column,
                        new SourceChannel(
                            Name(column) is { Length: > 0 } name ? name : null,
                            Unit(column, preamble),
                            Type: IsEeg(column) ? ChannelType.Eeg : null
                        )
                    )
                ),
        ];
        Unused =
        [
            .. all.Except(Channels.Select(channel => channel.Column))
                .Except(Markers)
                .Except(States)
                .Where(column => column != Time)
                .Where(column => layout.Header is null ? Names is null : !steady.Contains(column) && Name(column).Length > 0)
                .Select(column => Names is null ? Say($"column {column + 1}") : Name(column)),
        ];
        StatedRate = Rate().Match($"{preamble}\n{(Time is { } time ? Name(time) : "")}") is { Success: true } rate
            ? TextCells.Roughly(rate.Groups["hz"].Value) * (rate.Groups["kilo"].Success ? 1000 : 1)
            : null;
    }

    public int Width => _layout.Width;

    public string? Vendor { get; }

    public bool NamesElectrodes { get; }

    public (int Column, SourceChannel Channel)[] Channels { get; }

    public int? Time { get; }

    /// <summary>Columns that are blank or 0 but where something happened.</summary>
    public int[] Markers { get; }

    /// <summary>Columns that give every sample a class.</summary>
    public int[] States { get; }

    public string[] Unused { get; }

    public double? StatedRate { get; }

    private string[]? Names { get; }

    /// <summary>Whether the values go up by one, apart from a few returns to the start.</summary>
    public static bool IsCounter(IEnumerable<string> cells) =>
        Steps(cells) is { Length: >= 3 } steps && steps.Count(step => step == 1) >= 0.9 * steps.Length;

    public string Name(int column) => Names?.ElementAtOrDefault(column) ?? "";

    public IEnumerable<string> Cells(int column) =>
        _layout.Sample.Select(row => row.ElementAtOrDefault(column) ?? "").Where(cell => cell.Length > 0);

    private static double[] Steps(IEnumerable<string> cells) =>
        cells.Select(TextCells.Roughly).ToArray() is var values && values.Length > 0
            ? [.. values.Skip(1).Zip(values, (next, value) => next - value)]
            : [];

    // Early versions of Emotiv's and OpenBCI's programs name the columns, or only count the channels, above the rows.
    private static string[]? NamesIn(string preamble, int width)
    {
        if (LabelList().Match(preamble) is { Success: true } list)
        {
            return list.Groups[1].Value.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        }

        int channels =
            ChannelCount().Match(preamble) is { Success: true } count ? (int)TextCells.Roughly(count.Groups[1].Value)
            : width > 16 ? 16
            : width > 8 ? 8
            : 4;
        return preamble.Contains("OpenBCI", StringComparison.OrdinalIgnoreCase)
            ? ["Sample Index", .. DeviceLayout.Numbered(Math.Min(channels, width - 1))]
            : null;
    }

    [GeneratedRegex(@"^EXG[ _]?Channel[ _]?\d+$", AnyCase)]
    private static partial Regex Exg();

    [GeneratedRegex(
        @"^(t|secs?|seconds|ms|millis|milliseconds|date[ _]?time|zeit|(\w+[ _])?time[ _]?(stamps?|s|sec|ms|us)?)\s*([_(\[:].*)?$",
        AnyCase
    )]
    private static partial Regex TimeName();

    [GeneratedRegex(
        @"^(EEG\.)?(markers?|events?|triggers?|trig|stim|annotations?|elements)[ _]?(\d+|channel|id|code|value(int)?|hardware)?$",
        AnyCase
    )]
    private static partial Regex MarkerName();

    [GeneratedRegex("^(class|label|condition|state|target|y|eye_?detection)$", AnyCase)]
    private static partial Regex StateName();

    [GeneratedRegex(
        @"^(#|n|no\.?|nr\.?|id|idx|row|line|index|unnamed.*|epoch|trial|run|session|subject.*|participant.*|patient.*|age|sex|group|date|interpolated|cq.*|eq\..*|other.*|.*quality.*|.*impedance.*|validation.*)$",
        AnyCase
    )]
    private static partial Regex Bookkeeping();

    [GeneratedRegex(
        @"(\b(sampl(e|ing)([ _]?(rate|freq(uency)?))?|fs|srate|sfreq|rate)\s*([(\[]hz[)\]])?[\s:=,;""]+(eeg_)?|^time:)(?<hz>[0-9]{1,6}([.,][0-9]+)?)\s*(?<kilo>khz)?(?<!sample\W+[0-9]+)",
        AnyCase | RegexOptions.Multiline
    )]
    private static partial Regex Rate();

    [GeneratedRegex("labels:([^,\n]+)")]
    private static partial Regex LabelList();

    [GeneratedRegex(@"Number of channels\s*=\s*([0-9]{1,4})", AnyCase)]
    private static partial Regex ChannelCount();

    [GeneratedRegex(@"[\s_(\[]([uµμmn]?V|microvolts?)[)\]]?$")]
    private static partial Regex UnitInName();

    [GeneratedRegex(@"\bunits?\s*[:=]\s*([uµμmn]?V|(micro|milli)?volts?)\b", AnyCase)]
    private static partial Regex UnitInPreamble();

    private bool IsNumeric(int column) => Cells(column).Count(TextCells.IsNumber) * 2 > _layout.Sample.Length;

    // No signal rises so evenly for so long. The steps of a time that was rounded differ, but not by much.
    private bool IsClock(int column) =>
        Steps(Cells(column)) is { Length: >= 8 } steps
        && steps.All(step => step >= 0)
        && steps.Sum() > 0
        && (
            steps.Max() <= 2 * steps.Average()
            || (steps.Length >= 100 && TextCells.Roughly(Cells(column).First()) > 1e9)
            || TextCells.ClockSeconds(Cells(column).First()) is not null
        );

    private string? VendorOf(string preamble) =>
        preamble.Contains("OpenBCI", StringComparison.OrdinalIgnoreCase) || Names?.Any(Exg().IsMatch) == true ? "OpenBCI"
        : Names?.Any(name => name is "RAW_TP9" or "Right AUX") == true ? "Muse"
        : Names?.Any(name => name is "EEG.Counter" or "RAW_CQ" || name.StartsWith("CQ.", StringComparison.Ordinal)) == true ? "Emotiv"
        : null;

    private string? Unit(int column, string preamble) =>
        UnitInName().Match(Name(column)) is { Success: true } own ? own.Groups[1].Value
        : _layout.Units?.ElementAtOrDefault(column)?.Trim('(', ')', '[', ']') is { Length: > 0 } below ? below
        : UnitInPreamble().Match(preamble) is { Success: true } above ? above.Groups[1].Value
        : Vendor is null ? null
        : "uV";
}
