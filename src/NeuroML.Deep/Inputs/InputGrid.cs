using System.Numerics;

namespace NeuroML.Deep;

/// <summary>Where each of a table's features goes in a network's input, as their names tell.</summary>
/// <param name="Input">The shape.</param>
/// <param name="Sources">For each cell, the feature that fills it; or the number of features, for a cell that stays 0.</param>
internal sealed record InputGrid(NetworkInput Input, int[] Sources)
{
    /// <summary>All features in one row, as they come.</summary>
    public static InputGrid Flat(TrainingSet data) => new(new([""], data.Slots, 1, data.ScoreCount), [.. Enumerable.Range(0, data.Width)]);

    /// <summary>Channels × features × steps, of the features whose names <paramref name="takes"/> accepts.</summary>
    public static InputGrid ByChannel(TrainingSet data, Func<string, bool>? takes = null)
    {
        TimeSteps steps = StepsOf(data);
        (string? Channel, string Feature)[] parts = Split(steps.Names, data.Layout?.Channels);
        IEnumerable<string> named = parts.Select(part => part.Channel).OfType<string>().Distinct();
        List<string> channels =
        [
            .. (data.Layout?.Channels.Intersect(named) is { } known && known.Any() ? known : named).DefaultIfEmpty(""),
        ];
        Dictionary<string, int> features = parts
            .Select(part => part.Feature)
            .Distinct()
            .Where(takes ?? (_ => true))
            .Index()
            .ToDictionary(indexed => indexed.Item, indexed => indexed.Index);
        int[] sources = [.. Enumerable.Repeat(data.Width, channels.Count * features.Count * steps.Count)];
        int[] owners = Array.ConvertAll(parts, part => part.Channel is null ? -1 : channels.IndexOf(part.Channel));
        for (int f = 0; f < data.Width; f++)
        {
            int owner = owners[steps.Measure[f]];
            int feature = features.GetValueOrDefault(parts[steps.Measure[f]].Feature, -1);
            for (int c = Math.Max(owner, 0); feature >= 0 && c < (owner < 0 ? channels.Count : owner + 1); c++)
            {
                sources
                    .AsSpan(
                        (((c * features.Count) + feature) * steps.Count) + Math.Max(steps.Step[f], 0),
                        steps.Step[f] < 0 ? steps.Count : 1
                    )
                    .Fill(f);
            }
        }

        Dictionary<string, Vector3?> positions = data.Layout?.Channels.Zip(data.Layout.Positions).ToDictionary() ?? [];
        return new(
            new(channels, [.. features.Keys], steps.Count, data.ScoreCount)
            {
                Positions = [.. channels.Select(positions.GetValueOrDefault)],
            },
            sources
        );
    }

    /// <summary>Features without names of their own are told apart by their numbers.</summary>
    public static TimeSteps StepsOf(TrainingSet data) =>
        new(data.Slots.Distinct().Count() == data.Width ? data.Slots : [.. Enumerable.Range(1, data.Width).Select(f => Say($"{f}"))]);

    public static InputGrid Read(BinaryReader reader) =>
        new(
            new(reader.ReadStrings(), reader.ReadStrings(), reader.ReadInt32(), reader.ReadInt32())
            {
                Positions = [.. reader.ReadArray<Vector3>().Select(place => float.IsNaN(place.X) ? (Vector3?)null : place)],
            },
            reader.ReadArray<int>()
        );

    public void Write(BinaryWriter writer)
    {
        writer.WriteStrings(Input.Channels);
        writer.WriteStrings(Input.Features);
        writer.Write(Input.Steps);
        writer.Write(Input.Classes);
        writer.WriteArray<Vector3>([.. Input.Positions.Select(place => place ?? new Vector3(float.NaN))]);
        writer.WriteArray<int>(Sources);
    }

    // Without a signal to name the channels, `Channel.feature` is taken at its word only if it fills most of a grid.
    private static (string? Channel, string Feature)[] Split(string[] names, IReadOnlyList<string>? channels)
    {
        string[] owners =
        [
            .. (channels ?? names.Select(name => name.Split('.')[0]).Distinct())
                .OrderByDescending(owner => owner.Length)
                .Select(owner => owner + "."),
        ];
        (string? Channel, string Feature)[] parts = Array.ConvertAll(
            names,
            name =>
                Array.Find(owners, owner => name.StartsWith(owner, StringComparison.Ordinal)) is { } found
                    ? (found[..^1], name[found.Length..])
                    : ((string?)null, name)
        );
        bool isGrid = channels is null
            ? (long)owners.Length * parts.DistinctBy(part => part.Feature).Count() <= 2L * names.Length
                && parts.Any(part => part.Channel is not null)
            : parts.Any(part => part.Channel is not null);
        return isGrid ? parts : Array.ConvertAll(names, name => ((string?)name, "value"));
    }
}
