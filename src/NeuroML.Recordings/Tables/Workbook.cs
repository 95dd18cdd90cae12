using System.Globalization;
using System.IO.Compression;
using ExcelDataReader;

namespace NeuroML.Recordings;

/// <summary>Reads the sheets of an Excel workbook as text cells.</summary>
internal static class Workbook
{
    private const long MaxUnpackedBytes = 1L << 30;
    private const long MaxCells = 50_000_000;

    public static bool IsWorkbook(byte[] bytes) => bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static List<RawTable> Sheets(byte[] bytes)
    {
        try
        {
            if (bytes[0] == 'P')
            {
                using ZipArchive zip = new(new MemoryStream(bytes));
                Check(zip.Entries.Sum(entry => (double)entry.Length) <= MaxUnpackedBytes, "it unpacks to more than 1 GB");
            }

            using IExcelDataReader reader = ExcelReaderFactory.CreateReader(
                new MemoryStream(bytes),
                new() { FallbackEncoding = TextDecoding.Western }
            );
            List<RawTable> sheets = [];
            do
            {
                Check((long)reader.RowCount * reader.FieldCount <= MaxCells, "a sheet spans more than 50 million cells");
                List<(int, string[])> rows = [];
                for (int line = 1; reader.VisibleState is null or "visible" && reader.Read(); line++)
                {
                    rows.Add((line, [.. Enumerable.Range(0, reader.FieldCount).Select(column => Text(reader, column))]));
                }

                sheets.Add(new RawTable(rows, null, []));
            } while (reader.NextResult());
            return sheets;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The library reports a damaged workbook by whichever exception its parser ran into.
            throw new InvalidDataException(
                $"it cannot be read as a workbook ({error.Message.TrimEnd('.')}). Save it again, as .xlsx or CSV.",
                error
            );
        }
    }

    private static void Check(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new InvalidDataException(otherwise);
        }
    }

    private static string Text(IExcelDataReader reader, int column) =>
        reader.GetValue(column) switch
        {
            null => "",

            // Subject 007 is often the number 7 under the format 000.
            double number
                when double.IsInteger(number)
                    && reader.GetNumberFormatString(column) is { Length: > 1 } format
                    && format.All(c => c == '0') => number.ToString(format, CultureInfo.InvariantCulture),
            DateTime { Year: < 1900 } time => time.TimeOfDay.ToString("c"),
            DateTime date => date.ToString(
                date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-ddTHH:mm:ss.FFF",
                CultureInfo.InvariantCulture
            ),
            bool flag => flag ? "TRUE" : "FALSE",
            var value => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };
}
