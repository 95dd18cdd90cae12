using System.Text.RegularExpressions;

namespace NeuroML.Recordings;

/// <summary>What one label says by itself.</summary>
/// <param name="Body">The label without its EEG prefix and padding.</param>
/// <param name="Active">The part before a hyphen, in its standard spelling if it is an electrode.</param>
/// <param name="Reference">The electrode after the hyphen; null if there is none or only a word such as <c>REF</c>.</param>
/// <param name="Type">The type that its words give away, if any.</param>
internal sealed partial record ChannelLabel(string Body, string Active, string? Reference, ChannelType? Type)
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;

    public bool IsElectrode => Electrodes.Spell(Active) is not null;

    public static bool IsEar(string? name) => name is "A1" or "A2" or "M1" or "M2";

    public static ChannelLabel Parse(string label)
    {
        string trimmed = label.Trim().TrimEnd('.').Trim();
        Match prefix = Prefix().Match(trimmed);
        string body = prefix.Success ? trimmed[prefix.Length..] : trimmed;
        string bare = Unit().Replace(body, "");
        bare = ReferenceWord().Replace(bare, "");
        string[] parts = [.. Separator().Split(bare).Select(part => part.Trim('.'))];

        // CHB-MIT numbers its repeated pairs: T8-P8-0, T8-P8-1.
        if (
            parts is [_, _] or [_, _, [>= '0' and <= '9']]
            && Electrodes.Spell(parts[0]) is { } active
            && Electrodes.Spell(parts[1]) is { } reference
        )
        {
            return new ChannelLabel(body, active, reference, IsEar(active) && IsEar(reference) ? ChannelType.Reference : ChannelType.Eeg);
        }

        return Electrodes.Spell(bare.Trim('.')) is { } electrode
            ? new ChannelLabel(body, electrode, null, ChannelType.Eeg)
            : new ChannelLabel(body, bare, null, TypeOf(bare) ?? (EegWord().IsMatch(trimmed) ? ChannelType.Eeg : null));
    }

    private static ChannelType? TypeOf(string text) =>
        Ecg().IsMatch(text) ? ChannelType.Ecg
        : Eog().IsMatch(text) ? ChannelType.Eog
        : Emg().IsMatch(text) ? ChannelType.Emg
        : Trigger().IsMatch(text) ? ChannelType.Trigger
        : Lead().IsMatch(text) ? ChannelType.Reference
        : Other().IsMatch(text) ? ChannelType.Other
        : null;

    [GeneratedRegex(@"^(EEG|RAW|POL)([\s_.:-]+(?=\S)|(?=[A-Z]+[0-9Z]))", AnyCase)]
    private static partial Regex Prefix();

    [GeneratedRegex(@"^EEG(?![A-Z])", AnyCase)]
    private static partial Regex EegWord();

    [GeneratedRegex(@"\s*[(\[]([uµμmn]?V|microvolts?)[)\]]$|[\s_]+[uµμmn]V$", AnyCase)]
    private static partial Regex Unit();

    [GeneratedRegex(
        @"(?<=\S)\s*[-_:/\s]\s*(REF\d?|LE|RE|AR|AVG?|AVE|AVERAGE|CAR|LM|AA|A12|A1[+_]?A2|M1[+_]?M2|G[12]|GND|COM|CS2|CLE|CMS|VREF|ORG)$",
        AnyCase
    )]
    private static partial Regex ReferenceWord();

    [GeneratedRegex(@"\s*[-–:/_]\s*")]
    private static partial Regex Separator();

    [GeneratedRegex("E[CK]G", AnyCase)]
    private static partial Regex Ecg();

    [GeneratedRegex(@"EOG|^(LOC|ROC|LUC|RLC|LLC|RUC|[LR]?EYE|[LIS]O[12]|H[LR]|VB)(?![A-Z])|^E[12]-[AM][12]$", AnyCase)]
    private static partial Regex Eog();

    [GeneratedRegex(@"EMG|^(CHIN|[LR]?[\s_-]?LEG|[LR]AT|SUBMENTAL)(?![A-Z])", AnyCase)]
    private static partial Regex Emg();

    [GeneratedRegex(@"^(STATUS|STIM?|D?TRIG(GER)?S?|MARKERS?|MARK|MKR?|EVENTS?|DIG(ITAL)?|PHOTIC|TTL|SYNC|ANNOTATIONS?)(?![A-Z])", AnyCase)]
    private static partial Regex Trigger();

    [GeneratedRegex("^(REF|REREF|REFERENCE|GND|GROUND|CMS|DRL)(?![A-Z])", AnyCase)]
    private static partial Regex Lead();

    [GeneratedRegex(
        @"^[-.\s]*$|^(RESP\w*|TEMP\w*|S[AP]O2|OSAT|HR|PULSE|PLETH|PPG|GSR|EDA|ACC\w*|GYRO\w*|AIRFLOW|FLOW|NASAL|THOR\w*|CHEST|ABD\w*|SNORE|POS\w*|BODY|LIGHT"
            + @"|SOUND|MIC|IBI|BURSTS|SUPPR|DC|MISC|ANALOG|ERG|ETCO2|CO2|BP|BATTERY|COUNTER|SAMPLE|TIME\w*|PACKET|NOT USED|EMPTY|UNUSED|VNS)(?![A-Z])|AUX|^EXG\d$",
        AnyCase
    )]
    private static partial Regex Other();
}
