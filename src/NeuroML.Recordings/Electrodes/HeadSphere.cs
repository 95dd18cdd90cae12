using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace NeuroML.Recordings;

/// <summary>Brings electrode positions of any unit and origin onto the unit sphere, with x to the right, y to the nose and z up.</summary>
internal static class HeadSphere
{
    // A few electrodes, or a flat ring of them, do not settle a sphere.
    private const int MinFittedElectrodes = 8;
    private const double MaxConditionNumber = 30;

    // A head is turned only if its electrodes then agree this well with their names, and by this much better than before.
    private const double MinTurnedAgreement = 0.9;
    private const double MinAgreementGain = 0.05;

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

    /// <summary>Returns each electrode's direction from the centre of the head. Landmarks help to turn it, and are left out.</summary>
    public static ElectrodePosition[] Project(IReadOnlyList<ElectrodePosition> points)
    {
        Vector3 centre = Centre([.. points.Where(IsElectrode).Select(electrode => electrode.Position)]);
        ElectrodePosition[] directions = [.. points.Select(point => point with { Position = Vector3.Normalize(point.Position - centre) })];
        return [.. TurnUpright(directions).Where(IsElectrode)];
    }

    /// <summary>Returns the centre of the sphere that fits best, or the origin if the positions do not settle one.</summary>
    public static Vector3 Centre(Vector3[] positions)
    {
        float size = positions.Select(position => position.Length()).DefaultIfEmpty().Max();
        if (positions.Length < MinFittedElectrodes || !float.IsNormal(size))
        {
            return default;
        }

        // Points of about unit size around their mean keep the fit well conditioned.
        Vector3 mean = positions.Aggregate(Vector3.Add) / positions.Length;
        float scale = positions.Max(position => Vector3.Distance(position, mean)) + (1e-6f * size);
        Vector3[] scaled = [.. positions.Select(position => (position - mean) / scale)];
        var fit = Matrix<double>.Build.Dense(scaled.Length, 4, (row, column) => column < 3 ? 2 * scaled[row][column] : 1).QR();
        if (!(fit.R.ConditionNumber() < MaxConditionNumber))
        {
            return default;
        }

        var solved = fit.Solve(CreateVector.Dense(scaled.Length, row => (double)scaled[row].LengthSquared()));
        return mean + (scale * new Vector3((float)solved[0], (float)solved[1], (float)solved[2]));
    }

    /// <summary>Returns the mean cosine between the directions and those that their names stand for, or null if no name does.</summary>
    public static double? Agreement(IReadOnlyList<ElectrodePosition> directions)
    {
        IReadOnlyList<Vector3?> standard = Electrodes.Locate([.. directions.Select(point => Landmarks.GetValueOrDefault(point.Name, point.Name))]);
        return directions.Zip(standard, (point, expected) => expected is null ? (float?)null : Vector3.Dot(point.Position, expected.Value)).Average();
    }

    private static bool IsElectrode(ElectrodePosition point) => !Landmarks.ContainsKey(point.Name);

    // Programs disagree on which axis points to the nose. Landmarks and standard names show it.
    private static ElectrodePosition[] TurnUpright(ElectrodePosition[] directions)
    {
        ElectrodePosition[] best = directions;
        ElectrodePosition[] turned = directions;
        for (int quarter = 1; quarter < 4; quarter++)
        {
            turned = [.. turned.Select(point => point with { Position = new Vector3(-point.Position.Y, point.Position.X, point.Position.Z) })];
            if (Agreement(turned) > Math.Max(MinTurnedAgreement, (Agreement(best) ?? 0) + MinAgreementGain))
            {
                best = turned;
            }
        }

        return best;
    }
}
