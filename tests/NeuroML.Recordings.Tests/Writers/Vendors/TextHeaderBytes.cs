using static NeuroML.Recordings.Tests.ByteWriter;

namespace NeuroML.Recordings.Tests;

/// <summary>Writes the formats that have a header in text, and bare samples.</summary>
internal static class TextHeaderBytes
{
    private const double Gain = TestSignal.MicrovoltsPerCount;

    public static Dictionary<string, byte[]> Persyst(TestSignal signal, bool isWide = false, bool hasPause = false)
    {
        // The clock counts from midnight, and passes it during the pause.
        double midnight = signal.SecondsAt(signal.Half, hasPause: false) + 1;
        return new()
        {
            ["a.lay"] = Lines([
                "[FileInfo]",
                "File=a.dat",
                "FileType=Interleaved",
                Invariant($"SamplingRate={signal.Rate}\nHeaderLength=0\nCalibration={Gain}\nWaveformCount={signal.Channels}"),
                isWide ? "DataType=7" : "DataType=0",
                "[Patient]\nFirst=A\nMI=\nLast=B\nSex=\nHand=\nID=\nBirthDate=01/02/80\nTestDate=03/04/2021\nTestTime=05:06:07",
                "[ChannelMap]",
                .. signal.Names.Select((name, index) => Invariant($"{name}={index + 1}")),
                "[SampleTimes]",
                .. new[] { 0, signal.Half }.Select(frame =>
                    Invariant($"{frame}={(86_400 - midnight + signal.SecondsAt(frame, hasPause)) % 86_400}")
                ),
                "[Comments]",
                .. signal.Events.Select(item => Invariant($"{signal.SecondsAt(item.Frame, hasPause: false)},0,0,65536,{item.Code}")),
            ]),
            ["a.dat"] = isWide ? new ByteWriter().Put(signal.Multiplexed().Select(count => (int)count)).ToArray() : Shorts(signal),
        };
    }

    public static Dictionary<string, byte[]> Nicolet(TestSignal signal) =>
        new()
        {
            ["a.data"] = Shorts(signal),
            ["a.head"] = Lines(
                Invariant($"start_ts=2021-03-04 05:06:07.000\nnum_samples={signal.Length}\nsample_freq={signal.Rate}"),
                Invariant($"conversion_factor={Gain}\nnum_channels={signal.Channels}\nelec_names=[{string.Join(',', signal.Names)}]"),
                "sample_bytes=2"
            ),
        };

    /// <summary>Writes Curry 8's files, with floats or text for each instant.</summary>
    public static Dictionary<string, byte[]> Curry(TestSignal signal, bool isText = false) =>
        new()
        {
            ["a.cdt"] = isText ? Rows(signal, '\t') : Floats(signal.Multiplexed()),
            ["a.cdt.dpa"] = Lines([.. CurryParameters(signal, isText ? "ASCII" : "FLOAT", "SAMP"), .. CurryLabels(signal)]),
            ["a.cdt.cef"] = CurryEvents(signal),
        };

    /// <summary>Writes Curry 7's files, with one channel after the other.</summary>
    public static Dictionary<string, byte[]> OlderCurry(TestSignal signal) =>
        new()
        {
            ["a.dat"] = Floats(signal.ByChannel()),
            ["a.dap"] = Lines(CurryParameters(signal, "6", "1")),
            ["a.rs3"] = Lines(CurryLabels(signal)),
            ["a.cef"] = CurryEvents(signal),
        };

    public static Dictionary<string, byte[]> BrainVision(TestSignal signal) =>
        new()
        {
            ["a.vhdr"] = Lines([
                "Brain Vision Data Exchange Header File Version 1.0\n[Common Infos]\nCodepage=UTF-8\nDataFile=a.eeg\nMarkerFile=a.vmrk",
                Invariant($"DataFormat=BINARY\nDataOrientation=MULTIPLEXED\nNumberOfChannels={signal.Channels}"),
                Invariant($"SamplingInterval={1e6 / signal.Rate}\n[Binary Infos]\nBinaryFormat=INT_16\n[Channel Infos]"),
                .. signal.Names.Select((name, index) => Invariant($"Ch{index + 1}={name},,{Gain},µV")),
            ]),
            ["a.eeg"] = Shorts(signal),
            ["a.vmrk"] = Lines([
                "Brain Vision Data Exchange Marker File, Version 1.0\n[Common Infos]\nCodepage=UTF-8\n[Marker Infos]",
                .. signal.Events.Select((item, index) => Invariant($"Mk{index + 1}=,{item.Code},{item.Frame + 1},1,0")),
            ]),
        };

    /// <summary>Writes plain EDF, or BDF if the samples have three bytes.</summary>
    public static byte[] Edf(TestSignal signal, int width)
    {
        ByteWriter file = new ByteWriter().Text(width == 3 ? "\u00FFBIOSEMI" : "0", 168, ' ').Text("04.03.2105.06.07");
        file.Text(Invariant($"{256 * (signal.Channels + 1),-52}{signal.Length / signal.Rate,-8}{1,-8}{signal.Channels,-4}"));
        file.Text(string.Concat(signal.Names.Select(name => name.PadRight(16))));
        foreach (
            string field in (string[])
                [new(' ', 80), "uV", "-3100", "3100", "-31744", "31744", new(' ', 80), Invariant($"{signal.Rate}"), new(' ', 32)]
        )
        {
            file.Text(string.Concat(Enumerable.Repeat(field.PadRight(8), signal.Channels)));
        }

        IEnumerable<short> counts = signal.SecondStarts().SelectMany(first => signal.ByChannel(first, signal.Rate));
        return file.Put(counts.SelectMany(count => BitConverter.GetBytes((int)count)[..width])).ToArray();
    }

    public static Dictionary<string, byte[]> Eeglab(TestSignal signal)
    {
        Dictionary<string, object> dataset = new()
        {
            ["nbchan"] = (double)signal.Channels,
            ["pnts"] = (double)signal.Length,
            ["trials"] = 1.0,
            ["srate"] = (double)signal.Rate,
            ["data"] = "a.fdt",
            ["chanlocs"] = MatBytes.Structs("labels", [.. signal.Names]),
            ["event"] = signal
                .Events.Select(item => new Dictionary<string, object>
                {
                    ["type"] = Invariant($"{item.Code}"),
                    ["latency"] = item.Frame + 1.0,
                })
                .ToArray(),
        };
        return new() { ["a.set"] = MatBytes.Of("plain", new() { ["EEG"] = dataset }), ["a.fdt"] = Floats(signal.Multiplexed()) };
    }

    public static byte[] Csv(TestSignal signal) =>
        [
            .. Lines(Invariant($"%Sample Rate = {signal.Rate}"), string.Join(',', signal.Names.Select(name => $"{name} (uV)"))),
            .. Rows(signal, ','),
        ];

    private static byte[] Shorts(TestSignal signal) => new ByteWriter().Put(signal.Multiplexed()).ToArray();

    private static byte[] Floats(IEnumerable<short> counts) => new ByteWriter().Put(counts.Select(TestSignal.Microvolts)).ToArray();

    private static byte[] Rows(TestSignal signal, char separator) =>
        Lines(
            Enumerable
                .Range(0, signal.Length)
                .Select(frame => string.Join(separator, signal.Frame(frame).Select(count => Invariant($"{count * Gain}"))))
        );

    private static string[] CurryParameters(TestSignal signal, string format, string order) =>
        [
            "DATA_PARAMETERS START",
            Invariant($"NumChannels = {signal.Channels}\nNumSamples = {signal.Length}\nNumTrials = 1\nSampleFreqHz = {signal.Rate}"),
            Invariant($"SampleTimeUsec = {1e6 / signal.Rate}\nDataFormat = {format}\nDataSampOrder = {order}"),
            "StartYear = 2021\nStartMonth = 3\nStartDay = 4\nStartHour = 5\nStartMin = 6\nStartSec = 7\nStartMillisec = 0",
            "DATA_PARAMETERS END\nDEVICE_PARAMETERS START\nDataUnit = uV\nDEVICE_PARAMETERS END",
        ];

    private static string[] CurryLabels(TestSignal signal) =>
        [.. CurryList("LABELS", signal.Names), .. CurryList("SENSORS", signal.Names.Select(_ => "0\t0\t90"))];

    private static byte[] CurryEvents(TestSignal signal) =>
        Lines(
            CurryList(
                "NUMBER_LIST",
                signal.Events.Select(item => Invariant($"{item.Frame}\t0\t{item.Code}\t-1\t{item.Frame}\t{item.Frame}"))
            )
        );

    private static string[] CurryList(string name, IEnumerable<string> lines) =>
        [$"{name} START_LIST\t# Do not edit!", .. lines, $"{name} END_LIST"];
}
