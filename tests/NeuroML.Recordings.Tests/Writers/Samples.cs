using System.IO.Compression;
using System.Text;

namespace NeuroML.Recordings.Tests;

/// <summary>Small files of each format. In all of them, channel c holds 1000 c + n at sample n, times the resolution.</summary>
internal static class Samples
{
    public const int Length = 200;

    public const string Markers =
        "Brain Vision Data Exchange Marker File, Version 1.0\n[Marker Infos]\nMk1=New Segment,,1,1,0,20200102030405000000\n"
        + "Mk2=Stimulus,S\\1 1,51,25,0\n";

    public static float[] Ramp(int channels, int from = 0, int to = Length, double gain = 1) =>
        [.. Enumerable.Range(0, channels).SelectMany(c => Enumerable.Range(from, to - from).Select(n => (float)(gain * ((1000 * c) + n))))];

    public static string VisionHeader(string common = "", string format = "INT_16", string rest = "") =>
        $"Brain Vision Data Exchange Header File Version 1.0\n[Common Infos]\n{common}\nDataFile=a.eeg\nMarkerFile=a.vmrk\n"
        + $"NumberOfChannels=3\nSamplingInterval=10000\n"
        + $"[Binary Infos]\nBinaryFormat={format}\n{rest}\n[Channel Infos]\nCh1=Fz,,0.5,µV\nCh2=Cz,,0.0005,mV\nCh3=Pz,,0.5\n"
        + $"[Comment]\nNumberOfChannels=9\n";

    public static byte[] Binary(Func<double, byte[]> encode, bool multiplexed = true) =>
        [.. MatBytes.Ramp(3, Length, multiplexed).Values.SelectMany(encode)];

    public static byte[] Int16(double value) => BitConverter.GetBytes((short)value);

    public static byte[] Float32(double value) => BitConverter.GetBytes((float)value);

    public static Dictionary<string, object> Eeglab(object? data = null) =>
        new()
        {
            ["nbchan"] = 3,
            ["pnts"] = Length,
            ["trials"] = 1,
            ["srate"] = 100,
            ["data"] = data ?? MatBytes.Ramp(3, Length),
            ["chanlocs"] = MatBytes.Structs("labels", "Fz", "Cz", "Pz"),
            ["event"] = new Dictionary<string, object>[]
            {
                new() { ["type"] = 7, ["latency"] = 51 },
                new() { ["type"] = "boundary", ["latency"] = 120.5 },
            },
        };

    public static Dictionary<string, object> FieldTrip() =>
        new()
        {
            ["label"] = new object[] { "Fz", "Cz", "Pz" },
            ["trial"] = new object[] { MatBytes.Ramp(3, Length), MatBytes.Ramp(3, 50) },
            ["time"] = new object[]
            {
                new MatBytes.Matrix([1, Length], [.. Enumerable.Range(0, Length).Select(n => (n / 100.0) - 0.5)]),
                0,
            },
        };

    /// <summary>A header, and a row for each sample. Values end in .25, so that they have a decimal mark.</summary>
    public static string Text(string header = "time,Fz,Cz,Pz", Func<int, string, string>? row = null, int length = Length) =>
        string.Concat(
            Enumerable
                .Range(0, length)
                .Select(n =>
                    (row ?? ((i, values) => Invariant($"{i / 100.0:0.00},{values}")))(n, Invariant($"{n}.25,{1000 + n}.25,{2000 + n}.25"))
                )
                .Prepend(header)
                .Where(line => line.Length > 0)
                .Select(line => line + "\n")
        );

    public static byte[] Gzip(string text)
    {
        using MemoryStream packed = new();
        using (GZipStream gzip = new(packed, CompressionLevel.Optimal))
        {
            gzip.Write(Encoding.UTF8.GetBytes(text));
        }

        return packed.ToArray();
    }

    /// <summary>A workbook with one sheet, in which <c>=7</c> is the number 7 under the format 000.</summary>
    public static byte[] Workbook(params string[][] rows)
    {
        const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
        const string Kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        string cells = string.Concat(
            rows.Select(
                (row, r) =>
                    $"<row r=\"{r + 1}\">"
                    + string.Concat(
                        row.Select(
                            (cell, c) =>
                                $"<c r=\"{(char)('A' + c)}{r + 1}\" "
                                + (cell.StartsWith('=') ? $"s=\"1\"><v>{cell[1..]}</v></c>" : $"t=\"inlineStr\"><is><t>{cell}</t></is></c>")
                        )
                    )
                    + "</row>"
            )
        );
        Dictionary<string, string> parts = new()
        {
            ["xl/workbook.xml"] =
                $"<workbook xmlns=\"{Main}\" xmlns:r=\"{Kinds}\"><sheets><sheet name=\"a\" sheetId=\"1\" r:id=\"r1\"/></sheets></workbook>",
            ["xl/_rels/workbook.xml.rels"] =
                "<Relationships xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\">"
                + $"<Relationship Id=\"r1\" Type=\"{Kinds}/worksheet\" Target=\"worksheets/sheet1.xml\"/><Relationship Id=\"r2\" "
                + $"Type=\"{Kinds}/styles\" Target=\"styles.xml\"/></Relationships>",
            ["xl/styles.xml"] =
                $"<styleSheet xmlns=\"{Main}\"><numFmts><numFmt numFmtId=\"164\" formatCode=\"000\"/></numFmts>"
                + "<cellXfs><xf numFmtId=\"0\"/><xf numFmtId=\"164\" applyNumberFormat=\"1\"/></cellXfs></styleSheet>",
            ["xl/worksheets/sheet1.xml"] = $"<worksheet xmlns=\"{Main}\"><sheetData>{cells}</sheetData></worksheet>",
        };
        using MemoryStream bytes = new();
        using (ZipArchive zip = new(bytes, ZipArchiveMode.Create))
        {
            foreach ((string name, string content) in parts)
            {
                ZipArchiveEntry entry = zip.CreateEntry(name, CompressionLevel.NoCompression);
                entry.LastWriteTime = new DateTime(2020, 1, 1);
                using StreamWriter writer = new(entry.Open());
                writer.Write(content);
            }
        }

        return bytes.ToArray();
    }
}
