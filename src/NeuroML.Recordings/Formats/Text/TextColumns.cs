using System.Text.RegularExpressions;

namespace NeuroML.Recordings;

/// <summary>Settles what each column of a text recording holds: a channel, the time, markers, or nothing of use.</summary>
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
        int[] named = FindNamedEeg(labels);
        int[] steady = [.. all.Where(column => !named.Contains(column) && (IsCounter(Cells(column)) || IsClock(column)))];
        steady = steady.Length == Width ? [] : steady;
        Time = all.Where(column => TimeName().IsMatch(Name(column)) && Cells(column).Distinct().Count() > 1)
            .Concat(steady.Where(column => Name(column).Length == 0 && !IsCounter(Cells(column))))
            .Select(column => (int?)column)
            .FirstOrDefault();
        Markers = [.. all.Where(column => MarkerName().IsMatch(Name(column)))];
        States = [.. all.Where(column => StateName().IsMatch(Name(column)))];

        bool IsUnknown(int column) =>
            labels[column].Type is null
            && !steady.Contains(column)
            && !Markers.Contains(column)
            && !States.Contains(column)
            && !TimeName().IsMatch(Name(column))
            && !Bookkeeping().IsMatch(Name(column))
            && (layout.Header is null || Name(column).Length > 0);
        bool cap = BioSemiCaps.Uses(labels.Select(label => label.Active));

        // Beside named electrodes, a column of unknown name is EEG only if it stands among them or is a hole of their cap. Without any,
        // every such column is.
        bool IsEeg(int column)
        {
            if (named.Contains(column))
            {
                return true;
            }

            if (!IsUnknown(column))
            {
                return false;
            }

            if (named.Length == 0)
            {
                return IsNumeric(column);
            }

            bool isHole = cap && BioSemiCaps.Hole(labels[column].Active) is not null;
            return isHole || (Name(column).Length <= 4 && column > named[0] && column < named[^1]);
        }

        Vendor = layout.Device?.Vendor ?? VendorOf(preamble);
        NamesElectrodes = named.Length > 0;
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
        StatedRate = RateIn($"{preamble}\n{(Time is { } time ? Name(time) : "")}");
    }

    public int Width => _layout.Width;

    public string? Vendor { get; }

    public bool NamesElectrodes { get; }

    public (int Column, SourceChannel Channel)[] Channels { get; }

    public int? Time { get; }

    /// <summary>The columns that are blank or 0 but where something happened.</summary>
    public int[] Markers { get; }

    /// <summary>The columns that give every sample a class.</summary>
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

    private static double[] Steps(IEnumerable<string> cells)
    {
        double[] values = [.. cells.Select(TextCells.Roughly)];
        return [.. values.Skip(1).Zip(values, (next, value) => next - value)];
    }

    private static double? RateIn(string text)
    {
        Match rate = Rate().Match(text);
        if (!rate.Success)
        {
            return null;
        }

        return TextCells.Roughly(rate.Groups["hz"].Value) * (rate.Groups["kilo"].Success ? 1000 : 1);
    }

    // Early versions of Emotiv's and OpenBCI's programs name the columns, or only count the channels, above the rows.
    private static string[]? NamesIn(string preamble, int width)
    {
        if (LabelList().Match(preamble) is { Success: true } list)
        {
            return list.Groups[1].Value.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        }

        if (!preamble.Contains("OpenBCI", StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        int channelsByWidth = width switch
        {
            > 16 => 16,
            > 8 => 8,
            _ => 4,
        };
        Match count = ChannelCount().Match(preamble);
        int channels = count.Success ? (int)TextCells.Roughly(count.Groups[1].Value) : channelsByWidth;
        return ["Sample Index", .. DeviceLayout.Numbered(Math.Min(channels, width - 1))];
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

    // Returns the columns that name electrodes or, if there are none, those that say that they are EEG.
    private int[] FindNamedEeg(ChannelLabel[] labels)
    {
        IEnumerable<int> all = Enumerable.Range(0, Width);
        int[] electrodes = [.. all.Where(column => labels[column] is { IsElectrode: true, Type: ChannelType.Eeg })];
        return electrodes.Length > 0 ? electrodes : [.. all.Where(SaysEeg)];

        bool SaysEeg(int column) =>
            Exg().IsMatch(Name(column)) || (labels[column].Type == ChannelType.Eeg && !Bookkeeping().IsMatch(labels[column].Body));
    }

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

    private string? VendorOf(string preamble)
    {
        string[] names = Names ?? [];
        if (preamble.Contains("OpenBCI", StringComparison.OrdinalIgnoreCase) || names.Any(Exg().IsMatch))
        {
            return "OpenBCI";
        }

        if (names.Any(name => name is "RAW_TP9" or "Right AUX"))
        {
            return "Muse";
        }

        bool isEmotiv = names.Any(name => name is "EEG.Counter" or "RAW_CQ" || name.StartsWith("CQ.", StringComparison.Ordinal));
        return isEmotiv ? "Emotiv" : null;
    }

    // The unit may stand in the column's name, in a row below it, or above the header. The known vendors all write microvolts.
    private string? Unit(int column, string preamble)
    {
        if (UnitInName().Match(Name(column)) is { Success: true } inName)
        {
            return inName.Groups[1].Value;
        }

        if (_layout.Units?.ElementAtOrDefault(column)?.Trim('(', ')', '[', ']') is { Length: > 0 } below)
        {
            return below;
        }

        if (UnitInPreamble().Match(preamble) is { Success: true } above)
        {
            return above.Groups[1].Value;
        }

        return Vendor is null ? null : "uV";
    }
}
