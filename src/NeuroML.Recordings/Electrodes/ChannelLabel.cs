using System.Text.RegularExpressions;

namespace NeuroML.Recordings;

/// <summary>The parts of one channel's label, read without the other labels.</summary>
/// <param name="Body">The label without its EEG prefix and padding.</param>
/// <param name="Active">The part before a hyphen, in its standard spelling if it is an electrode.</param>
/// <param name="Reference">The electrode after the hyphen, or null if there is none or only a word such as <c>REF</c>.</param>
/// <param name="Type">The type that its words give away, if any.</param>
internal sealed partial record ChannelLabel(string Body, string Active, string? Reference, ChannelType? Type)
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;
    private const int ShortestElectrode = 2;
    private const int LongestElectrode = 6;

    public bool IsElectrode => Electrodes.Spell(Active) is not null;

    /// <summary>The name with its reference, if that is an electrode: <c>C3-A2</c>.</summary>
    public string FullName => Reference is null ? Active : $"{Active}-{Reference}";

    /// <summary>The reference in capitals, be it an electrode or a word such as <c>LE</c>, or null if the label names none.</summary>
    public string? StatedReference { get; private init; }

    public static bool IsEar(string? name) => name is "A1" or "A2" or "M1" or "M2";

    public static ChannelLabel Parse(string label)
    {
        string trimmed = label.Trim().TrimEnd('.').Trim();
        Match prefix = Prefix().Match(trimmed);
        string body = prefix.Success ? trimmed[prefix.Length..] : trimmed;
        string bare = Unit().Replace(body, "");
        Match word = ReferenceWord().Match(bare);
        bare = word.Success ? bare[..word.Index] : bare;
        string[] parts = SplitPair(bare);

        // CHB-MIT numbers its repeated pairs: T8-P8-0, T8-P8-1.
        if (
            parts is [_, _] or [_, _, [>= '0' and <= '9']]
            && Electrodes.Spell(parts[0]) is { } active
            && Electrodes.Spell(parts[1]) is { } reference
        )
        {
            return new ChannelLabel(body, active, reference, IsEar(active) && IsEar(reference) ? ChannelType.Reference : ChannelType.Eeg)
            {
                StatedReference = parts[1].ToUpperInvariant(),
            };
        }

        if (Electrodes.Spell(bare.Trim('.')) is { } electrode)
        {
            string? stated = word.Success ? word.Groups["word"].Value.ToUpperInvariant() : null;
            return new ChannelLabel(body, electrode, null, ChannelType.Eeg) { StatedReference = stated };
        }

        return new ChannelLabel(body, bare, null, TypeOf(bare) ?? (EegWord().IsMatch(trimmed) ? ChannelType.Eeg : null));
    }

    // Sleep systems write C3-A2 as `C3 A2`, `C3(A2)`, `(C3-A2)` or `C3A2` too.
    private static string[] SplitPair(string text)
    {
        string[] parts = [.. Separator().Split(text.Trim('(', ')', '[', ']')).Select(part => part.Trim('.'))];
        if (parts is not [var joined] || Electrodes.Spell(joined) is not null)
        {
            return parts;
        }

        for (int length = ShortestElectrode; length <= Math.Min(LongestElectrode, joined.Length - ShortestElectrode); length++)
        {
            if (Electrodes.Spell(joined[..length]) is not null && Electrodes.Spell(joined[length..]) is not null)
            {
                return [joined[..length], joined[length..]];
            }
        }

        return parts;
    }

    private static ChannelType? TypeOf(string text) =>
        text switch
        {
            _ when Ecg().IsMatch(text) => ChannelType.Ecg,
            _ when Eog().IsMatch(text) => ChannelType.Eog,
            _ when Emg().IsMatch(text) => ChannelType.Emg,
            _ when Trigger().IsMatch(text) => ChannelType.Trigger,
            _ when Lead().IsMatch(text) => ChannelType.Reference,
            _ when Other().IsMatch(text) => ChannelType.Other,
            _ => null,
        };

    [GeneratedRegex(@"^(EEG|RAW|POL)([\s_.:-]+(?=\S)|(?=[A-Z]+[0-9Z]|[(\[][A-Z]+[0-9Z]))", AnyCase)]
    private static partial Regex Prefix();

    [GeneratedRegex(@"^EEG(?![A-Z])", AnyCase)]
    private static partial Regex EegWord();

    [GeneratedRegex(@"\s*[(\[]([uµμmn]?V|microvolts?)[)\]]$|[\s_]+[uµμmn]V$", AnyCase)]
    private static partial Regex Unit();

    [GeneratedRegex(
        @"(?<=\S)\s*([-–_:/\s]\s*[(\[]?|[(\[])(?<word>REF\d?|LER?|RE|AR|AVG?|AVR|AVE|AVERAGE|AVG?REF|CAR|LM"
            + @"|LINKED([ _-]?(EARS|MASTOIDS))?|EARS"
            + @"|AA|A12|M12|A1\s*[-+_/&]?\s*A2|A2\+?A1|M1\s*[-+_/&]?\s*M2|M2\+?M1|G[12]|GND|COM|CS2|CLE|CMS|VREF|ORG)([)\]](/2)?)?$",
        AnyCase
    )]
    private static partial Regex ReferenceWord();

    [GeneratedRegex(@"\s*[-–:/_(\[]\s*|\s+")]
    private static partial Regex Separator();

    [GeneratedRegex("E[CK]G", AnyCase)]
    private static partial Regex Ecg();

    [GeneratedRegex(
        @"EOG|^([HV]EO[LRUD]?|LOC|ROC|LUC|RLC|LLC|RUC|[LR]?EYE|[LIS]O[12]|H[LR]|VB)(?![A-Z])|^E[12][-:_\s]?([AM][12]|FPZ)$",
        AnyCase
    )]
    private static partial Regex Eog();

    [GeneratedRegex(@"EMG|^(CHIN|[LR]?[\s_-]?LEG|[LR]AT|SUBMENTAL)(?![A-Z])", AnyCase)]
    private static partial Regex Emg();

    [GeneratedRegex(@"^(STATUS|STIM?|D?TRIG(GER)?S?|MARKERS?|MARK|MKR?|EVENTS?|DIG(ITAL)?|PHOTIC|TTL|SYNC|ANNOTATIONS?)(?![A-Z])", AnyCase)]
    private static partial Regex Trigger();

    [GeneratedRegex("^(REF|REREF|REFERENCE|GND|GROUND|CMS|DRL)(?![A-Z])", AnyCase)]
    private static partial Regex Lead();

    [GeneratedRegex(
        @"^[-.\s]*$|^(RESP\w*|TEMP\w*|S[AP]O2|OSAT|HR|PULSE|PLETH|PPG|GSR|EDA|ACC\w*|GYRO\w*|AIRFLOW|FLOW|NASAL|THOR\w*"
            + @"|CHEST|ABD\w*|SNORE|POS\w*|BODY|LIGHT"
            + @"|SOUND|MIC|IBI|BURSTS|SUPPR|DC|MISC|ANALOG|ERG|ETCO2|CO2|BP|BATTERY|COUNTER|SAMPLE|TIME\w*|PACKET|NOT USED|EMPTY|UNUSED|VNS"
            + @"|H\.R|HEART\w*|PR|NEW\s?AIR|AIR|OX\s?STAT\w*|OXIM\w*|OXY\w*|SAT|CANNULA|THERM\w*|EFFORT|RIB\w*|CPAP|[CX]FLOW"
            + @"|N?PRESS\w*|PTAF|LEAK\w*|TIDAL|PTT)(?![A-Z])|AUX|^EXG\d$",
        AnyCase
    )]
    private static partial Regex Other();
}
