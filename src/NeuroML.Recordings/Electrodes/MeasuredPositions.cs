using System.Numerics;

namespace NeuroML.Recordings;

/// <summary>Gathers the electrode positions that come with one recording, where they form a head.</summary>
internal static class MeasuredPositions
{
    // The mean cosine between measured and standard positions stays above 0.9 on a real head with its own tilt.
    private const double MinAgreement = 0.8;

    // Electrodes on the cheeks and the neck lie up to about 1.4 times as far from the centre as those on the temples.
    private const double MaxRadiusRatio = 2;

    /// <param name="stored">The channels as the file describes them.</param>
    /// <param name="channels">The same channels with their names and types.</param>
    /// <param name="sidecar">The recording's BIDS <c>electrodes.tsv</c>, which outranks the file.</param>
    public static ElectrodePosition[] Of(IReadOnlyList<SourceChannel> stored, IReadOnlyList<ChannelInfo> channels, string? sidecar)
    {
        if (sidecar is not null)
        {
            return FromSidecar(sidecar, channels);
        }

        ElectrodePosition[] points =
        [
            .. channels
                .Zip(stored)
                .Where(pair => pair.First.Type == ChannelType.Eeg && float.IsNormal(pair.Second.Position?.LengthSquared() ?? 0))
                .Select(pair => new ElectrodePosition(pair.First.Name, pair.Second.Position!.Value)),
        ];
        if (!FormHead([.. points.Select(point => point.Position)]))
        {
            return [];
        }

        ElectrodePosition[] projected = HeadSphere.Project(points);
        return HeadSphere.Agreement(projected) < MinAgreement ? [] : projected;
    }

    // Writers fill these fields with a flat drawing, with one point for all, or with whatever was in memory.
    private static bool FormHead(Vector3[] positions)
    {
        if (positions.DistinctBy(position => position.Z).Count() < 2 || 2 * positions.Distinct().Count() <= positions.Length)
        {
            return false;
        }

        Vector3 centre = HeadSphere.Centre(positions);
        float[] radii = [.. positions.Select(position => Vector3.Distance(position, centre))];
        return radii.All(float.IsNormal) && radii.Max() < MaxRadiusRatio * radii.Min();
    }

    // A cohort warns of a sidecar that cannot be used.
    private static ElectrodePosition[] FromSidecar(string path, IReadOnlyList<ChannelInfo> channels)
    {
        try
        {
            HashSet<string> names = [.. channels.Select(channel => channel.Name)];
            return [.. BidsPositions.Read(path).Where(electrode => names.Contains(electrode.Name))];
        }
        catch (InvalidInputException)
        {
            return [];
        }
    }
}
