namespace NeuroML.Recordings;

/// <summary>The names and gains of a Nihon Kohden recorder's inputs. The gain follows an input's code, whatever it is named.</summary>
internal sealed class NihonKohdenElectrodes
{
    private const double Baseline = 32768;
    private const double EegMicrovoltsPerCount = 3200 / Baseline;
    private const double DcMillivoltsPerCount = 12002.9 / Baseline;
    private const int FirstDcCode = 42;
    private const int LastDcCode = 73;
    private const int FirstMarkCode = 76;
    private const int LastMarkCode = 77;

    private static readonly string[] DefaultNames =
        "Fp1 Fp2 F3 F4 C3 C4 P3 P4 O1 O2 F7 F8 T3 T4 T5 T6 Fz Cz Pz E PG1 PG2 A1 A2 T1 T2 X1 X2 X3 X4 X5 X6 X7 X8 X9 X10 X11".Split(' ');

    private readonly Dictionary<long, string> _names = [];

    /// <param name="path">The .21E file, if there is one.</param>
    public NihonKohdenElectrodes(string? path)
    {
        if (path is null)
        {
            return;
        }

        IniFile file = new(path, "a list of electrodes");
        foreach ((string key, string name) in file.Entries("ELECTRODE").Concat(file.Entries("REFERENCE")))
        {
            if (HeaderValues.Integer(key) is { } code && name.Length > 0)
            {
                _names.TryAdd(code, name);
            }
        }
    }

    public static ChannelScale ScaleOf(int code) => ChannelScale.Around(Baseline, IsEegInput(code) ? EegMicrovoltsPerCount : DcMillivoltsPerCount);

    public SourceChannel Describe(int code)
    {
        string name = _names.GetValueOrDefault(code) ?? DefaultName(code);
        return IsEegInput(code) ? new SourceChannel(name, "uV") : SourceChannel.NotEeg(name, "mV");
    }

    private static bool IsEegInput(int code) => code is not ((>= FirstDcCode and <= LastDcCode) or FirstMarkCode or LastMarkCode);

    private static string DefaultName(int code) =>
        code switch
        {
            >= FirstDcCode and <= LastDcCode => Say($"DC{code - FirstDcCode + 1:00}"),
            FirstMarkCode or LastMarkCode => Say($"Mark{code - FirstMarkCode + 1}"),
            _ => DefaultNames.ElementAtOrDefault(code) ?? Say($"Input {code}"),
        };
}
