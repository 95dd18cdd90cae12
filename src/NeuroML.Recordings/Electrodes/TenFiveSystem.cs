using System.Collections.Frozen;
using System.Numerics;

namespace NeuroML.Recordings;

/// <summary>The names and positions of the 10-05 system, which contains the 10-10 and 10-20 systems, on the unit sphere.</summary>
/// <remarks>
/// Oostenveld and Praamstra 2001. Fpz, T8, Oz and T7 lie on the equator, so a tenth of the way from nasion to inion is 22.5°.
/// Each row of electrodes divides, in equal steps, the circle through its midline point and its two points on the equator.
/// </remarks>
internal static class TenFiveSystem
{
    private const double Tenth = 22.5;

    private static readonly string[] Rows = ["AFp", "AF", "AFF", "F", "FFC", "FC", "FCC", "C", "CCP", "CP", "CPP", "P", "PPO", "PO", "POO"];

    // These run from the midline to the equator, on the left.
    private static readonly string[] Columns = ["1h", "1", "3h", "3", "5h", "5", "7h", "7"];

    public static FrozenDictionary<string, Vector3> Positions { get; } = Build().ToFrozenDictionary(StringComparer.OrdinalIgnoreCase);

    /// <summary>Returns the point at an angle from the vertex and an angle from the nose, counted toward the right ear.</summary>
    public static Vector3 At(double fromVertexDegrees, double fromNoseDegrees)
    {
        (double ring, double height) = double.SinCosPi(fromVertexDegrees / 180);
        (double right, double front) = double.SinCosPi(fromNoseDegrees / 180);
        return new Vector3((float)(ring * right), (float)(ring * front), (float)height);
    }

    /// <summary>Returns the name of the mirror image. Odd numbers are on the left, and the next even number faces each.</summary>
    public static string Mirror(string name)
    {
        int start = name.AsSpan().IndexOfAnyInRange('0', '9');
        int end = name.AsSpan().LastIndexOfAnyInRange('0', '9') + 1;
        if (start < 0 || !int.TryParse(name[start..end], out int number))
        {
            return name;
        }

        int opposite = number % 2 == 1 ? number + 1 : number - 1;
        return Say($"{name[..start]}{opposite}{name[end..]}");
    }

    private static Dictionary<string, Vector3> Build()
    {
        Dictionary<string, Vector3> positions = [];
        for (int r = 0; r < Rows.Length; r++)
        {
            string row = Rows[r];
            string temporal = row.Replace('C', 'T');
            double azimuth = -27 - (9 * r);
            Vector3 middle = At((7 - r) * Tenth / 2, 0);
            Vector3 edge = At(90, azimuth);
            positions[row + "z"] = middle;
            for (int c = 0; c < Columns.Length; c++)
            {
                AddPair((c < 6 ? row : temporal) + Columns[c], AlongArc(middle, edge, (c + 1.0) / Columns.Length));
            }

            AddPair(temporal + "9h", At(90 + (Tenth / 2), azimuth));
            AddPair(temporal + "9", At(90 + Tenth, azimuth));
        }

        AddRing("Fp", "O", fromVertexDegrees: 90);
        AddRing("NFp", "OI", 90 + (Tenth / 2));
        AddRing("N", "I", 90 + Tenth);

        // These are common outside the system: earlobes, mastoids, the anterior temporal pair and Neuroscan's cerebellar pair.
        AddPair("A1", At(125, -95));
        AddPair("M1", At(120, -110));
        AddPair("T1", At(105, -68));
        AddPair("CB1", At(108, -155));
        return positions;

        void AddPair(string left, Vector3 position)
        {
            positions[left] = position;
            positions[Mirror(left)] = position with { X = -position.X };
        }

        void AddRing(string front, string back, double fromVertexDegrees)
        {
            positions[front + "z"] = At(fromVertexDegrees, 0);
            positions[back + "z"] = At(fromVertexDegrees, 180);
            AddPair(front + "1h", At(fromVertexDegrees, -9));
            AddPair(front + "1", At(fromVertexDegrees, -18));
            AddPair(back + "1h", At(fromVertexDegrees, -171));
            AddPair(back + "1", At(fromVertexDegrees, -162));
        }
    }

    private static Vector3 AlongArc(Vector3 middle, Vector3 edge, double share)
    {
        Vector3 normal = Vector3.Normalize(Vector3.Cross(middle - edge, Vector3.UnitX));
        Vector3 centre = normal * Vector3.Dot(normal, middle);
        Vector3 up = middle - centre;
        double angle = share * Math.Atan2(-edge.X, Vector3.Dot(edge - centre, Vector3.Normalize(up)));
        return centre + (up * (float)Math.Cos(angle)) - (Vector3.UnitX * up.Length() * (float)Math.Sin(angle));
    }
}
