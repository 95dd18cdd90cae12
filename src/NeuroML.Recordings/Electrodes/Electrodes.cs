using System.Collections.Frozen;
using System.Numerics;

namespace NeuroML.Recordings;

/// <summary>Names electrodes, and gives their positions on the unit sphere: x to the right, y to the nose, z up.</summary>
public static class Electrodes
{
    private static readonly FrozenDictionary<string, string> Spellings = TenFiveSystem
        .Positions.Keys.Select(name => KeyValuePair.Create(name, name))
        .Concat(
            new Dictionary<string, string>
            {
                ["T3"] = "T7",
                ["T4"] = "T8",
                ["T5"] = "P7",
                ["T6"] = "P8",
            }
        )
        .ToFrozenDictionary(StringComparer.OrdinalIgnoreCase);

    /// <summary>
    /// Returns the name of each channel of one recording. It has no type, shared reference, dots or case, and T3 to T6 become T7, T8, P7
    /// and P8.
    /// </summary>
    /// <remarks>
    /// The labels are read together, since only the whole set shows whether <c>Fp1-Cz</c> is a bipolar pair or has Cz as its reference.
    /// </remarks>
    public static IReadOnlyList<string> Name(IReadOnlyList<string> labels) =>
        [.. ChannelNaming.Resolve(labels).Select(channel => channel.Name)];

    /// <summary>Returns the position of each named channel of one recording, or null for a bipolar pair or an unknown name.</summary>
    public static IReadOnlyList<Vector3?> Locate(IReadOnlyList<string> names)
    {
        Vector3[]? cap = BioSemiCaps.Uses(names) ? BioSemiCaps.Positions(names) : null;
        return [.. names.Select(PositionOf)];

        Vector3? PositionOf(string name)
        {
            if (cap is not null && BioSemiCaps.Hole(name) is { } hole)
            {
                return hole < cap.Length ? cap[hole] : null;
            }

            return Spell(name) is { } known ? TenFiveSystem.Positions[known] : null;
        }
    }

    /// <summary>
    /// Reads electrode positions from a <c>.tsv</c>, <c>.ced</c>, <c>.locs</c> or <c>.sfp</c> file, and puts them on the unit sphere.
    /// </summary>
    /// <exception cref="InvalidInputException">The file is missing, or is not a list of positions.</exception>
    public static IReadOnlyList<ElectrodePosition> ReadPositions(string path) => PositionFile.Read(path);

    /// <summary>
    /// Whether a name is that of the nasion, the inion or a point before an ear, which digitisers list among the electrodes.
    /// </summary>
    internal static bool IsLandmark(string name) =>
        name.ToUpperInvariant() is "NZ" or "NAS" or "NASION" or "INION" or "INI" or "LPA" or "RPA" or "LHJ" or "RHJ" or ['F', 'I', 'D', ..];

    internal static IReadOnlyList<Vector3?> Locate(IReadOnlyList<string> names, IReadOnlyList<ElectrodePosition> given) =>
        [.. names.Zip(Locate(names), (name, standard) => Given(name, given) ?? standard)];

    internal static Vector3? Given(string name, IReadOnlyList<ElectrodePosition> given) =>
        (
            given.FirstOrDefault(electrode => (Spell(electrode.Name) ?? electrode.Name).Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? given.FirstOrDefault(electrode => Name([electrode.Name])[0].Equals(name, StringComparison.OrdinalIgnoreCase))
        )?.Position;

    /// <summary>Returns the standard spelling of a known electrode, or null for any other name.</summary>
    internal static string? Spell(string name) => Spellings.GetValueOrDefault(name);

    internal static bool IsElectrodeOrPair(string name) => Spell(name) is not null || Pair(name) is not null;

    /// <summary>Returns the two electrodes of a name such as <c>Fp1-F7</c>.</summary>
    internal static (string First, string Second)? Pair(string name) =>
        name.Split('-') is [var a, var b] && Spell(a) is { } first && Spell(b) is { } second ? (first, second) : null;

    /// <summary>Returns the channels that face each other across the midline, by position where it is known and else by name.</summary>
    internal static IEnumerable<(int Left, int Right)> Facing(IReadOnlyList<string> names, IReadOnlyList<Vector3?> positions)
    {
        const float OffMidline = 0.05f;
        const float Apart = 0.15f;
        for (int left = 0; left < names.Count; left++)
        {
            if (positions[left] is { X: < -OffMidline } position)
            {
                float Miss(int other) =>
                    positions[other] is { X: > OffMidline } p ? Vector3.Distance(p, position with { X = -position.X }) : Apart;
                if (Enumerable.Range(0, names.Count).MinBy(Miss) is var right && Miss(right) < Apart / 2)
                {
                    yield return (left, right);
                }
            }
            else if (
                Pair(names[left]) is var (first, second)
                && TenFiveSystem.Positions[first].X + TenFiveSystem.Positions[second].X < -OffMidline
                && names.ToList().IndexOf($"{TenFiveSystem.Mirror(first)}-{TenFiveSystem.Mirror(second)}") is >= 0 and var right
            )
            {
                yield return (left, right);
            }
        }
    }
}
