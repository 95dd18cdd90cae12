using System.Globalization;
using System.IO.Compression;
using ExcelDataReader;

namespace NeuroML.Recordings;

/// <summary>Reads the sheets of an Excel workbook as text cells.</summary>
internal static class Workbook
{
    // A small workbook can unpack to, or span, far more than fits in memory.
    private const long MaxUnpackedBytes = 1L << 30;
    private const long MaxCells = 50_000_000;

    /// <summary>Returns whether a file begins as a zip archive does (.xlsx), or as a compound document does (.xls).</summary>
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
                bool isVisible = reader.VisibleState is null or "visible";
                sheets.Add(new RawTable(isVisible ? ReadRows(reader) : [], Separator: null, Warnings: []));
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

    private static List<(int Line, string[] Cells)> ReadRows(IExcelDataReader reader)
    {
        List<(int Line, string[] Cells)> rows = [];
        while (reader.Read())
        {
            rows.Add((rows.Count + 1, [.. Enumerable.Range(0, reader.FieldCount).Select(column => Text(reader, column))]));
        }

        return rows;
    }

    private static string Text(IExcelDataReader reader, int column) =>
        reader.GetValue(column) switch
        {
            null => "",
            double number when double.IsInteger(number) => IntegerText(number, reader.GetNumberFormatString(column)),
            DateTime date => DateText(date),
            bool flag => flag ? "TRUE" : "FALSE",
            var value => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };

    // Subject 007 is often the number 7 under the format 000.
    private static string IntegerText(double number, string? format)
    {
        bool padsWithZeros = format is { Length: > 1 } && format.All(c => c == '0');
        return number.ToString(padsWithZeros ? format : null, CultureInfo.InvariantCulture);
    }

    private static string DateText(DateTime date)
    {
        // Excel's calendar begins in 1900, and it stores a time without a date on the day before.
        if (date.Year < 1900)
        {
            return date.TimeOfDay.ToString("c");
        }

        return date.ToString(date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-ddTHH:mm:ss.FFF", CultureInfo.InvariantCulture);
    }
}
