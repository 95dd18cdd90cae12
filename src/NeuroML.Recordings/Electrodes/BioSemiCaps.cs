using System.Numerics;

namespace NeuroML.Recordings;

/// <summary>
/// BioSemi numbers a cap's holes A1 to A32, B1 to B32 and so on. There A1 is no ear, and C3 is not over the motor cortex.
/// </summary>
internal static class BioSemiCaps
{
    private const int Bundle = 32;
    private const double RingDegrees = 11.5;

    private const string Cap16 = "Fp1 Fp2 F4 Fz F3 T7 C3 Cz C4 T8 P4 Pz P3 O1 Oz O2";

    private const string Cap32 =
        "Fp1 AF3 F7 F3 FC1 FC5 T7 C3 CP1 CP5 P7 P3 Pz PO3 O1 Oz O2 PO4 P4 P8 CP6 CP2 C4 T8 FC6 FC2 F4 F8 AF4 Fp2 Fz Cz";

    private const string Cap64 =
        "Fp1 AF7 AF3 F1 F3 F5 F7 FT7 FC5 FC3 FC1 C1 C3 C5 T7 TP7 CP5 CP3 CP1 P1 P3 P5 P7 P9 PO7 PO3 O1 Iz Oz POz Pz CPz "
        + "Fpz Fp2 AF8 AF4 AFz Fz F2 F4 F6 F8 FT8 FC6 FC4 FC2 FCz Cz C2 C4 C6 T8 TP8 CP6 CP4 CP2 P2 P4 P6 P8 P10 PO8 PO4 O2";

    // The 128-hole cap is wired along spokes: (degrees from the nose toward the right ear, first ring, last ring), in the order of the
    // holes.
    private static readonly (double Azimuth, int From, int To)[] Spokes128 =
    [
        (180, 0, 3),
        (-157.5, 4, 4),
        (-135, 4, 5),
        (-144, 6, 10),
        (-162, 10, 6),
        (-157.5, 5, 5),
        (180, 4, 10),
        (162, 10, 6),
        (157.5, 5, 4),
        (108, 1, 1),
        (135, 2, 2),
        (135, 4, 5),
        (144, 6, 10),
        (126, 9, 6),
        (108, 8, 6),
        (112.5, 5, 4),
        (120, 3, 3),
        (90, 2, 8),
        (72, 8, 6),
        (67.5, 5, 4),
        (60, 3, 3),
        (36, 1, 1),
        (45, 2, 2),
        (45, 4, 5),
        (54, 6, 8),
        (36, 8, 6),
        (30, 3, 3),
        (22.5, 4, 5),
        (18, 6, 8),
        (0, 8, 2),
        (-30, 3, 3),
        (-22.5, 4, 5),
        (-18, 6, 8),
        (-36, 8, 6),
        (-36, 1, 1),
        (-45, 2, 2),
        (-45, 4, 5),
        (-54, 6, 8),
        (-72, 8, 6),
        (-67.5, 5, 4),
        (-60, 3, 3),
        (-90, 2, 2),
        (-108, 1, 1),
        (-135, 2, 2),
        (-120, 3, 3),
        (-90, 3, 8),
        (-108, 8, 6),
        (-112.5, 5, 4),
        (-126, 6, 9),
    ];

    /// <summary>Whether some names are those of holes. No other scheme has the names A3 to A32.</summary>
    public static bool Uses(IEnumerable<string> names) => names.Count(name => Hole(name) is >= 2 and < Bundle) >= 2;

    /// <summary>Returns the hole's index from 0, or null for another name.</summary>
    public static int? Hole(string name) =>
        name is [>= 'A' and <= 'H', >= '0' and <= '9', ..] && int.TryParse(name.AsSpan(1), out int number) && number is >= 1 and <= Bundle
            ? ((name[0] - 'A') * Bundle) + number - 1
            : null;

    /// <summary>Returns the positions of the smallest cap that has all of these holes. The caps of 160 and 256 give none.</summary>
    public static Vector3[] Positions(IEnumerable<string> names) =>
        names.Max(Hole) switch
        {
            < 16 => Named(Cap16),
            < 32 => Named(Cap32),
            < 64 => Named(Cap64),
            < 128 =>
            [
                .. Spokes128.SelectMany(spoke =>
                    Enumerable
                        .Range(0, Math.Abs(spoke.To - spoke.From) + 1)
                        .Select(step =>
                            TenFiveSystem.At(RingDegrees * (spoke.From + (step * Math.Sign(spoke.To - spoke.From))), spoke.Azimuth)
                        )
                ),
            ],
            _ => [],
        };

    private static Vector3[] Named(string names) => [.. names.Split(' ').Select(name => TenFiveSystem.Positions[name])];
}
