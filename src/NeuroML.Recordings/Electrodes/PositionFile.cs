using System.Numerics;

namespace NeuroML.Recordings;

/// <summary>Reads electrode positions from the files that EEG programs keep them in, and brings them onto the unit sphere.</summary>
internal static class PositionFile
{
    private static readonly string[] NameColumns = ["name", "label", "labels", "site", "electrode", "channel"];

    /// <param name="path">The file.</param>
    /// <param name="xToNose">Whether a table's x points to the nose and its y to the left, as in any <c>.ced</c> file.</param>
    public static ElectrodePosition[] Read(string path, bool xToNose = false) => InputFile.Read(path, () => ReadAndProject(path, xToNose));

    private static ElectrodePosition[] ReadAndProject(string path, bool xToNose)
    {
        const double LengthTolerance = 0.01;
        IEnumerable<ElectrodePosition> listed = Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".LOCS" or ".LOC" => FromLines(path, isPolar: true),
            ".SFP" => FromLines(path, isPolar: false),
            ".CED" => FromTable(path, xToNose: true),
            _ => FromTable(path, xToNose),
        };
        ElectrodePosition[] points = [.. listed.Where(point => point.Position != default)];
        Limits.CheckChannels(points.Length);
        string? repeated = points.CountBy(point => point.Name, StringComparer.OrdinalIgnoreCase).FirstOrDefault(name => name.Value > 1).Key;
        if (repeated is not null)
        {
            throw new InvalidDataException($"it lists {Quoted(repeated)} twice. Keep one.");
        }

        ElectrodePosition[] projected = HeadSphere.Project(points);
        if (projected.Length == 0 || !projected.All(electrode => Math.Abs(electrode.Position.Length() - 1) < LengthTolerance))
        {
            throw new InvalidDataException("it gives no usable electrode positions. Each line needs a name and its coordinates.");
        }

        return projected;
    }

    // EEGLAB's radius is 0.5 on the equator.
    private static Vector3 FromPolar(double degreesFromNose, double radius) => TenFiveSystem.At(180 * radius, degreesFromNose);

    private static IEnumerable<ElectrodePosition> FromLines(string path, bool isPolar)
    {
        string text = TextDecoding.Decode(InputFile.ReadAll(path, Limits.TextBytes, "a position file")).Text;
        foreach ((int index, string line) in text.ReplaceLineEndings("\n").Split('\n').Index())
        {
            string[] cells = line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            if (cells is [] or [['#' or '%', ..], ..])
            {
                continue;
            }

            double?[] numbers = Array.ConvertAll(cells, HeaderValues.Number);
            if (isPolar && numbers is [not null, { } theta, { } radius, _])
            {
                yield return new ElectrodePosition(cells[3].TrimEnd('.'), FromPolar(theta, radius));
            }
            else if (!isPolar && numbers is [_, { } x, { } y, { } z])
            {
                yield return new ElectrodePosition(cells[0], new Vector3((float)x, (float)y, (float)z));
            }
            else
            {
                string expected = isPolar ? "a number, an angle, a radius and a name" : "a name, x, y and z";
                throw new InvalidDataException(Say($"line {index + 1} should be {expected}."));
            }
        }
    }

    private static IEnumerable<ElectrodePosition> FromTable(string path, bool xToNose)
    {
        Table table = Table.Read(path, NameColumns);
        string name = table.Find(NameColumns)!;
        return table.Rows.Where(row => row[name] is not null).Select(row => new ElectrodePosition(row[name]!, PositionIn(row, xToNose)));
    }

    // BioSemi's theta is measured from the vertex, and its phi from the right ear. A row without a position gives the origin.
    private static Vector3 PositionIn(TableRow row, bool xToNose)
    {
        if ((row.Number("x"), row.Number("y"), row.Number("z")) is ({ } x, { } y, { } z))
        {
            return xToNose ? new Vector3((float)-y, (float)x, (float)z) : new Vector3((float)x, (float)y, (float)z);
        }

        if (row.Number("theta") is not { } theta)
        {
            return default;
        }

        if (row.Number("phi") is { } phi)
        {
            return TenFiveSystem.At(theta, 90 - phi);
        }

        return row.Number("radius") is { } radius ? FromPolar(theta, radius) : default;
    }
}
