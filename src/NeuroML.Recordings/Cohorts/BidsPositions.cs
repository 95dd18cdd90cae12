using System.Numerics;

namespace NeuroML.Recordings;

/// <summary>Settles a cohort's electrode positions from its <c>electrodes.tsv</c> files, and from the headers of numbered caps.</summary>
internal static class BidsPositions
{
    // This is the least mean cosine between measured and standard positions. A real head with its own tilt stays above 0.9.
    private const double LeastAgreement = 0.8;

    // On the unit sphere this is 20°. An electrode that lies further from its partner's mirror image was put elsewhere on purpose.
    private const float FarthestMirrorImage = 0.35f;

    // In these BIDS coordinate systems x points to the nose, and y to the left.
    private static readonly string[] NoseFirst = ["EEGLAB", "EEGLAB-HJ", "CTF", "4DBti", "KitYokogawa"];

    /// <summary>
    /// Returns each electrode's mean direction over the files, since a model has one layout. A file that cannot be used gets a warning.
    /// </summary>
    public static ElectrodePosition[] Settle(IEnumerable<RecordingFile> recordings, CohortLog log)
    {
        List<ElectrodePosition> measured = [];
        List<string> errors = [];
        foreach (string path in recordings.Select(recording => recording.PositionsFile).OfType<string>().Distinct())
        {
            try
            {
                measured.AddRange(Read(path));
            }
            catch (InvalidInputException error)
            {
                errors.Add(error.Message);
            }
        }

        // Named electrodes keep their standard positions, so that the format of a recording does not change its features.
        foreach (RecordingFile recording in recordings.Where(recording => recording.PositionsFile is null))
        {
            IReadOnlyList<Vector3?> standard = Electrodes.Locate([.. recording.CapPositions.Select(electrode => electrode.Name)]);
            measured.AddRange(recording.CapPositions.Where((_, index) => standard[index] is null));
        }

        if (errors.Count > 0)
        {
            log.Warnings.Add($"The positions in {Counted(errors.Count, "electrodes.tsv file")} are not used. {errors[0]}");
        }

        Dictionary<string, Vector3> means = measured
            .GroupBy(electrode => electrode.Name, electrode => electrode.Position, StringComparer.OrdinalIgnoreCase)
            .Select(same => (Name: same.Key, Position: Vector3.Normalize(same.Aggregate(Vector3.Add))))
            .Where(electrode => float.IsFinite(electrode.Position.X))
            .ToDictionary(StringComparer.OrdinalIgnoreCase);

        // On a BioSemi cap, names such as C3 and C4 are holes that lie side by side.
        bool isNumbered = BioSemiCaps.Uses(means.Keys);
        return [.. means.Select(mean => new ElectrodePosition(mean.Key, isNumbered ? mean.Value : Symmetric(mean.Key, means)))];
    }

    // A cap never sits quite straight, and features such as asymmetry pair electrodes by their positions. So C3 and C4 become mirror
    // images, and Cz, which is its own, moves onto the midline.
    private static Vector3 Symmetric(string name, Dictionary<string, Vector3> positions)
    {
        Vector3 position = positions[name];
        if (Electrodes.Spell(name) is null || !positions.TryGetValue(TenFiveSystem.Mirror(name), out Vector3 opposite))
        {
            return position;
        }

        Vector3 mirrored = opposite with { X = -opposite.X };
        return Vector3.Distance(position, mirrored) < FarthestMirrorImage ? Vector3.Normalize(position + mirrored) : position;
    }

    public static ElectrodePosition[] Read(string path)
    {
        string description = path[..^"electrodes.tsv".Length] + "coordsystem.json";
        string? system = BidsName.Of(path)["space"];
        if (File.Exists(description) && !BidsSidecars.IsEmpty(description))
        {
            system = BidsSidecars.ReadText(description, "EEGCoordinateSystem") ?? system;
        }

        ElectrodePosition[] listed = PositionFile.Read(path, NoseFirst.Contains(system, StringComparer.OrdinalIgnoreCase));
        IReadOnlyList<string> names = Electrodes.Name([.. listed.Select(electrode => electrode.Name)]);
        float[] cosines =
        [
            .. listed
                .Zip(Electrodes.Locate(names))
                .Where(pair => pair.Second is not null)
                .Select(pair => Vector3.Dot(pair.First.Position, pair.Second!.Value)),
        ];
        if (cosines.Length > 0 && cosines.Average() < LeastAgreement)
        {
            throw new InvalidInputException($"{path}: its electrodes lie far from where their names put them. Check its axes.");
        }

        // A drawing of the cap has no height, and would put every electrode on the equator.
        if (listed.Length > 1 && listed.All(electrode => electrode.Position.Z == 0))
        {
            throw new InvalidInputException($"{path}: its electrodes all lie in one plane. Give their positions in three dimensions.");
        }

        return [.. listed.Zip(names, (electrode, name) => electrode with { Name = name })];
    }
}
