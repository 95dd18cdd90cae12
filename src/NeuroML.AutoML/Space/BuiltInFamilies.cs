using YamlDotNet.RepresentationModel;

namespace NeuroML.AutoML;

/// <summary>The families of the two search files that are built into the library.</summary>
internal static class BuiltInFamilies
{
    public const string MainFile = "built-in";
    public const string DeepFile = "deep";

    private const string IncumbentName = "fusion";

    private static readonly Lazy<Dictionary<string, YamlNode>> Main = new(() => ReadEmbedded(MainFile));
    private static readonly Lazy<Entry[]> All = new(() =>
        [.. EntriesOf(MainFile, Main.Value), .. EntriesOf(DeepFile, ReadEmbedded(DeepFile))]
    );

    /// <summary>Returns the family that an item of a search names, or all the families of a file that it names.</summary>
    /// <param name="item">The name.</param>
    /// <param name="shared">The sections at the top of the user's file, which replace the families' own.</param>
    public static IEnumerable<Family> Choose(YamlNode item, Dictionary<string, YamlNode> shared)
    {
        string chosen = Yaml.Choose(item, [MainFile, DeepFile, .. All.Value.Select(entry => entry.Name)], "a built-in family");
        return All.Value.Where(entry => chosen == entry.File || chosen == entry.Name).Select(Create);

        Family Create(Entry entry)
        {
            bool isUnchanged = entry.File == MainFile && !FamilySections.Names.Any(shared.ContainsKey);
            return new Family(entry.Name, FamilySections.Merge(shared, entry.Sections, Main.Value), isChecked: isUnchanged)
            {
                IsInPortfolio = chosen == entry.Name || FamilySections.IsInPortfolio(entry.Sections),
                IsIncumbent = entry.Name == IncumbentName && !shared.ContainsKey("features") && !shared.ContainsKey("model"),
                HasOwnChoices = Family.HasChoices(FamilySections.Merge(shared)),
            };
        }
    }

    private static IEnumerable<Entry> EntriesOf(string file, Dictionary<string, YamlNode> root) =>
        Yaml.Items(root["search"]).Select(ToDictionary).Select(family => new Entry(file, $"{family["name"]}", family));

    private static Dictionary<string, YamlNode> ReadEmbedded(string name)
    {
        using StreamReader reader = new(typeof(BuiltInFamilies).Assembly.GetManifestResourceStream($"{name}.yaml")!);
        return ToDictionary(Yaml.Parse(reader.ReadToEnd())!);
    }

    private static Dictionary<string, YamlNode> ToDictionary(YamlNode node) =>
        ((YamlMappingNode)node).Children.ToDictionary(entry => $"{entry.Key}", entry => entry.Value);

    private sealed record Entry(string File, string Name, Dictionary<string, YamlNode> Sections);
}
