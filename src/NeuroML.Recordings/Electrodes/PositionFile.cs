using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace NeuroML.Recordings;

/// <summary>Reads electrode places from the files that EEG programs keep them in, and brings them onto the unit sphere.</summary>
internal static class PositionFile
{
    private static readonly Dictionary<string, string> Landmarks = new(StringComparer.OrdinalIgnoreCase)
    {
        ["NAS"] = "Nz",
        ["Nasion"] = "Nz",
        ["FidNz"] = "Nz",
        ["LPA"] = "T9",
        ["FidT9"] = "T9",
        ["RPA"] = "T10",
        ["FidT10"] = "T10",
    };

    /// <param name="path">The file.</param>
    /// <param name="xToNose">Whether a table's x points to the nose and its y to the left, as in any <c>.ced</c> file.</param>
    public static ElectrodePosition[] Read(string path, bool xToNose = false) => InputFile.Read(path, () =>
        {
            string ending = Path.GetExtension(path).ToUpperInvariant();
            ElectrodePosition[] read =
            [
                .. (
                    ending is ".LOCS" or ".LOC" or ".SFP"
                        ? FromLines(path, polar: ending != ".SFP")
                        : FromTable(path, xToNose || ending == ".CED")
                ).Where(electrode => electrode.Position != default),
            ];
            Limits.CheckChannels(read.Length);
            if (
                read.CountBy(electrode => electrode.Name, StringComparer.OrdinalIgnoreCase).FirstOrDefault(name => name.Value > 1).Key is
                { } twice
            )
            {
                throw new InvalidDataException($"it lists {Quoted(twice)} twice. Keep one.");
            }

            Vector3 centre = Centre([
                .. read.Where(electrode => !Landmarks.ContainsKey(electrode.Name)).Select(electrode => electrode.Position),
            ]);
            ElectrodePosition[] placed =
            [
                .. Upright([.. read.Select(electrode => electrode with { Position = Vector3.Normalize(electrode.Position - centre) })])
                    .Where(electrode => !Landmarks.ContainsKey(electrode.Name)),
            ];
            return placed.Length > 0 && placed.All(electrode => Math.Abs(electrode.Position.Length() - 1) < 0.01)
                ? placed
                : throw new InvalidDataException("it gives no usable electrode places. Each line needs a name and its coordinates.");
        });

    // EEGLAB's radius is 0.5 on the equator.
    private static Vector3 FromPolar(double degreesFromNose, double radius) => TenFiveSystem.At(180 * radius, degreesFromNose);

    private static IEnumerable<ElectrodePosition> FromLines(string path, bool polar) =>
        TextDecoding
            .Decode(InputFile.ReadAll(path, Limits.TextBytes, "a position file"))
            .Text.ReplaceLineEndings("\n")
            .Split('\n')
            .Select((line, index) => (Cells: line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries), Line: index + 1))
            .Where(row => row.Cells is [not ['#' or '%', ..], ..])
            .Select(row =>
                (polar, Array.ConvertAll(row.Cells, BrainVisionIni.Parse)) switch
                {
                    (true, [{ }, { } theta, { } radius, _]) => new ElectrodePosition(row.Cells[3].TrimEnd('.'), FromPolar(theta, radius)),
                    (false, [_, { } x, { } y, { } z]) => new ElectrodePosition(row.Cells[0], new Vector3((float)x, (float)y, (float)z)),
                    _ => throw new InvalidDataException(
                        Say($"line {row.Line} should be {(polar ? "a number, an angle, a radius and a name" : "a name, x, y and z")}.")
                    ),
                }
            );

    // EEGLAB's X points to the nose and its Y to the left. BioSemi's theta is measured from the vertex, and its phi from the right ear.
    private static IEnumerable<ElectrodePosition> FromTable(string path, bool eeglab)
    {
        string[] keys = ["name", "label", "labels", "site", "electrode", "channel"];
        Table table = Table.Read(path, keys);
        string name = table.Find(keys)!;
        return table
            .Rows.Where(row => row[name] is not null)
            .Select(row => new ElectrodePosition(
                row[name]!,
                (row.Number("x"), row.Number("y"), row.Number("z")) switch
                {
                    ({ } x, { } y, { } z) => eeglab
                        ? new Vector3((float)-y, (float)x, (float)z)
                        : new Vector3((float)x, (float)y, (float)z),
                    _ when row.Number("theta") is { } theta && row.Number("phi") is { } phi => TenFiveSystem.At(theta, 90 - phi),
                    _ when row.Number("theta") is { } theta && row.Number("radius") is { } radius => FromPolar(theta, radius),
                    _ => default,
                }
            ));
    }

    // The centre of the sphere that fits best. A few electrodes, or a flat ring of them, do not settle one, and keep the file's origin.
    private static Vector3 Centre(Vector3[] places)
    {
        const int Fewest = 8;
        const double WorstCondition = 30;
        float size = places.Select(place => place.Length()).DefaultIfEmpty().Max();
        if (places.Length < Fewest || !float.IsNormal(size))
        {
            return default;
        }

        Vector3 mean = places.Aggregate(Vector3.Add) / places.Length;
        size = places.Max(place => Vector3.Distance(place, mean)) + (1e-6f * size);
        Vector3[] near = [.. places.Select(place => (place - mean) / size)];
        var fit = Matrix<double>.Build.Dense(near.Length, 4, (row, column) => column < 3 ? 2 * near[row][column] : 1).QR();
        if (!(fit.R.ConditionNumber() < WorstCondition))
        {
            return default;
        }

        var solved = fit.Solve(CreateVector.Dense(near.Length, row => (double)near[row].LengthSquared()));
        return mean + (size * new Vector3((float)solved[0], (float)solved[1], (float)solved[2]));
    }

    // Programs disagree on which axis points to the nose. Landmarks and standard names show it.
    private static ElectrodePosition[] Upright(ElectrodePosition[] electrodes)
    {
        IReadOnlyList<Vector3?> standard = Electrodes.Locate([
            .. electrodes.Select(electrode => Landmarks.GetValueOrDefault(electrode.Name, electrode.Name)),
        ]);
        ElectrodePosition[] best = electrodes;
        ElectrodePosition[] turned = electrodes;
        for (int quarter = 1; quarter < 4; quarter++)
        {
            turned =
            [
                .. turned.Select(electrode =>
                    electrode with
                    {
                        Position = new Vector3(-electrode.Position.Y, electrode.Position.X, electrode.Position.Z),
                    }
                ),
            ];
            best = Agreement(turned) > Math.Max(0.9, Agreement(best) + 0.05) ? turned : best;
        }

        return best;

        double Agreement(ElectrodePosition[] placed) =>
            placed
                .Zip(standard)
                .Where(pair => pair.Second is not null)
                .Select(pair => Vector3.Dot(pair.First.Position, pair.Second!.Value))
                .DefaultIfEmpty()
                .Average();
    }
}
